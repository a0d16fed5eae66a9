import test from "ava";
import fc from "fast-check";
import { API_SCHEMA_PROPERTY, LONG_YAML_PROPERTY } from "./documents.js";

test("the two readers of YAML agree", (t) => {
  t.notThrows(() => fc.assert(LONG_YAML_PROPERTY, { seed: 1, numRuns: 500 }));
});

test("any schema is refused with a place, or explains its failures", async (t) => {
  await t.notThrowsAsync(fc.assert(API_SCHEMA_PROPERTY, { seed: 1, numRuns: 300 }));
});
