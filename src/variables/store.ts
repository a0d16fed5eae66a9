import type { Json } from "../lang/value.js";
import type { Captures } from "./captures.js";
import { PENDING, type Stored, settled } from "./stored.js";

/** Somewhere that variables live: the store, or the file, section or loop in front of it. */
export interface Level {
  /** With `captures`, a variable that is worked out sees them, and is kept among them. */
  get(name: string, captures?: Captures): Json | undefined;
  /** The level that setting this name would change. */
  holderOf(name: string): Level;
  /** Says whether `get` would find something, without working it out. */
  has(name: string): boolean;
  set(name: string, value: Stored): void;
  names(): Iterable<string>;
  wasUnset(name: string): boolean;
  /** Gives a function that forgets the variables that are worked out from now on. */
  mark(): () => void;
}

/** The global variables of a run. */
export class Store implements Level {
  private values = new Map<string, Stored>();
  /** The lower-case forms of loaded names. */
  private aliases = new Map<string, string>();
  /** What the env file gets, which is never a value of the process environment or of `--secret`. */
  private lasting = new Map<string, Json>();
  private changed = new Set<string>();
  /** The names that hold a value of the process environment. */
  private borrowed = new Set<string>();

  private expectsAnything = false;

  /** In a dry run, after code that was not run: any name that is unset may be one that it would set. */
  expectAnything(): void {
    this.expectsAnything = true;
  }

  private nameFor(name: string): string {
    return this.values.has(name) ? name : (this.aliases.get(name) ?? name);
  }

  get(name: string): Json | undefined {
    const value = this.values.get(this.nameFor(name));
    return settled(value === undefined && this.expectsAnything ? PENDING : value);
  }

  holderOf(): Level {
    return this;
  }

  has(name: string): boolean {
    return this.values.get(this.nameFor(name)) !== undefined;
  }

  set(name: string, value: Stored): void {
    this.values.set(name, value);
    this.changed.add(name);
    this.borrowed.delete(name);
    if (value === undefined || value === PENDING) this.lasting.delete(name);
    else this.lasting.set(name, value);
  }

  /** Gives a variable its value before the run. */
  start(name: string, value: Json, origin: "given" | "file" | "environment" | "secret"): void {
    this.values.set(name, value);
    if (origin === "file" || origin === "environment") this.aliases.set(name.toLowerCase(), name);
    if (origin === "given" || origin === "file") this.lasting.set(name, value);
    if (origin === "environment") this.borrowed.add(name);
    else this.borrowed.delete(name);
  }

  names(): string[] {
    return [...this.values.keys()].filter((name) => this.has(name));
  }

  wasUnset(name: string): boolean {
    return this.changed.has(name) && !this.has(name);
  }

  mark(): () => void {
    return () => {};
  }

  aliasNames(): Iterable<string> {
    return this.aliases.keys();
  }

  isFromEnvironment(name: string): boolean {
    return this.borrowed.has(name);
  }

  toSave(): ReadonlyMap<string, Json> {
    return this.lasting;
  }

  copy(): Store {
    const copy = new Store();
    copy.values = new Map(this.values);
    copy.aliases = this.aliases;
    copy.lasting = new Map(this.lasting);
    copy.changed = new Set(this.changed);
    copy.borrowed = new Set(this.borrowed);
    return copy;
  }

  /** Takes what the steps of another file have set. */
  adopt(other: Store): void {
    for (const name of other.changed) this.set(name, other.values.get(name));
  }
}
