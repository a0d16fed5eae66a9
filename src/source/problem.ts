import { LangError } from "../lang/error.js";
import type { Words } from "../lang/sentence.js";
import { type Place, placeWithin } from "./place.js";

/** Something wrong with what the user gave: where, why, and what to do. */
export interface Problem {
  readonly message: Words;
  readonly hint?: Words | undefined;
  readonly place?: Place | undefined;
}

/** Before the first request it means exit 2; in a step, that the step could not be carried out. */
export class ProblemError extends Error {
  constructor(readonly problems: readonly Problem[]) {
    super(problems.map(({ message }) => message).join("\n"));
  }
}

export function problem(place: Place | undefined, message: string, hint?: string): ProblemError {
  return new ProblemError([{ place, message, hint }]);
}

/** Gives a place to the faults of `work`. Their spans point into `text`, the value at that place. */
export function at<T>(place: Place | undefined, work: () => T, text?: string): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof ProblemError && place) {
      throw new ProblemError(error.problems.map((found) => ({ ...found, place: found.place ?? place })));
    }
    if (!(error instanceof LangError)) throw error;
    throw problem(
      place && text !== undefined ? placeWithin(place, text, error.span) : place,
      error.message,
      error.hint,
    );
  }
}

/** Gathers faults, so that all of them can be reported together. */
export class Problems {
  readonly errors: Problem[] = [];
  readonly warnings: Problem[] = [];

  add(place: Place | undefined, message: string, hint?: string): undefined {
    this.errors.push({ place, message, hint });
    return undefined;
  }

  warn(place: Place | undefined, message: string, hint?: string): void {
    this.warnings.push({ place, message, hint });
  }

  /** The result of `work`, or undefined after noting why there is none. */
  attempt<T>(place: Place | undefined, work: () => T, text?: string): T | undefined {
    try {
      return at(place, work, text);
    } catch (error) {
      return this.note(error);
    }
  }

  note(error: unknown): undefined {
    if (!(error instanceof ProblemError)) throw error;
    for (const found of error.problems) this.errors.push(found);
    return undefined;
  }

  /** Throws the errors so far, each once, in the order of their files and places. */
  throwIfAny(): void {
    if (this.errors.length === 0) return;
    const unique = new Map(
      this.errors.map((one) => [`${one.place?.file.path}:${one.place?.start}:${one.message}`, one]),
    );
    const files = [...new Set(this.errors.map(({ place }) => place?.file.path))];
    const rank = ({ place }: Problem): number => files.indexOf(place?.file.path) * 2 ** 32 + (place?.start ?? 0);
    throw new ProblemError([...unique.values()].sort((a, b) => rank(a) - rank(b)));
  }
}
