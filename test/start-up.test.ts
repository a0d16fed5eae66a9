import { basename } from "node:path";
import test from "ava";
import { get, post, project, set } from "./support/command.js";

const LISTING =
  'process.on("exit", () => require("fs").writeFileSync("loaded.json", JSON.stringify(Object.keys(require.cache))));';

async function loadedBy(t, name, workflow) {
  const { run, path } = await project(t, { [name]: workflow, "list.cjs": LISTING }, { "/a/1": { id: 1 } });
  const { exit, output, json } = await run([name], { env: { NODE_OPTIONS: `--require "${path("list.cjs")}"` } });
  t.is(exit, 0, output);
  return json("loaded.json").filter((file) => !["list.cjs", "restest.cjs", "command.cjs"].includes(basename(file)));
}

test("a plain run loads one chunk and no package, and YAML loads on first use", async (t) => {
  const step = get("/a/%(id)s", { fields: ["id"], tests: [{ field: "id", value: 1 }] });
  const plain = await loadedBy(t, "a.json", [set("id", 1), step, post("/b", { body: { id: "%(id)j" } })]);
  t.is(plain.length, 1, plain.join("\n"));
  t.true((await loadedBy(t, "a.yaml", "- url: /a/1\n")).some((file) => /node_modules.yaml./.test(file)));
});
