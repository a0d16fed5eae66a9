import test from "ava";
import fc from "fast-check";
import { MEND_PROPERTY } from "../properties/mend.js";

test("a mended file passes, has lost nothing, checks its shape, and is not mended again", async (t) => {
  await t.notThrowsAsync(fc.assert(MEND_PROPERTY, { seed: 2026, numRuns: 120 }));
});
