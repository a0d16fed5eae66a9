import type { StepOf } from "../../plan/steps.js";
import type { Context } from "../context.js";
import { perform } from "../outcome.js";

export function runSleep(step: StepOf<"sleep">, context: Context): Promise<void> {
  return perform(step, context, () => {
    context.announce(step);
    return context.wait(step.ms.fill(context.variables));
  });
}
