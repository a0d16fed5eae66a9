// Runs the properties with new seeds until the time is up. Keep each finding as a row of a test.
// Usage: npm run fuzz -- [SECONDS] [PART OF A NAME]
import { readdirSync } from "node:fs";
import fc from "fast-check";
import { PROPERTIES } from "./support/properties.js";

const [seconds = "300", filter = ""] = process.argv.slice(2);
const folder = new URL("properties/", import.meta.url);
const modules = await Promise.all(
  readdirSync(folder)
    .filter((name) => name.endsWith(".ts") && !name.endsWith(".test.ts"))
    .map((name) => import(new URL(name, folder).href)),
);
const exported = modules.flatMap(Object.entries).filter(([name]) => name.endsWith("_PROPERTY"));
const all = [...Object.entries(PROPERTIES), ...exported];
const open = new Map(all.filter(([name]) => name.toLowerCase().includes(filter.toLowerCase())));
if (open.size === 0 || !(Number(seconds) > 0)) {
  console.error(`Give a number of seconds, and perhaps part of a name:\n${all.map(([name]) => name).join("\n")}`);
  process.exit(2);
}

const deadline = Date.now() + 1000 * Number(seconds);
let [runs, findings] = [0, 0];
while (Date.now() < deadline && open.size > 0) {
  for (const [name, property] of open) {
    // One that waits for servers and files is slow, and would keep the others from their turn.
    const turn = { numRuns: property.isAsync() ? 50 : 2000 };
    const { failed, numRuns, seed, counterexample, errorInstance } = await fc.check(property, turn);
    runs += numRuns;
    if (!failed) continue;
    console.log(`${name}\n  seed ${seed}: ${fc.stringify(counterexample)}\n  ${errorInstance}`);
    open.delete(name);
    findings++;
    process.exitCode = 1;
  }
}
console.log(`${runs} inputs, ${findings} findings`);
