import type { Json } from "../lang/value.js";
import type { Captures } from "./captures.js";
import type { Level } from "./store.js";
import { type Stored, settled } from "./stored.js";

/** Variables that belong to a file, a section, a call or a loop. */
export class Local implements Level {
  private readonly underWay = new Set<string>();

  /** A `weak` level only supplies what the outer ones lack, and takes no changes. */
  constructor(
    private readonly outer: Level,
    private readonly values: Map<string, Stored>,
    private readonly definitions?: ReadonlyMap<string, (captures?: Captures) => Json>,
    private readonly weak = false,
  ) {}

  private owns(name: string): boolean {
    // While a variable is worked out, its own name means the one that it hides.
    const isDefined = this.definitions?.has(name) === true && !this.underWay.has(name);
    return (isDefined || this.values.has(name)) && !(this.weak && this.outer.has(name));
  }

  get(name: string, captures?: Captures): Json | undefined {
    if (!this.owns(name)) return this.outer.get(name, captures);
    const known = captures?.workedOut.find((change) => change.holder === this.values && change.name === name);
    if (known) return settled(known.value);
    if (this.values.has(name)) return settled(this.values.get(name));
    this.underWay.add(name);
    try {
      const value = this.definitions?.get(name)?.(captures);
      if (captures) captures.workedOut.push({ holder: this.values, name, value });
      else this.values.set(name, value);
      return value;
    } finally {
      this.underWay.delete(name);
    }
  }

  holderOf(name: string): Level {
    return !this.weak && this.owns(name) ? this : this.outer.holderOf(name);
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
