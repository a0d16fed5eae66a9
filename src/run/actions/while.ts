import { holds } from "../../checks/conditions.js";
import type { StepOf } from "../../plan/steps.js";
import { problem } from "../../source/problem.js";
import type { Context } from "../context.js";
import { recordError } from "../outcome.js";

const DEFAULT_MAX_ROUNDS = 1000;

/** Runs the nested steps for as long as the condition holds. A dry run that cannot tell shows one round. */
export async function runWhile(step: StepOf<"while">, context: Context): Promise<void> {
  const max = context.fill(step.max) ?? DEFAULT_MAX_ROUNDS;
  let verdict = holds(step.guard, context.evidence, context.run.options.dry);
  const inner = context.under(context.titleOf(step));
  if (verdict === false) inner.skipSteps(step.steps, { text: "the condition does not hold" });
  if (verdict === undefined) await inner.runSteps(step.steps);
  try {
    for (let rounds = 0; verdict; rounds++) {
      if (rounds === max) {
        const hint = 'Check that the loop changes what its condition reads, or raise "max".';
        throw problem(
          step.guard.field.place,
          `The condition still holds after ${max} rounds, which is the loop's max.`,
          hint,
        );
      }
      await inner.runSteps(step.steps);
      verdict = !inner.stopped && holds(step.guard, context.evidence, context.run.options.dry);
    }
  } catch (error) {
    recordError(step, context, error);
  }
}
