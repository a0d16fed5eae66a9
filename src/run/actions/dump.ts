import { lookUp } from "../../lang/template/scope.js";
import type { StepOf } from "../../plan/steps.js";
import { PENDING } from "../../variables/stored.js";
import type { Context } from "../context.js";
import { perform } from "../outcome.js";

/** Prints the named variables, or all but those of the process environment. */
export function runDump(step: StepOf<"dump">, context: Context): Promise<void> {
  const { variables, state, run } = context;
  return perform(step, context, ({ output }) => {
    const names =
      context.fill(step.names) ?? [...variables.names()].filter((name) => !state.store.isFromEnvironment(name));
    const logOnly = context.fill(step.print) === false;
    for (const name of names) {
      const reference = variables.referenceTo(name);
      const whole = variables.glance(reference.root);
      const value = whole === PENDING ? `%(${name})s` : step.names ? lookUp(reference, variables) : whole;
      output.push({ name, value, logOnly, secret: run.secrets.isSecretVariable(reference.root) });
    }
  });
}
