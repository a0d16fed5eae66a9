import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import test from "ava";
import { COMMANDS } from "../src/cli/commands.js";
import { query } from "../src/index.js";
import { MODE_NAMES } from "../src/lang/check/predicates.js";
import { ALL_FLAGS } from "../src/options/flags.js";
import { ACTION_TABLE } from "../src/plan/vocabulary/actions.js";
import { EXPECT_KEYS, FIELD_KEYS, TEST_KEYS } from "../src/plan/vocabulary/checks.js";
import { GENERATE_KEYS } from "../src/plan/vocabulary/computed.js";
import { FILE_KEYS, SYSTEM_KEYS } from "../src/plan/vocabulary/file.js";
import { COMPARE_KEYS } from "../src/plan/vocabulary/request.js";
import { ROOT } from "./support/command.js";
import { capTimes } from "./support/sample-times.js";
import { checkPage } from "./support/transcript.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(ROOT, page), "utf8");
const MANUAL = PAGES.map(read).join("\n");

for (const page of PAGES.filter((name) => /^```(?:json|yaml|console)$/m.test(read(name)))) {
  test(`the examples of ${page} run`, async (t) => {
    t.true((await checkPage(t, join(ROOT, page))) > 0);
  });
}

test("a busy machine's times are not written into a page", (t) => {
  const output = (first, second, third, run) =>
    `GET /a → 200, ${first}\nGET /b → 200, ${second}\nGET /c → 200, ${third}\nIt may take 500 ms.\n3 passed · 3 requests · ${run}`;
  t.is(capTimes(output("1.2 s", "340 ms", "2 ms", "2.0 s")), output("30 ms", "6 ms", "2 ms", "138 ms"));
  t.is(capTimes("GET /a → 200, 900 ms, 3 attempts"), "GET /a → 200, 90 ms, 3 attempts");
});

test("the table of paths gives what it says", (t) => {
  const page = read("docs/paths.md");
  const shop = JSON.parse(/```json shop\.json\n(.*?)```/s.exec(page)[1]);
  const rows = [...page.matchAll(/^\| `([^`]+)` \| `([^`]+)` \|/gm)];
  t.true(rows.length > 15);
  for (const [, path, result] of rows) t.deepEqual(query(path, shop), JSON.parse(result), path);
});

test("the manual names every command, flag, action, key and mode", (t) => {
  const tables = [
    FILE_KEYS,
    SYSTEM_KEYS,
    FIELD_KEYS,
    TEST_KEYS,
    EXPECT_KEYS,
    COMPARE_KEYS,
    GENERATE_KEYS,
    ...Object.values(ACTION_TABLE).map(({ keys }) => keys),
  ];
  const words = [
    ...tables.flatMap(Object.keys),
    ...Object.values(ACTION_TABLE).flatMap(({ names }) => names),
    ...MODE_NAMES,
  ];
  t.deepEqual(
    words.filter((word) => !MANUAL.includes(`\`${word}\``)),
    [],
  );
  t.deepEqual(
    ALL_FLAGS.map(({ name }) => `--${name}`).filter((flag) => !new RegExp(`${flag}[\` ]`).test(MANUAL)),
    [],
  );
  t.deepEqual(
    COMMANDS.filter(({ name }) => !MANUAL.includes(`restest ${name}`)),
    [],
  );
});

test("every link to a heading finds it", (t) => {
  const anchorsOf = (page) =>
    [
      ...read(page)
        .replace(/^```.*?^```$/gms, "")
        .matchAll(/^#+ (.*)$/gm),
    ].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  for (const page of PAGES) {
    for (const [link, file, anchor] of read(page).matchAll(/\]\((?!https?:)([^)#]*)#([^)]+)\)/g))
      t.true(anchorsOf(file ? join(dirname(page), file) : page).includes(anchor), `${page}: ${link}`);
  }
});

test("the architecture page lists the parts of the source", (t) => {
  const rows = read("docs/architecture.md")
    .match(/^\| `src\/[^|]*/gm)
    .join("");
  t.deepEqual(
    readdirSync(join(ROOT, "src")).filter((part) => !rows.includes(`\`src/${part}\``)),
    [],
  );
});

test("every link and every named source file is there, and the README links each page", (t) => {
  for (const page of PAGES) {
    for (const [, target] of read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g))
      t.true(existsSync(join(ROOT, dirname(page), target)), `${page}: ${target}`);
    for (const [, file] of read(page).matchAll(/`((?:src|scripts|grammar|test)\/[\w./-]+)`/g))
      t.true(existsSync(join(ROOT, file)), `${page}: ${file}`);
    if (page !== "README.md") t.true(read("README.md").includes(`(${page})`), page);
  }
});
