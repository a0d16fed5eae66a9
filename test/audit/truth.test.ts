import test from "ava";
import fc from "fast-check";
import { AUDIT_PROPERTY } from "../properties/audit.js";

test("the audit calls a fault caught exactly when a run against a server with that fault fails", async (t) => {
  await t.notThrowsAsync(fc.assert(AUDIT_PROPERTY, { seed: 2026, numRuns: 120 }));
});
