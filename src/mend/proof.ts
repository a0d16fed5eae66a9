// What is checked before a file is written, so that none is ever left broken.
import { differences } from "../lang/check/pattern.js";
import { equal } from "../lang/compare.js";
import type { Json } from "../lang/value.js";
import { Compiler } from "../plan/compiler.js";
import { compilePattern } from "../plan/pattern.js";
import { Planner } from "../plan/planner.js";
import { type Place, SourceFile } from "../source/place.js";
import { Problems } from "../source/problem.js";
import { parseSource } from "../source/read.js";
import { type Entry, type MapTree, plainValue, type Tree, treeAt } from "../source/tree.js";
import type { Change, Merge } from "./merge.js";
import type { Written } from "./pattern.js";
import { samplesOf } from "./shape.js";

function jsonOf(value: Written): Json {
  if (typeof value === "string") return value;
  return Array.isArray(value) ? value.map(jsonOf) : Object.fromEntries(entriesOf(value));
}

const entriesOf = (map: Map<string, Written>): [string, Json][] => [...map].map(([key, item]) => [key, jsonOf(item)]);

/** Whether each new pattern passes every variation of the place that it is for. */
export function passesShapes({ patterns, isStrict }: Merge, place: Place): boolean {
  return patterns.every(({ pattern, need }) => {
    const compiled = compilePattern(treeAt(place, jsonOf(pattern)), new Compiler(undefined)).known?.value;
    const samples = need.isOptional
      ? [...samplesOf(need.shape), undefined]
      : samplesOf(need.shape).filter((one) => one !== null);
    return compiled && samples.every((sample) => differences(compiled, sample, { strict: isStrict }).length === 0);
  });
}

/** Whether the text is a sound workflow that says what `before` did, with the changes and nothing else. */
export function readsAsMeant(text: string, before: Tree, changes: readonly Change[], encoding?: string): boolean {
  const byTarget = new Map(changes.map((change) => [change.target, change]));
  const meant = (tree: Tree): Json => {
    const change = byTarget.get(tree);
    if (change?.kind === "and") return { $and: [plainValue(tree), jsonOf(change.added)] };
    if (tree.kind === "scalar") return tree.value;
    if (tree.kind === "list") return [...tree.items.map(meant), ...(change ? [jsonOf(change.added)] : [])];
    const kept = [...tree.entries].map(([key, { value }]) => [key, meant(value)]);
    return Object.fromEntries([...kept, ...(change?.kind === "keys" ? entriesOf(change.added) : [])]);
  };
  const check = (): boolean => {
    const parsed = parseSource(new SourceFile(before.file.path, text));
    const planner = new Planner(encoding);
    planner.workflow(parsed);
    return planner.problems.errors.length === 0 && equal(plainValue(parsed.tree), meant(before), false);
  };
  return new Problems().attempt(undefined, check) ?? false;
}

/** The maps of a file by where they start, and the parts that an alias or a merge key uses a second time. */
export function surveyOf(root: Tree): { maps: Map<number, MapTree>; shared: Set<Tree> } {
  const [maps, seen, shared] = [new Map<number, MapTree>(), new Set<Tree>(), new Set<Tree>()];
  const lenders = new Set<Tree>();
  const owners = new Map<Entry, Tree>();
  const visit = (tree: Tree): void => {
    if (shared.has(tree)) return;
    (seen.has(tree) ? shared : seen).add(tree);
    if (tree.kind === "list") for (const item of tree.items) visit(item);
    if (tree.kind !== "map") return;
    maps.set(tree.start, tree);
    for (const entry of tree.entries.values()) {
      const owner: Tree = owners.get(entry) ?? tree;
      owners.set(entry, owner);
      if (owner !== tree && entry.key.start >= owner.start) lenders.add(owner);
      visit(entry.value);
    }
  };
  visit(root);
  return { maps, shared: new Set([...shared, ...lenders]) };
}
