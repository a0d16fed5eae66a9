import test from "ava";
import fc from "fast-check";
import { VERDICT_PROPERTY } from "../properties/verdict.js";

test("exit 0 means that everything asked for ran and held, and every report agrees", async (t) => {
  await t.notThrowsAsync(fc.assert(VERDICT_PROPERTY, { seed: 2026, numRuns: 250 }));
});
