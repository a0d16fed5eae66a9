import { replacedNames } from "../checks/fields.js";
import type { Judge } from "../checks/judge.js";
import type { Response } from "../http/response.js";
import type { Step } from "../plan/steps.js";
import type { Captures } from "../variables/captures.js";
import type { Context } from "./context.js";
import type { Outcome } from "./outcome.js";

/** Judges the last response, and makes what comes of it the step's own. */
export function applyJudge(judge: Judge, context: Context, outcome: Outcome): void {
  const { failures, warnings, dumps, captures } = judge(context.evidence);
  const hasPassed = failures.length === 0;
  if (hasPassed) context.run.auditor?.rejudge(judge, context.evidence, captures);
  applyCaptures(captures, context, hasPassed ? context.last.response : undefined);
  outcome.failures = outcome.failures.concat(failures);
  outcome.warnings.push(...warnings);
  outcome.output.push(...dumps);
}

/** `source` is the response that they come from, if that has passed. */
export function applyCaptures(captures: Captures, { variables, attempt, run }: Context, source?: Response): void {
  variables.apply(captures);
  if (run.auditor) for (const change of captures.captured.values()) run.auditor.noteChange(change, source);
  for (const addition of captures.additions) run.appends.note(addition, variables, attempt);
}

/** A step that is skipped, or cannot start, leaves nothing of an earlier one to be mistaken for its own. */
export function forgetCaptures(step: Step, context: Context): void {
  if (step.kind === "request") context.last.response = undefined;
  if (step.kind !== "request" && step.kind !== "checks") return;
  for (const name of replacedNames(step, context.variables)) context.variables.set(name, undefined);
}
