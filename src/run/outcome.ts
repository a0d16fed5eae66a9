import { secretsOfExchange } from "../checks/exposure.js";
import { Findings } from "../checks/findings.js";
import { Pending } from "../lang/template/scope.js";
import type { Step } from "../plan/steps.js";
import type { Place } from "../source/place.js";
import { type Context, Interrupted } from "./context.js";
import type { Exchange, Output, SkipReason, Status, StepResult } from "./events.js";

export const DRY_RUN: SkipReason = { text: "dry run", listed: true };

/** What one attempt at a step has found so far. */
export class Outcome extends Findings {
  readonly exchanges: Exchange[] = [];
  readonly output: Output[] = [];
  skipped: SkipReason | undefined;

  get status(): Status {
    if (this.failures.length === 0) return this.skipped ? "skipped" : "passed";
    return this.failures.some(({ kind }) => kind === "check") ? "failed" : "error";
  }

  override noteError(error: unknown, place: Place): void {
    if (error instanceof Pending) this.skipped = DRY_RUN;
    else if (error instanceof Interrupted) this.failures.push({ kind: "error", place, message: "Interrupted." });
    else super.noteError(error, place);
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
