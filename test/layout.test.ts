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
  "mend",
  "report",
  "import",
  "prepare",
  "run",
  "checks",
  "openapi",
  "formats",
  "demo",
  "variables",
  "plan",
  "http",
  "options",
  "secrets",
  "source",
  "lang",
  "package.ts",
];

const files = readdirSync(join(ROOT, "src"), { recursive: true }).filter((name) => name.endsWith(".ts"));
const textOf = (name) => readFileSync(join(ROOT, "src", name), "utf8");
const rankOf = (name) => PARTS.indexOf(name.split("/")[0]);

const importsOf = (name) =>
  [...textOf(name).matchAll(/(?:from |import\()"(\.[^"]+)\.js"/g)].map(([, path]) =>
    normalize(join(dirname(name), `${path}.ts`)),
  );

/** The circles among the imports, those of types too. */
function cyclesIn(names, targetsOf) {
  const [cycles, done] = [[], new Set()];
  const visit = (name, trail) => {
    if (trail.includes(name)) cycles.push([...trail.slice(trail.indexOf(name)), name].join(" → "));
    if (trail.includes(name) || done.has(name)) return;
    for (const target of targetsOf(name)) visit(target, [...trail, name]);
    done.add(name);
  };
  for (const name of names) visit(name, []);
  return cycles;
}

test("imports point one way", (t) => {
  const wrong = files.flatMap((name) =>
    importsOf(name)
      .filter((target) => rankOf(name) < 0 || rankOf(target) < rankOf(name))
      .map((target) => `${name} → ${target}`),
  );
  t.deepEqual(wrong, []);
});

test("no files import each other in a circle, inside a folder either", (t) => {
  t.deepEqual(cyclesIn(files, importsOf), []);
  const circle = { a: ["b"], b: ["c"], c: ["b"] };
  t.deepEqual(
    cyclesIn(["a"], (name) => circle[name]),
    ["b → c → b"],
  );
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
    files.filter(
      (name) =>
        /^(?:plan|run|checks|variables|lang|http|report)\//.test(name) && /jikken|capti|qapir/i.test(textOf(name)),
    ),
    [],
  );
});
