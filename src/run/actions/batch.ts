import { didYouMean } from "../../lang/wording.js";
import type { StepOf } from "../../plan/steps.js";
import { problem } from "../../source/problem.js";
import { call } from "../call.js";
import type { Context } from "../context.js";

/** Keeps the nested steps under a name, without running them. */
export function runBatchSet(step: StepOf<"batch_set">, { state, variables }: Context): void {
  state.batches.set(step.name.fill(variables).toLowerCase(), step.steps);
}

export function runBatchExec(step: StepOf<"batch_exec">, context: Context): Promise<void> {
  const { batches } = context.state;
  const name = step.name.fill(context.variables);
  const batch = batches.get(name.toLowerCase());
  if (!batch) throw problem(step.name.place, `No batch "${name}" has been defined.`, didYouMean(name, batches.keys()));
  return call(batch, step.with, context.under(context.titleOf(step)));
}
