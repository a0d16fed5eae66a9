import { refuseDeepNesting } from "../../lang/json.js";
import { isList } from "../../lang/value.js";
import type { StepOf } from "../../plan/steps.js";
import { PENDING, type Stored } from "../../variables/stored.js";
import type { Context } from "../context.js";
import { applyCaptures } from "../judging.js";
import { perform } from "../outcome.js";

/** Sets a variable. If its value cannot be worked out it is unset, so that no later step uses the old one. */
export function runSet(step: StepOf<"set">, context: Context): Promise<void> {
  const { variables } = context;
  return perform(step, context, () => {
    const name = step.name.fill(variables);
    if (step.append) return append(name, step, context);
    let value: Stored;
    try {
      const filled = variables.seen({ startsAtZero: name }).fillOrPend(step.value);
      if (filled !== PENDING) refuseDeepNesting(filled);
      value = filled;
    } finally {
      variables.set(name, value, step.secret);
    }
  });
}

/** A value that cannot be worked out leaves the list as it was. */
function append(name: string, step: StepOf<"set">, context: Context): void {
  const value = context.variables.fillOrPend(step.value);
  if (value !== PENDING) refuseDeepNesting(isList(value) ? value : [value]);
  const { variables, captures } = context.variables.capturing();
  variables.append(name, value, step.secret);
  applyCaptures(captures, context);
}
