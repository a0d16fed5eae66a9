// A run that judged nothing has shown nothing to hold.
import type { RunProblem, StepReport, Summary } from "./results.js";

export const MOST_SKIP_REASONS = 5;
const PREPARING = new Set(["set", "copy", "dump", "sleep"]);

export function doesWork({ status, action }: Pick<StepReport, "status" | "action">): boolean {
  return status !== "skipped" && !PREPARING.has(action);
}

export interface Activity {
  readonly summary: Summary;
  /** Whether a loop had no items, and all else only prepared for it. */
  readonly loopedOverNothing: boolean;
  readonly skipReasons: Iterable<string>;
}

export function idleProblem({ summary, loopedOverNothing, skipReasons }: Activity): RunProblem | undefined {
  if (summary.failed + summary.errors > 0) return undefined;
  const idle = loopedOverNothing ? "empty-list" : "no-step";
  if (summary.passed > 0) {
    if (!loopedOverNothing) return undefined;
    const hint = "Give it an item, or check with a test that it is empty.";
    return { message: "Nothing was sent or checked: the list of an each is empty.", hint, idle };
  }
  const why = summary.skipped
    ? `every step was skipped (${[...skipReasons].join("; ")})`
    : "no step was reached, as when a loop has no items";
  return {
    message: `Nothing passed or failed: ${why}.`,
    hint: "A run must carry out at least one step to pass.",
    idle,
  };
}
