// Where in a step its missing shape goes. What is there is only ever added to.
import { mayHoldPlaceholder } from "../lang/template/parse.js";
import { isMatcherKey } from "../plan/pattern.js";
import {
  child,
  type ListTree,
  type MapTree,
  plainValue,
  type ScalarTree,
  stringOf,
  type Tree,
} from "../source/tree.js";
import type { Need } from "./needs.js";
import { type Entries, entry, escapedKey, HAS_ITEMS, IS_THERE, patternFor, typesOf, type Written } from "./pattern.js";

export type Change =
  | { readonly kind: "keys"; readonly target: MapTree; readonly added: Entries }
  | { readonly kind: "item"; readonly target: ListTree; readonly added: Written }
  /** The target becomes `{$and: [target, added]}`. `key` is the one whose value it is, if it is no item. */
  | { readonly kind: "and"; readonly target: Tree; readonly added: Written; readonly key: ScalarTree | undefined };

/** The changes to one step, those further in first. */
export class Merge {
  readonly changes: Change[] = [];
  /** Each new pattern, and the place that it is for. */
  readonly patterns: { readonly pattern: Written; readonly need: Need }[] = [];
  readonly isStrict: boolean;

  constructor(step: MapTree, need: Need) {
    const expect = child(step, "expect");
    const strict = child(expect, "strict");
    this.isStrict = strict !== undefined && plainValue(strict) === true;
    if (expect?.kind !== "map") this.addKeys(step, entry("expect", entry("body", this.pattern(need))));
    else if (expect.entries.has("body")) this.intoKey(expect, "body", need);
    else this.addKeys(expect, entry("body", this.pattern(need)));
  }

  private pattern(need: Need): Written {
    const pattern = patternFor(need, this.isStrict);
    this.patterns.push({ pattern, need });
    return pattern;
  }

  private addKeys(target: MapTree, added: Entries): void {
    if (added.size > 0) this.changes.push({ kind: "keys", target, added });
  }

  private intoKey(holder: MapTree, name: string, need: Need): void {
    const found = holder.entries.get(name);
    if (found) this.into(found.value, need, found.key);
  }

  private into(target: Tree, need: Need, key?: ScalarTree): void {
    if (target.kind !== "map") this.changes.push({ kind: "and", target, added: this.pattern(need), key });
    else if (!this.goesInside(target, need)) this.putBeside(target, this.pattern(need));
  }

  /** Follows the forms that `patternFor` writes, so that a body that has grown is mended where a person would. */
  private goesInside(target: MapTree, need: Need): boolean {
    const { items, shape } = need;
    const [type, another] = typesOf(need);
    if (need.isOptional) {
      const then = thenOf(target, IS_THERE);
      if (then) this.into(then, { ...need, isOptional: false });
      return then !== undefined;
    }
    if (another) return false;
    if (type === "object") return this.intoObject(target, need);
    const holder = shape.wasEmpty ? thenOf(target, HAS_ITEMS) : target;
    if (!items?.places || holder?.kind !== "map" || !holder.entries.has("$all")) return false;
    this.intoKey(holder, "$all", items);
    return true;
  }

  private intoObject(target: MapTree, need: Need): boolean {
    const spelt = (key: string): string | undefined =>
      [escapedKey(key), ...(key.startsWith("$") ? [`\\${key}`] : [])].find((name) => target.entries.has(name));
    const missed = [...need.keys].filter(([, { places }]) => places > 0);
    const known = new Set([...need.shape.keys.keys()].map(spelt));
    // A key with a placeholder may turn out to be one of the new ones.
    const isUnsure = [...target.entries.keys()].some((name) => mayHoldPlaceholder(name) && !known.has(name));
    if ((isUnsure || this.isStrict) && missed.some(([key]) => spelt(key) === undefined)) return false;
    const added: Entries = new Map();
    for (const [key, below] of need.keys) {
      const name = spelt(key);
      const mayAdd = below.isWanted && name === undefined && !isUnsure && !this.isStrict;
      if (below.places === 0 && !mayAdd) continue;
      if (name === undefined) added.set(escapedKey(key), this.pattern(below));
      else this.intoKey(target, name, below);
    }
    this.addKeys(target, added);
    return true;
  }

  private putBeside(target: MapTree, pattern: Written): void {
    const asKeys = typeof pattern === "string" ? entry("$type", pattern.replace("$type ", "")) : pattern;
    const isFree = (name: string): boolean =>
      isMatcherKey(name) ? !target.entries.has(name) : [...target.entries.keys()].every(isMatcherKey);
    const others = child(target, "$and");
    const fresh = Array.isArray(asKeys)
      ? []
      : [...asKeys].filter(([name, value]) => stringOf(child(target, name)) !== value);
    if (fresh.length > 0 && fresh.every(([name]) => isFree(name))) this.addKeys(target, new Map(fresh));
    else if (others?.kind === "list") this.changes.push({ kind: "item", target: others, added: pattern });
    else this.addKeys(target, entry("$and", [pattern]));
  }
}

/** P, if the map has `$if: [condition, P]`. */
function thenOf(map: MapTree, condition: string): Tree | undefined {
  const parts = child(map, "$if");
  return parts?.kind === "list" && stringOf(parts.items[0]) === condition ? parts.items[1] : undefined;
}
