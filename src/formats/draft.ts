// Building an action document whose every part still points at the file that it was translated from.
import { ExactNumber } from "../lang/number.js";
import type { Scalar } from "../lang/value.js";
import { type Place, placeOf, SourceFile } from "../source/place.js";
import { child, type Entry, entriesOf, itemsOf, scalarAt, stringOf, type Tree } from "../source/tree.js";

/** A part of a document. A tree keeps its own place; the rest gets that of what holds it. Undefined leaves a key out. */
export type Draft = Tree | Scalar | readonly Draft[] | DraftObject;
export interface DraftObject {
  readonly [key: string]: Draft | undefined;
}

function isTree(draft: object): draft is Tree {
  return "file" in draft && draft.file instanceof SourceFile;
}

function isDraftList(draft: Draft): draft is readonly Draft[] {
  return Array.isArray(draft);
}

export function build(place: Place, draft: Draft): Tree {
  if (typeof draft !== "object" || draft === null || draft instanceof ExactNumber) return scalarAt(place, draft);
  if (isDraftList(draft)) return { kind: "list", items: draft.map((item) => build(place, item)), ...placeOf(place) };
  if (isTree(draft)) return draft;
  const entries = new Map<string, Entry>();
  for (const [key, part] of Object.entries(draft)) {
    const value = part === undefined ? undefined : build(place, part);
    if (value) entries.set(key, { key: scalarAt(value, key), value });
  }
  return { kind: "map", entries, ...placeOf(place) };
}

/** Leaves out a list or an object that has nothing in it. */
export function unlessEmpty<Part extends readonly Draft[] | DraftObject>(part: Part): Part | undefined {
  return Object.values(part).some((value) => value !== undefined) ? part : undefined;
}

export function hasKey(tree: Tree, test: (key: string) => boolean): boolean {
  if (tree.kind === "list") return tree.items.some((item) => hasKey(item, test));
  return entriesOf(tree).some(([key, { value }]) => test(key) || hasKey(value, test));
}

/**
 * These tools check first and extract afterwards, and a native step captures first. So if a step also reads a
 * name that it saves, its fields move to a step of their own.
 */
export function withFieldsLast(step: Tree, reads: ReadonlySet<string>): [step: Tree, fields?: Tree] {
  const fields = child(step, "fields");
  const savesWhatItReads = itemsOf(fields).some((field) =>
    reads.has(stringOf(child(field, "save") ?? itemsOf(field)[1]) ?? ""),
  );
  if (!fields || !savesWhatItReads || step.kind !== "map") return [step];
  return [
    { ...step, entries: new Map(entriesOf(step).filter(([key]) => key !== "fields")) },
    build(fields, { fields }),
  ];
}

export function present(parts: readonly (Tree | undefined)[]): Tree[] {
  return parts.filter((part) => part !== undefined);
}
