import type { StepOf } from "../../plan/steps.js";
import { PENDING, type Stored } from "../../variables/stored.js";
import type { Context } from "../context.js";

/** Runs the nested steps once for each item, with the item bound to `step.as`. */
export async function runEach(step: StepOf<"each">, context: Context): Promise<void> {
  const name = step.as.fill(context.variables);
  const items: readonly Stored[] = context.fill(step.items) ?? [PENDING];
  const inner = context.under(context.titleOf(step));
  if (items.length === 0) inner.skipSteps(step.steps, { text: "the list is empty", listed: true, isEmptyList: true });
  for (const item of items) {
    if (inner.stopped) break;
    await inner.with({ variables: inner.variables.with([[name, item]]) }).runSteps(step.steps);
  }
}
