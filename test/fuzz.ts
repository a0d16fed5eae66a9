// Runs the properties with new seeds until the time is up. Keep each finding as a row of a test.
import fc from "fast-check";
import { PROPERTIES } from "./support/properties.js";

const deadline = Date.now() + 1000 * Number(process.argv[2] ?? 300);
const open = new Map(Object.entries(PROPERTIES));
let runs = 0;
while (Date.now() < deadline && open.size > 0) {
  for (const [name, property] of open) {
    const { failed, numRuns, seed, counterexample, errorInstance } = fc.check(property, { numRuns: 2000 });
    runs += numRuns;
    if (!failed) continue;
    console.log(`${name}\n  seed ${seed}: ${fc.stringify(counterexample)}\n  ${errorInstance}`);
    open.delete(name);
    process.exitCode = 1;
  }
}
console.log(`${runs} inputs, ${Object.keys(PROPERTIES).length - open.size} findings`);
