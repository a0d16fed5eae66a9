import { holds } from "../../checks/conditions.js";
import type { StepOf } from "../../plan/steps.js";
import type { Context } from "../context.js";

/** Runs one branch and skips the other. A dry run that cannot tell shows both. */
export async function runIf(step: StepOf<"if">, context: Context): Promise<void> {
  const verdict = holds(step.guard, context.evidence, context.run.options.dry);
  const inner = context.under(context.titleOf(step));
  if (verdict === false) inner.skipSteps(step.steps, { text: "the condition does not hold" });
  else await inner.runSteps(step.steps);
  if (verdict === true) inner.skipSteps(step.otherwise, { text: "the condition holds" });
  else await inner.runSteps(step.otherwise);
}
