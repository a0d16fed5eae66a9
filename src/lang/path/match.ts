import type { Json } from "../value.js";
import { childPath } from "./print.js";

/** A value in a document, and the way to it. */
export interface Match {
  readonly value: Json;
  readonly parent?: Match;
  readonly key?: string | number;
  /** The function that made it of its parent, as it is written. */
  readonly call?: string;
  /** For the matches of a list path, taken together: that path, and those matches. */
  readonly gathered?: { readonly path: string; readonly matches: readonly Match[] };
}

/** The values that a step could do nothing with. Past the last step, the value has no length. */
export interface Miss {
  readonly step: number;
  readonly tried: readonly Match[];
  /** For JSONPath, which has no steps: the last key, which they lack. */
  readonly key?: string;
}

export type Found =
  | { readonly kind: "one"; readonly match: Match; readonly emptied?: Miss | undefined }
  | {
      readonly kind: "list";
      readonly matches: readonly Match[];
      /** Matches that lacked a later key. */
      readonly gaps: readonly Miss[];
      /** The step that left no match, if the list is empty. */
      readonly emptied?: Miss | undefined;
    }
  | { readonly kind: "none"; readonly miss: Miss };

export function foundValue(found: Found): Json | undefined {
  if (found.kind === "none") return undefined;
  return found.kind === "one" ? found.match.value : found.matches.map(({ value }) => value);
}

export function matchesOf(found: Found): readonly Match[] {
  return found.kind === "none" ? [] : found.kind === "one" ? [found.match] : found.matches;
}

/** The path of a match, such as items[2].price. */
export function trailOf({ parent, key, call, gathered }: Match, root = ""): string {
  if (gathered) return gathered.path;
  if (parent && call) return `${trailOf(parent, root)}.${call}`.replace(/^\./, "");
  return parent && key !== undefined ? childPath(trailOf(parent, root), key) : root;
}
