import { codeOf, LangError, messageOf } from "../lang/error.js";
import type { Quote, Wanted } from "../lang/sentence.js";
import type { Place } from "../source/place.js";
import { type Problem, ProblemError } from "../source/problem.js";

export interface Failure extends Problem {
  /** A check did not hold, or the step could not be carried out. */
  readonly kind: "check" | "error";
  readonly expected?: Wanted | undefined;
  readonly actual?: Quote | undefined;
}

/** A check that goes wrong in a million items is reported for the first few. */
const MOST_FAILURES_OF_A_CHECK = 50;

/** What has gone wrong so far. */
export class Findings {
  failures: Failure[] = [];
  readonly warnings: Problem[] = [];

  /** Notes the ways in which one check did not hold. */
  fail<T>(found: readonly T[], failureOf: (one: T) => Omit<Failure, "kind">): void {
    const shown = found
      .slice(0, MOST_FAILURES_OF_A_CHECK)
      .map((one): Failure => ({ ...failureOf(one), kind: "check" }));
    this.failures.push(...shown);
    const more = found.length - shown.length;
    if (more > 0) this.failures.push({ kind: "check", place: shown[0]?.place, message: `${more} more places differ.` });
  }

  /** Notes why something could not be carried out. Any other error is a fault of restest's own. */
  noteError(error: unknown, place: Place): void {
    if (error instanceof LangError)
      this.failures.push({ kind: "error", place, message: error.message, hint: error.hint });
    else if (error instanceof RangeError || codeOf(error) === "ERR_STRING_TOO_LONG") {
      this.failures.push({
        kind: "error",
        place,
        message: `A value here is past the limit of what Node can hold or search: ${messageOf(error)}.`,
      });
    } else if (!(error instanceof ProblemError)) throw error;
    else
      for (const found of error.problems) this.failures.push({ ...found, kind: "error", place: found.place ?? place });
  }

  /** Carries out one check, so that an error in it does not keep the others from being evaluated. */
  guard(place: Place, check: () => void): void {
    try {
      check();
    } catch (error) {
      this.noteError(error, place);
    }
  }
}
