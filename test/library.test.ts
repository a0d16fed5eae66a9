import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import test from "ava";
import { run } from "../src/index.js";
import { folderWith, get, ROOT, set } from "./support/command.js";
import { reply, serve, together } from "./support/server.js";

const node = (words, cwd) => promisify(execFile)(process.execPath, words, { cwd });

function installed(t, files) {
  const place = folderWith(t, files);
  mkdirSync(place.path("node_modules"));
  symlinkSync(ROOT, place.path("node_modules/restest"));
  return place;
}

test("the built library neither prints nor exits, by import or require", async (t) => {
  const use =
    'run({ files: ["gone.json"] }).then((result) => console.log(result.exitCode, result.problems.length, query("$.a", { a: 1 })));';
  const { folder } = installed(t, {
    "a.mjs": `import { query, run } from "restest"; ${use}`,
    "a.cjs": `const { query, run } = require("restest"); ${use}`,
  });
  for (const file of ["a.mjs", "a.cjs"])
    t.deepEqual({ ...(await node([file], folder)) }, { stdout: "2 1 1\n", stderr: "" });
});

test("its types stand alone, and catch a wrong option", async (t) => {
  const code = `import { type RunResult, run } from "restest";
    export const result: RunResult = await run({ files: ["a"], timeout: 5 });
    // @ts-expect-error
    await run({ timeout: "5s" });`;
  const { folder } = installed(t, { "a.mts": code });
  await t.notThrowsAsync(
    node(
      [
        join(ROOT, "node_modules/typescript/bin/tsc"),
        "--noEmit",
        "--strict",
        "--module",
        "nodenext",
        "--target",
        "es2022",
        "a.mts",
      ],
      folder,
    ),
  );
});

test("two runs at once do not see each other", async (t) => {
  const api = await serve(t, {
    "/in": (request, response) => reply(200, {}, { "set-cookie": `who=${request.query.who}` })(request, response),
    "/meet": together(2),
  });
  const { path } = folderWith(t, {
    "a.json": [get("/in?who=%(who)s"), get("/meet"), get("/out", { fields: [["rt:cookies.who", "seen"]] })],
  });
  const results = await Promise.all(
    ["ab", "cd"].map((who) => run({ files: [path("a.json")], baseUrl: api.url, keys: { who } })),
  );
  t.deepEqual(
    results.map(({ variables }) => variables.seen),
    ["ab", "cd"],
  );
});

test("results are masked unless asked otherwise", async (t) => {
  const { path } = folderWith(t, { "a.json": [set("token", "tok-12345"), set("line", ["is %(token)s", "%(n)j"])] });
  const options = { files: [path("a.json")], keys: { n: 2n ** 70n } };
  t.deepEqual((await run(options)).variables, { n: 2n ** 70n, token: "***", line: ["is ***", 2n ** 70n] });
  t.is((await run({ ...options, showSecrets: true })).variables.token, "tok-12345");
});

test("a misspelt or mistyped option is bad input", async (t) => {
  const { ok, exitCode, problems } = await run({ file: ["a.json"], timeout: "5s" });
  t.deepEqual([ok, exitCode, problems.length, problems[0].hint], [false, 2, 2, 'Did you mean "files"?']);
});

test("aborting the signal interrupts the run", async (t) => {
  const controller = new AbortController();
  const api = await serve(t, { "/hang": () => controller.abort() });
  const { path } = folderWith(t, { "a.json": [get("/hang")] });
  t.is((await run({ files: [path("a.json")], baseUrl: api.url, signal: controller.signal })).exitCode, 130);
});

test("every type of the results can be imported", (t) => {
  const [index, results] = ["src/index.ts", "src/report/results.ts"].map((path) =>
    readFileSync(join(ROOT, path), "utf8"),
  );
  const names = Array.from(results.matchAll(/^export (?:interface|type) (\w+)/gm), ([, name]) => name);
  t.true(names.includes("Report"));
  t.deepEqual(
    names.filter((name) => !index.includes(`  ${name},`)),
    [],
  );
});
