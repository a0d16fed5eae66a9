import { isList, isObject, type Json, type Scalar } from "../lang/value.js";
import { type Place, placeOf } from "./place.js";
import type { Problem } from "./problem.js";

/** A JSON or YAML value that remembers where each of its parts was written. */
export type Tree = ScalarTree | ListTree | MapTree;

export interface ScalarTree extends Place {
  readonly kind: "scalar";
  readonly value: Scalar;
  /** In a translated file, the text as its author wrote it, with the placeholders of their tool. */
  readonly original?: string | undefined;
}

export interface ListTree extends Place {
  readonly kind: "list";
  readonly items: readonly Tree[];
}

export interface MapTree extends Place {
  readonly kind: "map";
  readonly entries: ReadonlyMap<string, Entry>;
}

export interface Entry {
  readonly key: ScalarTree;
  readonly value: Tree;
}

/** A well-formed file. Its `faults`, such as repeated keys, only matter if it is used. */
export interface Parsed {
  readonly tree: Tree;
  readonly faults: readonly Problem[];
}

export function plainValue(tree: Tree): Json {
  if (tree.kind === "scalar") return tree.value;
  if (tree.kind === "list") return tree.items.map(plainValue);
  return Object.fromEntries([...tree.entries].map(([key, { value }]) => [key, plainValue(value)]));
}

export function child(tree: Tree | undefined, key: string): Tree | undefined {
  return tree?.kind === "map" ? tree.entries.get(key)?.value : undefined;
}

export function entriesOf(tree: Tree | undefined): [string, Entry][] {
  return tree?.kind === "map" ? [...tree.entries] : [];
}

/** The items of a list; any other value counts as a list of one. */
export function itemsOf(tree: Tree | undefined): readonly Tree[] {
  return tree === undefined ? [] : tree.kind === "list" ? tree.items : [tree];
}

export function stringOf(tree: Tree | undefined): string | undefined {
  return tree?.kind === "scalar" && typeof tree.value === "string" ? tree.value : undefined;
}

/** A string, or a number or boolean as it was written. */
export function spellingOf(tree: Tree | undefined): string | undefined {
  return tree?.kind === "scalar" && tree.value !== null ? String(tree.value) : undefined;
}

export function isNull(tree: Tree | undefined): boolean {
  return tree?.kind === "scalar" && tree.value === null;
}

export function scalarAt(place: Place, value: Scalar): ScalarTree {
  return { kind: "scalar", value, ...placeOf(place) };
}

/** A value as a tree whose every part is at one place. */
export function treeAt(place: Place, value: Json): Tree {
  if (isList(value)) return { kind: "list", items: value.map((item) => treeAt(place, item)), ...placeOf(place) };
  if (!isObject(value)) return scalarAt(place, value);
  const entries = Object.entries(value).map(([key, item]): [string, Entry] => [
    key,
    { key: scalarAt(place, key), value: treeAt(place, item) },
  ]);
  return { kind: "map", entries: new Map(entries), ...placeOf(place) };
}

export function repeatedKey(key: ScalarTree, first: Entry): Problem {
  const { line } = first.key.file.locate(first.key.start);
  const hint = `It first stands on line ${line}. Only one of the two would count, so join them or remove one.`;
  return { place: key, message: `The key "${key.value}" is repeated.`, hint };
}
