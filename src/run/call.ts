import { MAX_CALL_DEPTH } from "../lang/limits.js";
import { tooDeep } from "../plan/planner.js";
import { type Definitions, type Steps, stepsOf, type Workflow } from "../plan/steps.js";
import type { Stored } from "../variables/stored.js";
import type { Context } from "./context.js";
import { runLifecycle } from "./lifecycle.js";

/** Runs a batch or an included file, with the variables of `with` bound for this call. */
export async function call(callee: Steps | Workflow, bound: Definitions, context: Context): Promise<void> {
  if (context.callDepth >= MAX_CALL_DEPTH) {
    // Going on would try every other branch of the recursion too.
    context.progress.halted = true;
    throw tooDeep();
  }
  const values = new Map<string, Stored>(
    Array.from(bound, ([name, slot]) => [name, context.variables.fillOrPend(slot)]),
  );
  const inner = context.with({ variables: context.variables.with(values), callDepth: context.callDepth + 1 });
  if (!("path" in callee)) return inner.runSteps(callee);
  if (callee.disabled) return inner.skipSteps(stepsOf(callee), { text: `${callee.path} is disabled`, listed: true });
  const makeIn = async (where: Context): Promise<void> => {
    if (where.state.ranOnce.markOf(callee)) where.spared?.push({ context: where, makeIn });
    else await runLifecycle(callee, where, { given: new Map([...context.run.given, ...values]) });
  };
  await makeIn(inner);
}
