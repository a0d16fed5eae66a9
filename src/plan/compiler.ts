import { toText } from "../lang/convert.js";
import { LangError } from "../lang/error.js";
import { literalKeysOf } from "../lang/functions/call.js";
import { parsePath } from "../lang/path/parse.js";
import type { Path, Step } from "../lang/path/path.js";
import { fillPlaceholder, fillText, fillValue } from "../lang/template/fill.js";
import type { Filter } from "../lang/template/filters.js";
import { mayHoldPlaceholder, parseTemplate, referencesOf, type Template } from "../lang/template/parse.js";
import type { Json } from "../lang/value.js";
import { identityOf } from "../source/output.js";
import type { Place } from "../source/place.js";
import { at, Problems, problem } from "../source/problem.js";
import { beside } from "../source/read.js";
import { spellingOf, stringOf, type Tree } from "../source/tree.js";
import { Keys, type KeyTable, type Reading } from "./keys.js";
import { Lookalikes } from "./lookalikes.js";
import { type Bindings, emptyBindings, fixed, type PathSlot, type Slot, type Use } from "./slot.js";
import type { Workflow } from "./steps.js";

/** Turns the values of a file into slots. A fault is noted and compiling goes on, so that all are found. */
export class Compiler {
  readonly problems = new Problems();
  /** Files that a step is known to write. */
  readonly written = new Set<string>();
  /** Secrets that the files spell out, so that a message about their line can mask them. */
  readonly secrets: Json[] = [];
  readonly lookalikes = new Lookalikes();
  private readonly paths = new Map<string, { path: Path; holes: Template }>();
  private readonly nothing = emptyBindings();
  private uses: Use[] | undefined;

  /** `encoding` is that of the files that are not Unicode. */
  constructor(
    readonly encoding: string | undefined,
    /** Files that another file names. A folder does not run those. A name with a placeholder joins when it is filled. */
    readonly named = new Set<string>(),
  ) {}

  keys<Name extends string>(tree: Tree, table: KeyTable<Name>, what: string, reading?: Reading): Keys<Name> {
    return new Keys(tree, table, what, this.problems, reading);
  }

  /** A slot made from others. If they are all known it is worked out now, and its faults are faults of the file. */
  compute<T>(place: Place, inputs: readonly (Slot<unknown> | undefined)[], work: (bindings: Bindings) => T): Slot<T> {
    if (inputs.some((input) => input && !input.known)) return this.later(place, work);
    return this.guarded(place, () => fixed(place, work(this.nothing)));
  }

  later<T>(place: Place, work: (bindings: Bindings) => T, text?: string): Slot<T> {
    return { place, fill: (bindings) => at(place, () => work(bindings), text) };
  }

  /** What stands in for a value whose fault has been noted. */
  broken<T>(place: Place): Slot<T> {
    return this.later(place, () => {
      throw new LangError("This value has a fault.");
    });
  }

  private guarded<T>(place: Place, compile: () => Slot<T>, text?: string): Slot<T> {
    return this.problems.attempt(place, compile, text) ?? this.broken(place);
  }

  map<From, To>(slot: Slot<From>, convert: (value: From) => To): Slot<To> {
    return this.compute(slot.place, [slot], (bindings) => convert(slot.fill(bindings)));
  }

  all<T>(place: Place, slots: readonly Slot<T>[]): Slot<T[]> {
    return this.compute(place, slots, (bindings) => slots.map((slot) => slot.fill(bindings)));
  }

  /** A text with placeholders, filled in the way that its place needs. */
  template<T>(
    place: Place,
    text: string,
    fill: (parts: Template, bindings: Bindings) => T,
    arithmetic = true,
  ): Slot<T> {
    this.lookalikes.note(place, text);
    const compile = (): Slot<T> => this.filling(place, text, parseTemplate(text, arithmetic), fill);
    return this.guarded(place, compile, text);
  }

  private filling<T>(
    place: Place,
    text: string,
    parts: Template,
    fill: (parts: Template, bindings: Bindings) => T,
  ): Slot<T> {
    if (parts.every(({ kind }) => kind === "literal")) return fixed(place, fill(parts, this.nothing));
    this.noteKeys(
      parts.flatMap((part) =>
        part.kind === "variable" ? [...part.filters, ...(part.reference.path?.steps ?? [])] : [],
      ),
    );
    const slot = this.later(place, (bindings) => fill(parts, bindings), text);
    if (this.uses) for (const { name, root } of referencesOf(parts)) this.uses.push({ name, root, slot });
    return slot;
  }

  /** Any JSON, with placeholders in its texts and keys. `inner` compiles the values inside a list or object. */
  value(tree: Tree, inner = (item: Tree): Slot<Json> => this.value(item)): Slot<Json> {
    if (tree.kind === "list") return this.all(tree, tree.items.map(inner));
    if (tree.kind === "map") return this.map(this.entries(tree, inner), Object.fromEntries);
    const { value } = tree;
    if (typeof value !== "string") return fixed(tree, value);
    return mayHoldPlaceholder(value) ? this.template(tree, value, fillValue) : this.literal(tree, value);
  }

  entries<T>(tree: Tree, compileValue: (value: Tree, key: Slot<string>) => Slot<T>): Slot<Map<string, T>> {
    const pairs = [...(tree.kind === "map" ? tree.entries.values() : [])].map((entry) => {
      const key = this.text(entry.key);
      return { key, value: compileValue(entry.value, key) };
    });
    const inputs = pairs.flatMap(({ key, value }) => [key, value]);
    return this.compute(tree, inputs, (bindings) => {
      const entries = new Map<string, T>();
      for (const { key, value } of pairs) {
        const name = key.fill(bindings);
        if (entries.has(name)) throw problem(key.place, `The key "${name}" is repeated once placeholders are filled.`);
        entries.set(name, value.fill(bindings));
      }
      return entries;
    });
  }

  text(tree: Tree): Slot<string> {
    const text = spellingOf(tree);
    if (text === undefined) return this.map(this.value(tree), toText);
    return mayHoldPlaceholder(text) ? this.template(tree, text, fillText) : this.literal(tree, text);
  }

  private literal(place: Place, text: string): Slot<string> {
    this.lookalikes.note(place, text);
    return fixed(place, text);
  }

  /** The value of an optional key, as the kind that `convert` reads. */
  optional<T>(tree: Tree | undefined, convert: (value: Json) => T): Slot<T> | undefined {
    return tree && this.map(this.value(tree), convert);
  }

  /** Each distinct path is parsed once. Its placeholders are values, never path syntax. */
  path(tree: Tree): PathSlot {
    const text = stringOf(tree) ?? "";
    this.lookalikes.note(tree, text);
    const compile = (): Slot<{ path: Path; values: Json[] }> => {
      if (stringOf(tree) === undefined) throw new LangError("A path must be text.");
      const { path, holes } = this.paths.get(text) ?? parseWithHoles(text);
      this.paths.set(text, { path, holes });
      this.noteKeys(path.steps);
      return this.filling(tree, text, holes, (parts, bindings) => ({
        path,
        values: parts.map((part) => (part.kind === "literal" ? part.text : fillPlaceholder(part, bindings).value)),
      }));
    };
    return Object.assign(this.guarded(tree, compile, text), { text });
  }

  /** The path of a file that this one names. */
  filePath(tree: Tree): Slot<string> {
    return this.map(this.value(tree), (name) => {
      const path = beside(tree.file, toText(name));
      const identity = identityOf(path);
      if (identity !== identityOf(tree.file.path)) this.named.add(identity);
      return path;
    });
  }

  private noteKeys(steps: readonly (Filter | Step)[]): void {
    for (const step of steps) if ("definition" in step) this.secrets.push(...literalKeysOf(step));
  }

  noteSecret(tree: Tree | undefined): void {
    const text = spellingOf(tree);
    if (text !== undefined && !mayHoldPlaceholder(text)) this.secrets.push(text);
  }

  /** Compiles something, and says which variables it uses. */
  recording<T>(compile: () => T): { result: T; uses: Use[] } {
    const outer = this.uses;
    const uses: Use[] = [];
    this.uses = uses;
    try {
      return { result: compile(), uses };
    } finally {
      this.uses = outer;
    }
  }
}

/** A compiler that can also follow an include. */
export interface FileCompiler extends Compiler {
  /** Where the files have a `todo`, for `check` to warn of. */
  readonly todos: Place[];
  include(filename: Tree): Slot<Workflow>;
}

function parseWithHoles(text: string): { path: Path; holes: Template } {
  const holes = parseTemplate(text).filter((part) => part.kind !== "literal" || part.text !== part.source);
  return { path: parsePath(text, holes), holes };
}
