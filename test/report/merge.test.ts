import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import test from "ava";
import fc from "fast-check";
import { REPORTS_PROPERTY } from "../properties/reports.js";
import { get } from "../support/command.js";
import { documentOf, halfCovered } from "../support/covered.js";

const EARLIER = readFileSync(new URL("fixtures/first-release.json", import.meta.url), "utf8");
const shard = (index, of, ...more) => ["t", "--shard", `${index}/${of}`, "--json", `${index}.json`, ...more];

test("shards that each miss their gate, and an empty one, pass together", async (t) => {
  const { run, command, json } = await halfCovered(t);
  for (const index of [1, 2, 3])
    t.is((await run(shard(index, 3, "--openapi", "api.json", "--min-coverage", "50"))).exit, 1);
  const merge = (...flags) => command(["merge", "3.json", "2.json", "1.json", ...flags]);
  const { exit, output } = await merge("--json", "all.json");
  t.is(exit, 0);
  t.regex(output, /^2 passed · 2 requests.*\n\nOpenAPI: 2 of 4 operations, 2 of 8 responses/);
  t.like(json("all.json"), { shard: undefined, gates: undefined, files: [{ path: "t/a.json" }, { path: "t/b.json" }] });
  t.is((await merge("--min-coverage", "51")).exit, 1);
  t.regex((await merge("all.json")).output, /would count twice/);
});

test("what is not one whole run is refused", async (t) => {
  const { run, command, write, read, json } = await halfCovered(t);
  await Promise.all([run(shard(1, 2)), run(shard(2, 2)), run(shard(3, 3))]);
  write("copy.json", read("1.json"));
  write("cut.json", read("2.json").slice(0, 300));
  write("odd.json", { ...json("2.json"), ms: "soon" });
  write("old.json", EARLIER);
  const refusals = {
    "1.json": /Shard 2\/2 is missing/,
    "1.json old.json": /Shard 2\/2 is missing/,
    "1.json 2.json copy.json": /Shard 1\/2 is repeated: in 1.json and copy.json/,
    "old.json ./old.json": /old.json is repeated/,
    "1.json 2.json 3.json": /one of 2 shards, but 3.json is one of 3/,
    "1.json cut.json": /cut.json:\d+/,
    "1.json odd.json": /odd.json:\d+.*ms must be a number/s,
    "t/a.json": /is not a JSON report/,
    "1.json 2.json --json 2.json": /would overwrite 2.json/,
    "1.json 2.json --min-coverage 1": /Give each run --openapi/,
  };
  for (const [words, reason] of Object.entries(refusals)) {
    const { exit, output } = await command(["merge", ...words.split(" ")]);
    t.is(exit, 2, words);
    t.regex(output, reason);
  }
});

test("a shard that skipped all is made up for, and an interrupted one is not", async (t) => {
  const { run, command, write, json } = await halfCovered(t, { "t/b.json": { actions: [get("/b", { skip: true })] } });
  t.deepEqual([(await run(shard(1, 2))).exit, (await run(shard(2, 2))).exit], [0, 3]);
  t.is((await command(["merge", "1.json", "2.json"])).exit, 0);
  write("1.json", { ...json("1.json"), exitCode: 130 });
  t.is((await command(["merge", "1.json", "2.json"])).exit, 130);
});

test("different documents count together, with a warning", async (t) => {
  const { run, command } = await halfCovered(t, { "other.json": documentOf("/b", "/e") });
  await Promise.all([run(shard(1, 2, "--openapi", "api.json")), run(shard(2, 2, "--openapi", "other.json"))]);
  t.regex((await command(["merge", "1.json", "2.json"])).output, /different OpenAPI documents.*2 of 5 operations/s);
});

test("a report of the first release merges, also packed and in UTF-16", async (t) => {
  const { command, json } = await halfCovered(t, {
    "old.json.gz": gzipSync(Buffer.from(`\ufeff${EARLIER}`, "utf16le")),
  });
  const { exit, output } = await command(["merge", "old.json.gz", "--json", "r.json"]);
  t.is(exit, 1);
  t.regex(output, /price should equal 40.*1 failed, 1 passed, 1 skipped/s);
  t.deepEqual(json("r.json"), JSON.parse(EARLIER));
});

test("a damaged report is refused, or keeps its failure", (t) => {
  t.notThrows(() => fc.assert(REPORTS_PROPERTY, { seed: 2026, numRuns: 1000 }));
});
