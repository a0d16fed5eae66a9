import { lookUp, unsetError } from "../../lang/template/scope.js";
import type { StepOf } from "../../plan/steps.js";
import { at } from "../../source/problem.js";
import { PENDING } from "../../variables/stored.js";
import type { Context } from "../context.js";
import { perform } from "../outcome.js";

/** Copies a variable, or a part of one, with its type. */
export function runCopy(step: StepOf<"copy">, context: Context): Promise<void> {
  const { variables } = context;
  return perform(step, context, () => {
    const [from, to] = [step.from.fill(variables), step.to.fill(variables)];
    at(step.from.place, () => {
      const reference = variables.referenceTo(from);
      const value = variables.peek(reference.root) === PENDING ? PENDING : lookUp(reference, variables);
      const error = value === undefined && unsetError(reference, variables);
      variables.set(to, value, context.run.secrets.isSecretVariable(from));
      if (error) throw error;
    });
  });
}
