import { savedNames } from "../checks/fields.js";
import type { Judge } from "../checks/judge.js";
import type { Step } from "../plan/steps.js";
import type { Context } from "./context.js";
import type { Outcome } from "./outcome.js";

/** Judges the last response, and makes what comes of it the step's own. */
export function applyJudge(judge: Judge, context: Context, outcome: Outcome): void {
  const { failures, warnings, dumps, captures } = judge(context.evidence);
  context.variables.apply(captures);
  outcome.failures = outcome.failures.concat(failures);
  outcome.warnings.push(...warnings);
  outcome.output.push(...dumps);
}

/** A step that is skipped, or cannot start, leaves nothing of an earlier one to be mistaken for its own. */
export function forgetCaptures(step: Step, context: Context): void {
  if (step.kind === "request") context.last.response = undefined;
  if (step.kind !== "request" && step.kind !== "checks") return;
  for (const name of savedNames(step, context.variables)) context.variables.set(name, undefined);
}
