import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, normalize } from "node:path";
import test from "ava";
import { ROOT } from "./support/command.js";

/** A part may import from those after it. */
const PARTS = [
  "cli",
  "index.ts",
  "library.ts",
  "execute.ts",
  "report",
  "run",
  "formats",
  "demo",
  "plan",
  "http",
  "secrets",
  "source",
  "lang",
  "package.ts",
];

const files = readdirSync(join(ROOT, "src"), { recursive: true }).filter((name) => name.endsWith(".ts"));
const textOf = (name) => readFileSync(join(ROOT, "src", name), "utf8");
const rankOf = (name) => PARTS.indexOf(name.split("/")[0].replace(/\.js$/, ".ts"));

test("imports point one way", (t) => {
  const wrong = files.flatMap((name) =>
    [...textOf(name).matchAll(/(?:from |import\()"(\.[^"]+\.js)"/g)]
      .map(([, path]) => normalize(join(dirname(name), path)))
      .filter((target) => rankOf(name) < 0 || rankOf(target) < rankOf(name))
      .map((target) => `${name} → ${target}`),
  );
  t.deepEqual(wrong, []);
});

test("one file uses node-fetch, and only cli/ knows argv and the terminal", (t) => {
  t.deepEqual(
    files.filter((name) => textOf(name).includes('from "node-fetch"')),
    ["http/transport.ts"],
  );
  t.deepEqual(
    files.filter(
      (name) =>
        !name.startsWith("cli/") &&
        /process\.(?:argv|stdout|stderr|exit\()|console\./.test(textOf(name).replace(/console\.js/g, "")),
    ),
    [],
  );
});

test("the engine does not know which tool a file came from", (t) => {
  t.deepEqual(
    files.filter((name) => /^(?:plan|run|lang|http|report)\//.test(name) && /jikken|capti|qapir/i.test(textOf(name))),
    [],
  );
});
