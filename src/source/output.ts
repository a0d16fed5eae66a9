import { accessSync, appendFileSync, constants, realpathSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { loadPackage } from "../lang/packages.js";
import { problem } from "./problem.js";
import { reasonFor, statOf } from "./read.js";

/** One name for a file, however it was reached. */
export function identityOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}

/** Refuses a place where a file could not be written, and touches nothing. */
export function checkWritable(path: string): void {
  const refuse = (reason: string, hint?: string): Error => problem(undefined, `Cannot write ${path}: ${reason}.`, hint);
  const existing = statOf(path);
  if (existing?.isDirectory() || path.endsWith("/")) throw refuse("it is a folder", "Name a file inside it.");
  const folder = dirname(path);
  const parent = statOf(folder);
  if (!parent) throw refuse(`there is no folder ${folder}`, "Create it first.");
  if (!parent.isDirectory()) throw refuse(`${folder} is not a folder`);
  try {
    if (existing) accessSync(path, constants.W_OK);
    if (!existing || existing.isFile()) accessSync(folder, constants.W_OK);
  } catch (error) {
    throw refuse(reasonFor(error));
  }
}

/** Replaces a file all at once, so that it is never seen or left half written. */
export function writeOutput(path: string, text: string, how: { mode?: number; append?: boolean } = {}): void {
  try {
    if (how.append) appendFileSync(path, text);
    // A device or a pipe, such as /dev/stdout, must not be replaced.
    else if (statOf(path)?.isFile() === false) writeFileSync(path, text);
    else loadPackage("write-file-atomic").sync(path, text, how.mode === undefined ? {} : { mode: how.mode });
  } catch (error) {
    throw problem(undefined, `Cannot write ${path}: ${reasonFor(error)}.`);
  }
}
