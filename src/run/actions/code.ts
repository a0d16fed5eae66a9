import { parseJson, toJson, withoutSpellings } from "../../lang/json.js";
import { isList, isObject, own } from "../../lang/value.js";
import type { StepOf } from "../../plan/steps.js";
import { problem } from "../../source/problem.js";
import type { Context } from "../context.js";
import { DRY_RUN, perform } from "../outcome.js";
import { HOSTS } from "../programs/code-hosts.js";
import { describeStatus } from "../programs/processes.js";

/** Runs a program in a process of its own, with the variables, and takes back those that it changed. */
export function runCode(step: StepOf<"code">, context: Context): Promise<void> {
  const { variables, run, state } = context;
  return perform(step, context, async (outcome) => {
    if (run.options.dry) {
      outcome.skipped = DRY_RUN;
      state.store.expectAnything();
      return;
    }
    const code = step.code.fill(variables);
    const vars = Object.fromEntries(variables.snapshot([...state.store.aliasNames(), ...variables.names()]));
    // Python would read 2.0 as a float, and writes 6 / 2 as 3.0, which is no id.
    const input = toJson({ code, vars: withoutSpellings(vars) });
    const child = run.processes.start({ ...HOSTS[step.language], input });
    context.announce(step);
    const status = await child.until(
      child.exited,
      context.fill(step.timeout) ?? run.options.timeout,
      context.signal,
      "the code to end",
    );
    if (child.output.trim()) outcome.output.push({ text: child.output.trimEnd() });

    const answer = withoutSpellings(parseJson(child.answer) ?? null);
    const [error, changed, removed] = ["error", "changed", "removed"].map((key) => own(answer, key));
    if (error !== undefined) throw problem(step.code.place, `The code failed: ${error}`);
    if (status !== 0) throw problem(step.code.place, `The code ended with ${describeStatus(status)}.`);
    for (const [name, value] of Object.entries(isObject(changed) ? changed : {})) variables.set(name, value);
    for (const name of isList(removed) ? removed : []) variables.set(String(name), undefined);
  });
}
