// The parts of a collection, checked as they are read. Exports write null for what is not there.
import { problem } from "../../source/problem.js";
import { child, entriesOf, isNull, spellingOf, type Tree } from "../../source/tree.js";

export function partOf(tree: Tree | undefined, key: string): Tree | undefined {
  const part = child(tree, key);
  return isNull(part) ? undefined : part;
}

export function objectAt(tree: Tree | undefined, key: string): Tree | undefined {
  const part = partOf(tree, key);
  if (part && part.kind !== "map") throw problem(part, `"${key}" must be an object.`);
  return part;
}

export function listAt(tree: Tree | undefined, key: string): readonly Tree[] {
  const part = partOf(tree, key);
  if (part && part.kind !== "list") throw problem(part, `"${key}" must be a list.`);
  return part?.items ?? [];
}

export function objectsAt(tree: Tree | undefined, key: string): readonly Tree[] {
  const items = listAt(tree, key);
  const odd = items.find(({ kind }) => kind !== "map");
  if (odd) throw problem(odd, `Each entry of "${key}" must be an object.`);
  return items;
}

export function textAt(tree: Tree | undefined, key: string): string | undefined {
  const part = partOf(tree, key);
  if (part && part.kind !== "scalar") throw problem(part, `"${key}" must be text.`);
  return spellingOf(part);
}

/** A text, or a list of them. */
export function textsAt(tree: Tree | undefined, key: string): string[] {
  const part = partOf(tree, key);
  return (part?.kind === "list" ? part.items : part ? [part] : []).map((item) => {
    if (item.kind === "list") throw problem(item, `"${key}" must be text, or a list of texts.`);
    return (item.kind === "map" ? textAt(item, "value") : spellingOf(item)) ?? "";
  });
}

export function isOn(tree: Tree | undefined): boolean {
  return textAt(tree, "disabled") !== "true" && textAt(tree, "enabled") !== "false";
}

export function enabledAt(tree: Tree | undefined, key: string): Tree[] {
  return objectsAt(tree, key).filter(isOn);
}

/** Version 2.1 has a list of keys and values where 2.0 has an object. */
export function settingsAt(tree: Tree, key: string): Map<string, string> {
  const part = partOf(tree, key);
  const entries =
    part?.kind === "map"
      ? entriesOf(part).map(([name, { value }]) => [name, value] as const)
      : objectsAt(tree, key).map((entry) => [textAt(entry, "key") ?? "", child(entry, "value")] as const);
  return new Map(entries.map(([name, value]) => [name, spellingOf(value) ?? ""]));
}
