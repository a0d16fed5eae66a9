// A damaged report is refused with a reason, or merges into reports that still tell of its failure.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { junitReport } from "../../src/report/files/junit.js";
import { checkComplete } from "../../src/report/merge/complete.js";
import { joinReports } from "../../src/report/merge/join.js";
import { parseReport } from "../../src/report/merge/read.js";
import { SourceFile } from "../../src/source/place.js";
import { Problems } from "../../src/source/problem.js";

const SOUND = JSON.stringify({
  ...JSON.parse(readFileSync(new URL("../report/fixtures/first-release.json", import.meta.url), "utf8")),
  shard: { index: 1, of: 1 },
  coverage: { details: [{ method: "GET", path: "/lamp", calls: 2, responses: { 200: 2, 404: 0 } }] },
});

const slotsOf = (holder) =>
  Object.entries(holder).flatMap(([key, value]) => [
    [holder, key],
    ...(typeof value === "object" ? slotsOf(value) : []),
  ]);
const damage = fc.oneof(fc.constantFrom(undefined, 0, -1, 1e14, 1e300, "passed"), fc.jsonValue({ maxDepth: 1 }));

export const REPORTS_PROPERTY = fc.property(fc.nat(), damage, (at, value) => {
  const damaged = JSON.parse(SOUND);
  const slots = slotsOf(damaged);
  const [holder, key] = slots[at % slots.length];
  holder[key] = value;
  const problems = new Problems();
  const report = problems.attempt(undefined, () => parseReport(new SourceFile("r.json", JSON.stringify(damaged))));
  if (!report) return assert.ok(problems.errors.length > 0);
  const parts = [{ path: "r.json", report }];
  checkComplete(parts, problems);
  const joined = joinReports(parts, {});
  assert.notEqual(joined.exitCode, 0);
  assert.match(junitReport(joined), /<\/testsuites>|<testsuites [^>]*\/>/);
});
