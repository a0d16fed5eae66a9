import { Random } from "../lang/generate/random.js";
import type { FilledPath } from "../lang/path/ignore.js";
import type { Scope } from "../lang/template/scope.js";
import type { Json } from "../lang/value.js";
import type { Place } from "../source/place.js";

/** What a running step offers to the values in it. */
export interface Bindings extends Scope {
  /** Which run of its file this is, from 0. */
  readonly iteration: number;
  readonly random: Random;
  readonly environment: Readonly<Record<string, string | undefined>>;
  markSecret(value: Json): void;
}

/** A compiled value of a file. If it holds placeholders, it is worked out when its step runs. */
export interface Slot<T> {
  readonly place: Place;
  /** Present if the value is the same in every run. */
  readonly known?: { readonly value: T };
  /** Throws a ProblemError that points into the file. */
  fill(bindings: Bindings): T;
}

export interface PathSlot extends Slot<FilledPath> {
  readonly text: string;
}

/** A variable that a slot cannot do without. */
export interface Use {
  readonly name: string;
  readonly root: string;
  readonly slot: Slot<unknown>;
}

export function fixed<T>(place: Place, value: T): Slot<T> {
  return { place, known: { value }, fill: () => value };
}

/** For working out, while a file is checked, what depends on no variable. */
export function emptyBindings(): Bindings {
  let random: Random | undefined;
  return {
    get: () => undefined,
    names: () => [],
    iteration: 0,
    get random() {
      random ??= new Random("");
      return random;
    },
    environment: {},
    markSecret: () => {},
  };
}
