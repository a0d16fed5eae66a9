import type { Random } from "../lang/generate/random.js";
import type { Json } from "../lang/value.js";
import type { Stored } from "./stored.js";

interface Holder {
  set(name: string, value: Stored): void;
}

export interface Change {
  /** Where the variable lives. The same name may mean another variable elsewhere. */
  readonly holder: Holder;
  readonly name: string;
  readonly value: Stored;
}

/** A list variable before and after items were appended to it. */
export interface Addition {
  readonly name: string;
  readonly before: readonly Json[] | undefined;
  readonly after: readonly Json[];
}

/** What judging would do to the variables. Nothing happens to them until `Variables.apply` is given this. */
export class Captures {
  readonly captured = new Map<string, Change>();
  readonly additions: Addition[] = [];
  /** The variables that were worked out at their first use. */
  readonly workedOut: Change[] = [];
  /** Each makes a secret known. */
  readonly secretNotes: (() => void)[] = [];

  /** `random` is a copy of the file's stream. */
  constructor(readonly random: Random) {}

  /** Starts from what an earlier judgement would have left. */
  after({ captured, workedOut }: Captures): this {
    for (const [name, change] of captured) this.captured.set(name, change);
    this.workedOut.push(...workedOut);
    return this;
  }

  forget(holder: Holder, name: string): void {
    if (this.captured.get(name)?.holder === holder) this.captured.delete(name);
    const index = this.workedOut.findIndex((change) => change.name === name);
    if (index >= 0) this.workedOut.splice(index, 1);
  }

  /** Gives a function that forgets the variables that are worked out from now on. */
  mark(): () => void {
    const { length } = this.workedOut;
    return () => void this.workedOut.splice(length);
  }
}
