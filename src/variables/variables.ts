import { LangError } from "../lang/error.js";
import type { Derivation } from "../lang/functions/call.js";
import { Random } from "../lang/generate/random.js";
import { Pending, parseReference, type Reference } from "../lang/template/scope.js";
import { isList, type Json, typeOf } from "../lang/value.js";
import type { Bindings, Slot } from "../plan/slot.js";
import type { Definitions } from "../plan/steps.js";
import { addDerived } from "../secrets/derived.js";
import { isSecretName } from "../secrets/names.js";
import type { Secrets } from "../secrets/secrets.js";
import { ProblemError } from "../source/problem.js";
import { BUILT_INS } from "./built-ins.js";
import { Captures, type Change } from "./captures.js";
import { Local } from "./local.js";
import type { Level } from "./store.js";
import { PENDING, type Stored, settled } from "./stored.js";

interface Surroundings {
  readonly iteration: number;
  readonly random: Random;
  readonly environment: Bindings["environment"];
  readonly secrets: Secrets;
  readonly showsPending?: boolean;
  readonly startsAtZero?: string;
  /** If present, all changes go here. */
  readonly captures?: Captures;
  /** Hears of each variable that is set other than by `apply`. */
  readonly onChange?: ((change: Omit<Change, "value">) => void) | undefined;
}

/** The variables as one step sees them. */
export class Variables implements Bindings {
  readonly iteration: number;
  readonly random: Random;
  readonly environment: Bindings["environment"];
  readonly showsPending: boolean | undefined;
  readonly startsAtZero: string | undefined;

  constructor(
    private readonly level: Level,
    private readonly surroundings: Surroundings,
  ) {
    this.iteration = surroundings.iteration;
    this.random = surroundings.random;
    this.environment = surroundings.environment;
    this.showsPending = surroundings.showsPending;
    this.startsAtZero = surroundings.startsAtZero;
  }

  private captureOf(name: string): { readonly value: Stored } | undefined {
    const capture = this.surroundings.captures?.captured.get(name);
    return capture && capture.holder === this.level.holderOf(name) ? capture : undefined;
  }

  private read(name: string): Json | undefined {
    const capture = this.captureOf(name);
    return capture ? settled(capture.value) : this.level.get(name, this.surroundings.captures);
  }

  get(name: string): Json | undefined {
    const value = this.read(name);
    return value === undefined ? BUILT_INS.get(name)?.(this.random) : value;
  }

  /** Like `get`, but a variable that cannot be worked out yet counts as unset. */
  peek(name: string): Stored {
    try {
      return this.read(name);
    } catch (error) {
      if (error instanceof Pending) return PENDING;
      if (error instanceof ProblemError) return undefined;
      throw error;
    }
  }

  /** Like `peek`, but not a first use: the variable is worked out again later, unless that drew a random value. */
  glance(name: string): Stored {
    const [forget, { draws }] = [(this.surroundings.captures ?? this.level).mark(), this.random];
    const value = this.peek(name);
    if (this.random.draws === draws) forget();
    return value;
  }

  /** The variables that have a value now. One that cannot be worked out yet is left out. */
  snapshot(names: Iterable<string> = this.names()): Map<string, Json> {
    const values = new Map<string, Json>();
    for (const name of names) {
      const value = this.glance(name);
      if (value !== undefined && value !== PENDING) values.set(name, value);
    }
    return values;
  }

  /** What a name means to `copy` and `dump`: the variable of that very name, or else a path into one. */
  referenceTo(name: string): Reference {
    return this.has(name) ? { name, root: name } : parseReference(name);
  }

  wasUnset(name: string): boolean {
    const capture = this.captureOf(name);
    return capture ? capture.value === undefined : this.level.wasUnset(name);
  }

  isSecretName(name: string): boolean {
    return isSecretName(name);
  }

  private holds(name: string): boolean {
    const capture = this.captureOf(name);
    return capture ? capture.value !== undefined : this.level.has(name);
  }

  has(name: string): boolean {
    return this.holds(name) || BUILT_INS.has(name);
  }

  names(): Iterable<string> {
    const { captures } = this.surroundings;
    if (!captures) return this.level.names();
    return [...new Set([...this.level.names(), ...captures.captured.keys()])].filter((name) => this.holds(name));
  }

  /** Undefined unsets. */
  set(name: string, value: Stored, secret = false): void {
    this.put(name, this.noteSecret(name, value, secret));
  }

  /** Adds a value, or the items of a list, to a list variable, which starts empty. */
  append(name: string, value: Json | typeof PENDING, secret = false): void {
    const before = this.peek(name) === PENDING ? PENDING : (this.read(name) ?? undefined);
    if (before !== undefined && before !== PENDING && !isList(before)) {
      const message = `Nothing can be appended to "${name}", which is no list: its type is ${typeOf(before)}.`;
      throw new LangError(message, "Set it to [] first, or use another name.");
    }
    this.noteSecret(name, value, secret);
    if (before === PENDING || value === PENDING) this.put(name, PENDING);
    else {
      const after = (before ?? []).concat(isList(value) ? value : [value]);
      this.surroundings.captures?.additions.push({ name, before, after });
      this.put(name, after);
    }
  }

  private put(name: string, value: Stored): void {
    const { captures, onChange } = this.surroundings;
    if (captures) captures.captured.set(name, { holder: this.level.holderOf(name), name, value });
    else {
      onChange?.({ holder: this.level.holderOf(name), name });
      this.level.set(name, value);
    }
  }

  markSecret(value: Json): void {
    this.tellSecrets((secrets) => secrets.add(value));
  }

  noteDerivation(derivation: Derivation, nearby?: () => Secrets): void {
    this.tellSecrets((secrets) => addDerived(secrets, derivation, nearby));
  }

  private noteSecret<T extends Stored>(name: string, value: T, secret = false): T {
    if (value !== undefined && value !== PENDING)
      this.tellSecrets((secrets) => secrets.addVariable(name, value, secret));
    return value;
  }

  private tellSecrets(note: (secrets: Secrets) => void): void {
    const { captures, secrets } = this.surroundings;
    if (captures) captures.secretNotes.push(() => note(secrets));
    else note(secrets);
  }

  /** A view through which these variables can be read and set, and stay as they are. */
  capturing(): { variables: Variables; captures: Captures } {
    const captures = new Captures(new Random("").follow(this.random));
    const earlier = this.surroundings.captures;
    return { variables: this.through(earlier ? captures.after(earlier) : captures), captures };
  }

  /** The variables as they would be with these captures. */
  through(captures: Captures | undefined): Variables {
    return captures ? this.seen({ captures, random: captures.random }) : this;
  }

  /** Makes the changes of a view that `capturing` gave. */
  apply({ workedOut, captured, secretNotes, random }: Captures): void {
    for (const note of secretNotes) note();
    for (const { holder, name, value } of workedOut) holder.set(name, value);
    for (const { name, value } of captured.values()) this.level.set(name, value);
    this.random.follow(random);
  }

  /** The value of an optional key. In a dry run, one that a response would decide counts as absent. */
  fill<T>(slot: Slot<T> | undefined): T | undefined {
    const value = slot && this.fillOrPend(slot);
    return value === PENDING ? undefined : value;
  }

  /** The value of a slot, or PENDING if it needs what a response would supply. */
  fillOrPend<T>(slot: Slot<T>): T | typeof PENDING {
    try {
      return slot.fill(this);
    } catch (error) {
      if (error instanceof Pending) return PENDING;
      throw error;
    }
  }

  seen(how: Partial<Surroundings>): Variables {
    return new Variables(this.level, { ...this.surroundings, ...how });
  }

  /** With these names bound, until what runs on the result has ended. */
  with(values: Iterable<readonly [string, Stored]>): Variables {
    const bound = new Map(values);
    for (const [name, value] of bound) this.noteSecret(name, value);
    return bound.size ? new Variables(new Local(this.level, bound), this.surroundings) : this;
  }

  /** With variables that are worked out at their first use. `given` values take their place. */
  defining(
    definitions: Definitions,
    given: ReadonlyMap<string, Stored>,
    locals: readonly string[] = [],
    weak = false,
  ): Variables {
    if (definitions.size === 0 && locals.length === 0) return this;
    const values = new Map<string, Stored>(
      locals.filter((name) => !definitions.has(name)).map((name) => [name, undefined]),
    );
    for (const [name, value] of given) if (definitions.has(name) || values.has(name)) values.set(name, value);
    const workOut =
      (name: string, slot: Slot<Json>) =>
      (captures?: Captures): Json => {
        const variables = inner.through(captures);
        return variables.noteSecret(name, slot.fill(variables));
      };
    const lazy = new Map(Array.from(definitions, ([name, slot]) => [name, workOut(name, slot)]));
    const inner: Variables = new Variables(new Local(this.level, values, lazy, weak), this.surroundings);
    return inner;
  }
}
