import { secretsOfExchange } from "../checks/exposure.js";
import { codeOf, LangError, messageOf } from "../lang/error.js";
import { Pending } from "../lang/template/scope.js";
import type { Step } from "../plan/steps.js";
import type { Place } from "../source/place.js";
import { type Problem, ProblemError } from "../source/problem.js";
import { type Context, Interrupted } from "./context.js";
import type { Exchange, Failure, Output, SkipReason, Status, StepResult } from "./events.js";

export const DRY_RUN: SkipReason = { text: "dry run", listed: true };

/** A check that goes wrong in a million items is reported for the first few. */
const MOST_FAILURES_OF_A_CHECK = 50;

/** What one attempt at a step has found so far. */
export class Outcome {
  failures: Failure[] = [];
  readonly warnings: Problem[] = [];
  readonly exchanges: Exchange[] = [];
  readonly output: Output[] = [];
  skipped: SkipReason | undefined;

  get status(): Status {
    if (this.failures.length === 0) return this.skipped ? "skipped" : "passed";
    return this.failures.some(({ kind }) => kind === "check") ? "failed" : "error";
  }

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
    if (error instanceof Pending) this.skipped = DRY_RUN;
    else if (error instanceof Interrupted) this.failures.push({ kind: "error", place, message: "Interrupted." });
    else if (error instanceof LangError)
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

type Subject = Pick<Step, "kind" | "place" | "label" | "title">;

function resultOf(step: Subject, context: Context, outcome: Outcome, startedAt = Date.now(), ms = 0): StepResult {
  const { file, within } = context;
  const { status, skipped, failures, warnings, exchanges, output } = outcome;
  const title = step.title?.fill(context.variables);
  const { kind: action, label, place } = step;
  const { response } = context.last;
  const secrets = response && failures.length + warnings.length + output.length > 0 ? secretsOfExchange(response) : [];
  return {
    file,
    action,
    title,
    label,
    within,
    place,
    status,
    skipped,
    failures,
    warnings,
    exchanges,
    output: output.map((one) => ({ ...one, secrets })),
    secrets,
    attempts: 1,
    startedAt,
    ms,
  };
}

/** Runs a step that has no nested ones, and records its verdict. */
export async function perform(
  step: Step,
  context: Context,
  work: (outcome: Outcome) => Promise<void> | void,
): Promise<void> {
  const outcome = new Outcome();
  const [startedAt, started] = [Date.now(), performance.now()];
  try {
    await work(outcome);
  } catch (error) {
    outcome.noteError(error, step.place);
  }
  context.record(resultOf(step, context, outcome, startedAt, performance.now() - started));
}

export function recordError(step: Subject, context: Context, error: unknown): void {
  const outcome = new Outcome();
  outcome.noteError(error, step.place);
  context.record(resultOf(step, context, outcome));
}

export function recordSkip(step: Subject, context: Context, reason: SkipReason): void {
  const outcome = new Outcome();
  outcome.skipped = reason;
  context.record(resultOf(step, context, outcome));
}
