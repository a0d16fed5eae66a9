import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import test from "ava";
import { listFolder } from "../../src/source/folder.js";
import { readTree } from "../../src/source/read.js";
import { plainValue } from "../../src/source/tree.js";
import { ROOT, restest } from "../support/command.js";

const text = readFileSync(join(ROOT, "dist/schema.json"), "utf8");
const validate = new Ajv({ strict: false }).compile(JSON.parse(text));

test("the command prints the schema that ships", async (t) => {
  t.is((await restest(["schema"])).stdout, text);
});

test("every file in actions/ is valid", (t) => {
  const files = [...listFolder(join(ROOT, "actions")), join(ROOT, "actions/_log-in.json")];
  t.true(files.length > 5);
  for (const file of files) t.true(validate(plainValue(readTree(file))), `${file}: ${JSON.stringify(validate.errors)}`);
});

test("it takes each top level, in any case", (t) => {
  for (const file of [
    [{ url: "/a" }],
    { action: "SET", key: "a", value: 1 },
    { url: "/a", tests: [{ field: "a", mode: "exists" }] },
  ])
    t.true(validate(file));
});

test("it refuses what validation refuses", (t) => {
  const actions = [
    { url: "/a", test: [] },
    { action: "slep" },
    { action: "set", key: "a" },
    { url: "/a", tests: [{ field: "a", mode: "EQAULS" }] },
    { actions: [{ url: 5 }] },
    { ulr: "/a" },
  ];
  for (const action of actions) t.false(validate({ actions: [action] }), JSON.stringify(action));
});

test("every key has a description", (t) => {
  const undescribed = [];
  JSON.parse(text, (name, value) => {
    if (name === "properties")
      undescribed.push(...Object.keys(value).filter((key) => key !== "action" && !value[key].description));
    return value;
  });
  t.deepEqual(undescribed, []);
});
