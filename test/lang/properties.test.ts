import test from "ava";
import fc from "fast-check";
import { PROPERTIES } from "../support/properties.js";

for (const [name, property] of Object.entries(PROPERTIES)) {
  test(name, (t) => {
    t.notThrows(() => fc.assert(property, { seed: 2026, numRuns: 1500 }));
  });
}
