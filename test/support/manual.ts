import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./command.js";

/** The named files that a page of the manual shows, for examples that need another server than the demo. */
export function filesOf(page) {
  const blocks = readFileSync(join(ROOT, "docs", page), "utf8").matchAll(/^```\w+ (\S+)\n(.*?)^```$/gms);
  return Object.fromEntries(Array.from(blocks, ([, name, content]) => [name, content]));
}
