import type { StepOf, Steps } from "../../plan/steps.js";
import { type Context, Progress, type SparedCall } from "../context.js";
import { holding } from "../events.js";
import { retrying } from "../retry.js";

/** Runs the nested steps under a heading, in order or at once. */
export function runSection(step: StepOf<"section">, context: Context): Promise<void> {
  return retrying(step.retry, context.under(context.titleOf(step)), (attempt) => {
    const variables = attempt.variables.defining(step.vars, context.run.given);
    const inner = attempt.with({
      variables,
      openapi: variables.fill(step.openapi) ?? context.openapi,
      isUnaudited: step.isUnaudited || context.isUnaudited,
    });
    return step.parallel ? runAtOnce(step.steps, inner) : inner.runSteps(step.steps);
  });
}

/** Each step has its own last response, and is reported in the order of the file. */
async function runAtOnce(steps: Steps, context: Context): Promise<void> {
  const spared: SparedCall[] = [];
  const branches = steps.map((step) => {
    const held = holding(context.emit, context.run.keptOfAPass);
    const branch = context.with({ emit: held.emit, last: { ...context.last }, progress: new Progress(), spared });
    return { held, branch, done: branch.runSteps([step]) };
  });
  const before = context.last.response;
  await Promise.all(branches.map(({ done }) => done));
  for (const { held, branch } of branches) {
    held.release();
    context.progress.merge(branch.progress);
    if (branch.last.response !== before) context.last.response = branch.last.response;
  }
  await makeUpFor(spared, context);
}

/** One branch may have counted on a `run-once` file that another ran in an attempt since forgotten. */
async function makeUpFor(spared: readonly SparedCall[], context: Context): Promise<void> {
  const { emit, progress, attempt } = context;
  for (const { context: caller, makeIn } of spared) {
    if (context.stopped || caller.attempt?.isForgotten) continue;
    await makeIn(caller.with({ emit, progress, attempt, spared: context.spared }));
  }
}
