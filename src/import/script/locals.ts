// A script's own names.
import { isList, isObject } from "../../lang/value.js";
import { refuse, type Term } from "./terms.js";

/** What a name stood for when it was set; undefined if that is not known. */
interface Binding {
  term: Term | undefined;
  /** The variables that the term reads. */
  reads: ReadonlySet<string>;
}

export class Locals {
  private readonly frames = [{ isFunction: true, names: new Map<string, Binding>() }];
  /** Set by code that was not translated, which may run at any time. */
  private readonly lost = new Set<string>();

  private freshCount = 0;

  within(isFunction: boolean, read: () => void): void {
    this.frames.unshift({ isFunction, names: new Map() });
    try {
      read();
    } finally {
      this.frames.shift();
    }
  }

  /** A name for a variable that holds a value for the length of the script. */
  fresh(base: string): string {
    return ++this.freshCount === 1 ? base : `${base}_${this.freshCount}`;
  }

  has(name: string): boolean {
    return this.lost.has(name) || this.find(name) !== undefined;
  }

  get(name: string, reads: Set<string>): Term {
    const binding = this.find(name);
    for (const read of binding?.reads ?? []) reads.add(read);
    return binding?.term ?? refuse("This depends on a statement that was not translated");
  }

  declare(name: string, isVar: boolean, binding: Binding): void {
    const frame = this.frames.find(({ isFunction }) => isFunction || !isVar);
    frame?.names.set(name, isVar && this.lost.has(name) ? { ...binding, term: undefined } : binding);
  }

  assign(name: string, binding: Binding): void {
    const frame = this.frames.find(({ names }) => names.has(name)) ?? this.frames.at(-1);
    frame?.names.set(name, this.lost.has(name) ? { ...binding, term: undefined } : binding);
  }

  lose(names: readonly string[]): void {
    for (const name of names) {
      this.lost.add(name);
      for (const frame of this.frames) frame.names.delete(name);
    }
  }

  /** After a branch, which may not have run. */
  forget(names: readonly string[]): void {
    for (const name of names) this.assign(name, { term: undefined, reads: new Set() });
  }

  /** The variable has a new value, and these names keep its old one. */
  forgetReaders(variable: string): void {
    this.forgetWhere(({ reads }) => reads.has(variable));
  }

  /** Any of them may be another name for what was changed in place. */
  forgetComposites(): void {
    this.forgetWhere(({ term }) =>
      term?.kind === "literal" ? isList(term.value) || isObject(term.value) : term?.kind === "subject" && !term.type,
    );
  }

  private forgetWhere(test: (binding: Binding) => boolean): void {
    for (const { names } of this.frames) for (const one of names.values()) if (test(one)) one.term = undefined;
  }

  private find(name: string): Binding | undefined {
    return this.frames.find(({ names }) => names.has(name))?.names.get(name);
  }
}
