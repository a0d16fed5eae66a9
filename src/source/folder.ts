import { readdirSync, realpathSync } from "node:fs";
import { join } from "node:path";
import type { ProblemError } from "./problem.js";
import { cannotRead, endingOf, statOf } from "./read.js";
import type { Parsed } from "./tree.js";

/** A file that was given, or found in a folder. */
export interface Candidate {
  readonly path: string;
  readonly isGiven: boolean;
  readonly parsed: Parsed | ProblemError;
}

const ENDINGS = new Set(["json", "jsonc", "yaml", "yml", "jkt"]);

export function couldBeWorkflow(name: string): boolean {
  return ENDINGS.has(endingOf(name));
}

/** The files under a folder that could be workflows, by name. */
export function listFolder(folder: string, seen = new Set<string>()): string[] {
  let names: string[];
  try {
    // A link back to a parent folder would never end.
    const real = realpathSync(folder);
    if (seen.has(real)) return [];
    seen.add(real);
    names = readdirSync(folder);
  } catch (error) {
    throw cannotRead(folder, error);
  }
  return names
    .filter((name) => name === ".qapir" || !(/^[_.]/.test(name) || name === "node_modules"))
    .sort()
    .flatMap((name) => {
      const path = join(folder, name);
      if (statOf(path)?.isDirectory()) return listFolder(path, seen);
      return couldBeWorkflow(name) ? [path] : [];
    });
}
