import type { Json } from "../lang/value.js";
import type { Place } from "../source/place.js";
import type { Problem } from "../source/problem.js";
import { child, type Tree } from "../source/tree.js";
import type { Violation } from "./document.js";

/** Where the checks of an exchange put what they find. */
export interface Notes {
  /** The response is one of many copies of a large one, and only the verdict is wanted. */
  readonly isCopy?: boolean | undefined;
  fail(violations: readonly Violation[]): void;
  warn(problem: Problem): void;
  /** The value is a secret, which no output may show. */
  mask(value: Json): void;
  /** A fault of the document that `work` meets is noted as an error, and the other checks go on. */
  guard(place: Place, work: () => void): void;
}

/** `file:line:column`, for a message whose own place is in the workflow. A served document is often one line. */
export function lineOf({ file, start }: Place): string {
  const { line, lineStart } = file.locate(start);
  return `${file.path}:${line}:${start - lineStart + 1}`;
}

/** Where a key is written, or else the object that lacks it. */
export function keyPlace(tree: Tree, key: string): Place {
  return (tree.kind === "map" && tree.entries.get(key)?.key) || tree;
}

export function flagOf(tree: Tree | undefined, key: string): boolean | undefined {
  const flag = child(tree, key);
  return flag?.kind === "scalar" && typeof flag.value === "boolean" ? flag.value : undefined;
}
