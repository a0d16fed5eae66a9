import { describe, typeOf } from "../lang/value.js";
import { didYouMean, listed, nearest } from "../lang/wording.js";
import type { Place } from "../source/place.js";
import type { Problems } from "../source/problem.js";
import { isNull, plainValue, scalarAt, type Tree } from "../source/tree.js";

export type Kind = "string" | "number" | "boolean" | "array" | "object" | "null";

/** What a value may be. Validation reads `kinds`; the rest describes its inside to editors. */
export interface Shape {
  /** Any kind, if absent. */
  readonly kinds?: readonly Kind[];
  /** How messages name it, where the kinds alone would mislead. */
  readonly label?: string;
  readonly keys?: KeyTable;
  readonly items?: Shape | "action";
  /** The usual values of a text, offered for completion. */
  readonly words?: readonly string[];
  readonly takesOtherWords?: boolean;
  /** Where computed values such as `$file` may stand. */
  readonly computed?: "itself" | "entries";
}

export interface Key extends Shape {
  readonly about?: string;
  readonly required?: boolean;
}

export type KeyTable<Name extends string = string> = Readonly<Record<Name, Key>>;

export const NOTE_KEYS: readonly string[] = ["title", "description", "rem", "remark", "comment", "$schema"];

export function isNote(key: string): boolean {
  return NOTE_KEYS.includes(key) || key.startsWith("_") || key.startsWith("x-");
}

const KIND_NAMES: Readonly<Record<Kind, string>> = {
  string: "text",
  number: "a number",
  boolean: "true or false",
  array: "a list",
  object: "an object",
  null: "null",
};

export interface Reading {
  /** Where a key that is unknown here does belong. */
  readonly homeOf?: (key: string) => string | undefined;
  /** For formats in which an empty value is the same as no key. */
  readonly nullIsAbsent?: boolean;
}

/** The checked entries of an object. A value of the wrong kind is reported, and then reads as absent. */
export class Keys<Name extends string> {
  private readonly values = new Map<string, Tree>();
  private readonly meant: (string | undefined)[] = [];

  constructor(
    readonly tree: Tree,
    table: KeyTable<Name>,
    private readonly what: string,
    private readonly problems: Problems,
    { homeOf, nullIsAbsent }: Reading = {},
  ) {
    if (tree.kind !== "map") {
      problems.add(tree, `${capitalised(what)} must be an object, and this is ${describe(plainValue(tree))}.`);
      return;
    }
    const known: KeyTable = table;
    tree.entries.forEach(({ key, value }, name) => {
      const shape = Object.hasOwn(known, name) ? known[name] : undefined;
      if (shape) {
        if (nullIsAbsent && isNull(value) && !shape.required) return;
        if (hasShape(value, shape, `"${name}"`, problems)) this.values.set(name, value);
      } else if (!isNote(name)) {
        const names = [...Object.keys(table), ...NOTE_KEYS];
        const near = didYouMean(name, names);
        this.meant.push(nearest(name, names));
        const hint =
          [near, homeOf?.(name)].filter(Boolean).join(" ") || `Its keys are: ${listed(Object.keys(table), 40)}.`;
        problems.add(key, `${capitalised(what)} has no key "${name}".`, hint);
      }
    });
    for (const name of requiredIn(table)) {
      if (tree.entries.has(name) || this.meant.includes(name)) continue;
      problems.add(tree, `${capitalised(what)} needs "${name}".`, known[name]?.about);
    }
  }

  get(name: Name): Tree | undefined {
    return this.values.get(name);
  }

  /** The value of a required key. If it is missing that has been reported, and what stands in is never run. */
  need(name: Name): Tree {
    return this.get(name) ?? scalarAt(this.tree, MISSING);
  }

  /** Whether the key is written, even with a value of the wrong kind. */
  has(name: Name): boolean {
    return this.tree.kind === "map" && this.tree.entries.has(name);
  }

  /** Whether an unknown key was reported as a misspelling of this one, so that its absence needs no report. */
  misspelt(name: Name): boolean {
    return this.meant.includes(name);
  }

  isTrue(name: Name): boolean {
    const value = this.get(name);
    return value?.kind === "scalar" && value.value === true;
  }

  keyPlace(name: Name): Place {
    return (this.tree.kind === "map" && this.tree.entries.get(name)?.key) || this.tree;
  }

  /** For an object that checks: with notes and none of the `checking` keys, the notes were meant to be checked. */
  refuseOnlyNotes(checking: readonly string[], hint: string): void {
    if (this.tree.kind !== "map" || this.meant.length > 0) return;
    const entries = [...this.tree.entries];
    const [name, note] = entries.find(([key]) => isNote(key)) ?? [];
    if (!note || entries.some(([key]) => checking.includes(key))) return;
    this.problems.add(note.key, `${capitalised(this.what)} checks nothing: "${name}" is only a note.`, hint);
  }

  /** The value of whichever of these keys is given. Giving two is an error. */
  either(names: readonly Name[], hint?: string): Tree | undefined {
    const [first, second] = names.filter((name) => this.values.has(name));
    if (first && second) {
      this.problems.add(
        this.keyPlace(second),
        `${capitalised(this.what)} cannot have both "${first}" and "${second}".`,
        hint,
      );
    }
    return first && this.get(first);
  }
}

const REQUIRED = new WeakMap<KeyTable, readonly string[]>();

export function requiredIn(table: KeyTable): readonly string[] {
  const names = REQUIRED.get(table) ?? Object.keys(table).filter((name) => table[name]?.required);
  REQUIRED.set(table, names);
  return names;
}

/** Stands in for a required value. It compiles to a slot that is not known, so that no second error follows. */
const MISSING = "%(missing)s";

export function hasShape(tree: Tree, { kinds, label }: Shape, what: string, problems: Problems): boolean {
  const kind = tree.kind === "scalar" ? typeOf(tree.value) : tree.kind === "list" ? "array" : "object";
  if (!kinds || kinds.includes(kind)) return true;
  const wanted = label ?? kinds.map((allowed) => KIND_NAMES[allowed]).join(" or ");
  problems.add(tree, `${capitalised(what)} must be ${wanted}, and this is ${describe(plainValue(tree))}.`);
  return false;
}

function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
