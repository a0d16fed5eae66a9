import { stepsOf, type Workflow } from "../plan/steps.js";
import type { Stored } from "../variables/stored.js";
import { type Context, Progress } from "./context.js";
import type { SkipReason } from "./events.js";
import { retrying } from "./retry.js";

export const NOT_REACHED: SkipReason = { text: "not reached" };

/** A file that iterates a million times need not list them all as not reached. */
const MOST_SKIPPED_ITERATIONS = 100;

interface Extras {
  /** Values that take the place of the file's `vars`. */
  readonly given: ReadonlyMap<string, Stored>;
  /** Runs the files of a suite, or skips them if the context has stopped. */
  readonly members?: ((context: Context) => Promise<void>) | undefined;
}

/** Runs a file, given or included: each iteration with its retries, and each attempt from setup to cleanup. */
export async function runLifecycle(workflow: Workflow, context: Context, extras: Extras): Promise<void> {
  const { state } = context;
  if (workflow.system) state.configure(workflow.system);
  const mark = workflow.runOnce ? state.ranOnce.add(workflow, context.attempt) : undefined;
  const enter = (outer: Context, iteration: number, given = extras.given): Context => {
    const variables = outer.variables
      .seen(workflow.iterations ? { iteration } : {})
      .defining(workflow.defaults, new Map(), [], true)
      .defining(workflow.vars, given, workflow.locals);
    return outer.with({ variables });
  };
  const count = enter(context, 0).fill(workflow.iterations) ?? 1;

  let skipped = 0;
  for (let iteration = 0; iteration < count && skipped < MOST_SKIPPED_ITERATIONS; iteration++) {
    if (iteration > 0 && (context.stopped || context.progress.endsRun)) {
      context.skipSteps(stepsOf(workflow), NOT_REACHED);
      skipped++;
      continue;
    }
    const progress = new Progress();
    const fresh = enter(context, iteration);
    // Every attempt has the same parameters.
    const given = new Map([...fresh.variables.snapshot(workflow.parameters), ...extras.given]);
    await retrying(workflow.retry, fresh.with({ progress }), (attempt) => {
      const inner = enter(attempt.with({ variables: context.variables }), iteration, given);
      const name = workflow.name?.known ? undefined : workflow.name?.fill(inner.variables);
      const title = count > 1 ? [`Run ${iteration + 1} of ${count}`, name].filter(Boolean).join(": ") : name;
      return runOnce(workflow, inner.under(title), extras);
    });
    if (mark && progress.failed) mark.failed = true;
    const movesOn = context.policy === "next_file" && context.callDepth === 0;
    context.progress.merge(progress, progress.halted && !movesOn);
  }
}

async function runOnce({ setup, steps, cleanup }: Workflow, context: Context, { members }: Extras): Promise<void> {
  await context.with({ phase: "setup" }).runSteps(setup);
  await context.runSteps(steps);
  await members?.(context);

  const wentWrong = context.progress.failed || context.signal.aborted;
  // A cleanup tidies what it can: it runs after an interrupt, and on past its own failures.
  const tidying = context.with({ phase: "cleanup", progress: new Progress(), signal: context.run.lastResort });
  if (wentWrong) tidying.skipSteps(cleanup.onSuccess, { text: "something failed" });
  await tidying.runSteps(wentWrong ? cleanup.onFailure : cleanup.onSuccess);
  if (!wentWrong) tidying.skipSteps(cleanup.onFailure, { text: "nothing failed" });
  await tidying.runSteps(cleanup.always);
  context.progress.merge(tidying.progress, tidying.progress.endsRun);
}
