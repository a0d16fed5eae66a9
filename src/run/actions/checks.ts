import { savedNames } from "../../checks/fields.js";
import { judgeChecks } from "../../checks/judge.js";
import type { StepOf } from "../../plan/steps.js";
import { PENDING } from "../../variables/stored.js";
import type { Context } from "../context.js";
import { applyJudge } from "../judging.js";
import { DRY_RUN, perform } from "../outcome.js";

/** Captures from and checks the last response. */
export function runChecksStep(step: StepOf<"checks">, context: Context): Promise<void> {
  return perform(step, context, (outcome) => {
    if (!context.run.options.dry) return applyJudge((evidence) => judgeChecks(step, evidence), context, outcome);
    for (const name of savedNames(step, context.variables)) context.variables.set(name, PENDING);
    outcome.skipped = { ...DRY_RUN, listed: false };
  });
}
