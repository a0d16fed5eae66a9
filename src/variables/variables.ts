import type { Random } from "../lang/generate/random.js";
import { Pending } from "../lang/template/scope.js";
import type { Json } from "../lang/value.js";
import type { Bindings, Slot } from "../plan/slot.js";
import type { Definitions } from "../plan/steps.js";
import type { Secrets } from "../secrets/secrets.js";
import { ProblemError } from "../source/problem.js";
import { BUILT_INS } from "./built-ins.js";
import { type Level, PENDING, type Stored, settled } from "./store.js";

interface Surroundings {
  readonly iteration: number;
  readonly random: Random;
  readonly environment: Bindings["environment"];
  readonly secrets: Secrets;
  readonly showsPending?: boolean;
  readonly startsAtZero?: string;
}

/** Variables that belong to a file, a section, a call or a loop. */
class Local implements Level {
  private readonly underWay = new Set<string>();

  /** A `weak` level only supplies what the outer ones lack, and takes no changes. */
  constructor(
    private readonly outer: Level,
    private readonly values: Map<string, Stored>,
    private readonly definitions?: ReadonlyMap<string, () => Json>,
    private readonly weak = false,
  ) {}

  private owns(name: string): boolean {
    // While a variable is worked out, its own name means the one that it hides.
    const isDefined = this.definitions?.has(name) === true && !this.underWay.has(name);
    return (isDefined || this.values.has(name)) && !(this.weak && this.outer.has(name));
  }

  get(name: string): Json | undefined {
    if (!this.owns(name)) return this.outer.get(name);
    if (!this.values.has(name)) {
      this.underWay.add(name);
      try {
        this.values.set(name, this.definitions?.get(name)?.());
      } finally {
        this.underWay.delete(name);
      }
    }
    return settled(this.values.get(name));
  }

  has(name: string): boolean {
    return this.owns(name) ? !this.values.has(name) || this.values.get(name) !== undefined : this.outer.has(name);
  }

  set(name: string, value: Stored): void {
    // A default must not come back as a stale value after a capture has failed.
    if (this.weak ? value === undefined && this.definitions?.has(name) : this.owns(name)) this.values.set(name, value);
    if (this.weak || !this.owns(name)) this.outer.set(name, value);
  }

  names(): string[] {
    const names = new Set([...this.outer.names(), ...this.values.keys(), ...(this.definitions?.keys() ?? [])]);
    return [...names].filter((name) => this.has(name));
  }

  wasUnset(name: string): boolean {
    return !this.owns(name) && this.outer.wasUnset(name);
  }

  mark(): () => void {
    const [known, forgetOuter] = [new Set(this.values.keys()), this.outer.mark()];
    return () => {
      for (const name of this.values.keys()) if (!known.has(name)) this.values.delete(name);
      forgetOuter();
    };
  }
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

  get(name: string): Json | undefined {
    const value = this.level.get(name);
    return value === undefined ? BUILT_INS.get(name)?.(this.random) : value;
  }

  /** Like `get`, but a variable that cannot be worked out yet counts as unset. */
  peek(name: string): Stored {
    try {
      return this.level.get(name);
    } catch (error) {
      if (error instanceof Pending) return PENDING;
      if (error instanceof ProblemError) return undefined;
      throw error;
    }
  }

  /** Like `peek`, but not a first use: the variable is worked out again later, unless that drew a random value. */
  glance(name: string): Stored {
    const [forget, { draws }] = [this.level.mark(), this.random];
    const value = this.peek(name);
    if (this.random.draws === draws) forget();
    return value;
  }

  wasUnset(name: string): boolean {
    return this.level.wasUnset(name);
  }

  has(name: string): boolean {
    return this.level.has(name) || BUILT_INS.has(name);
  }

  names(): Iterable<string> {
    return this.level.names();
  }

  /** Undefined unsets. */
  set(name: string, value: Stored, secret = false): void {
    this.noteSecret(name, value, secret);
    this.level.set(name, value);
  }

  markSecret(value: Json): void {
    this.surroundings.secrets.add(value);
  }

  private noteSecret<T extends Stored>(name: string, value: T, secret = false): T {
    if (value !== undefined && value !== PENDING) this.surroundings.secrets.addVariable(name, value, secret);
    return value;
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
    const lazy = new Map(
      Array.from(definitions, ([name, slot]) => [name, (): Json => this.noteSecret(name, slot.fill(inner))]),
    );
    const inner: Variables = new Variables(new Local(this.level, values, lazy, weak), this.surroundings);
    return inner;
  }
}
