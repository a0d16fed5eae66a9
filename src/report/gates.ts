// The one table of gates: flags that fail a run whose steps may all have passed.
import type { RunOptions } from "../options/run-options.js";
import type { GateReport, Measures, Share } from "./results.js";

export interface Gate {
  readonly option: keyof RunOptions & `min${string}`;
  readonly flag: string;
  /** What the headline calls it. */
  readonly subject: string;
  /** Follows "3 of 4". */
  readonly counted: string;
  readonly hint: string;
  /** In its place, if there was nothing to count. */
  readonly hintIfNone: string;
  /** The flag without which nothing is measured. */
  readonly needs: string;
  /** Undefined if it was not measured. */
  share(measures: Measures): Share | undefined;
}

export const GATES: readonly Gate[] = [
  {
    option: "minCoverage",
    flag: "--min-coverage",
    subject: "Coverage",
    counted: "operations were called",
    hint: "Add steps for the operations that were never called.",
    hintIfNone: "Give --openapi a document that describes operations.",
    needs: "--openapi",
    share: ({ coverage }) => coverage?.operations,
  },
  {
    option: "minScore",
    flag: "--min-score",
    subject: "Audit",
    counted: "faults would be caught",
    hint: "Add the checks that the audit names.",
    hintIfNone: 'Give it something to audit: a request that passes, and that "audit" does not leave out.',
    needs: "--audit",
    share: ({ audit }) => audit && { covered: audit.caught, total: audit.total },
  },
];

/** A share of nothing has shown nothing, and so is 0. */
export function percentOf({ covered, total }: Share): number {
  return total === 0 ? 0 : (100 * covered) / total;
}

/** The gates that the options ask for; undefined if there are none. */
export function judgeGates(options: RunOptions, measures: Measures): GateReport[] | undefined {
  const judged = GATES.flatMap(({ option, flag, subject, counted, hint, hintIfNone, share }) => {
    const [minimum, measured] = [options[option], share(measures)];
    if (minimum === undefined || !measured) return [];
    const percent = percentOf(measured);
    const passed = percent >= minimum;
    // Rounded down, so that a miss never reads as the minimum.
    const figure = `${measured.covered} of ${measured.total} ${counted} (${Math.floor(percent * 10) / 10}%)`;
    const remedy = measured.total === 0 ? hintIfNone : hint;
    const advice = options.shard ? `A shard runs only a part: give ${flag} to restest merge instead.` : remedy;
    const message = `${figure}, ${passed ? "and" : "but"} ${flag} asks for ${minimum}%.`;
    return { flag, subject, minimum, passed, message, hint: passed ? undefined : advice };
  });
  return judged.length > 0 ? judged : undefined;
}
