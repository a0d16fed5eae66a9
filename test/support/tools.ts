import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import test from "ava";

export function findProgram(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/** Declares tests that need a program. Without it they are skipped and say why; .ci/run allows no such skip. */
export function needing(program, name, declare = test) {
  if (program) return declare;
  if (process.env.REQUIRE_ALL_TESTS) throw new Error(`${name} is not installed`);
  return (title, body) => test.skip(`${title} (skipped: ${name} is not installed)`, body);
}
