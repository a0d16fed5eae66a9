import { setImmediate as nextTurn } from "node:timers/promises";
import { nestedSteps, type Step, type StepOf, type Steps, stepsOf, type Workflow } from "../plan/steps.js";
import { runBatchExec, runBatchSet } from "./actions/batch.js";
import { runChecksStep } from "./actions/checks.js";
import { runCopy } from "./actions/copy.js";
import { runDump } from "./actions/dump.js";
import { runEach } from "./actions/each.js";
import { runIf } from "./actions/if.js";
import { runInclude } from "./actions/include.js";
import { runRequest } from "./actions/request.js";
import { runSection } from "./actions/section.js";
import { runSet } from "./actions/set.js";
import { runSleep } from "./actions/sleep.js";
import { runTodo } from "./actions/todo.js";
import { runWhile } from "./actions/while.js";
import type { Context } from "./context.js";
import type { SkipReason } from "./events.js";
import { forgetCaptures } from "./judging.js";
import { NOT_REACHED } from "./lifecycle.js";
import { recordError, recordSkip } from "./outcome.js";
import { pauseBefore } from "./pause.js";

type Actions = { readonly [Kind in Step["kind"]]: (step: StepOf<Kind>, context: Context) => Promise<void> | void };

const ACTIONS: Actions = {
  request: runRequest,
  checks: runChecksStep,
  set: runSet,
  copy: runCopy,
  dump: runDump,
  section: runSection,
  include: runInclude,
  batch_set: runBatchSet,
  batch_exec: runBatchExec,
  if: runIf,
  each: runEach,
  while: runWhile,
  sleep: runSleep,
  code: async (step, context) => (await import("./actions/code.js")).runCode(step, context),
  shell: async (step, context) => (await import("./actions/shell.js")).runShell(step, context),
  todo: runTodo,
  rem: (step, context) => (step.isHeading ? context.heading(context.titleOf(step) ?? "") : undefined),
};

/** Steps that never wait would keep Ctrl-C from being heard, so the loop makes way this often. */
const LISTS_BETWEEN_TURNS = 200;

function dispatch<Kind extends Step["kind"]>(kind: Kind, step: StepOf<Kind>, context: Context): Promise<void> | void {
  return ACTIONS[kind](step, context);
}

export class Interpreter {
  private lists = 0;
  private readonly warnedOf = new Set<string>();

  readonly runSteps = async (steps: Steps, context: Context): Promise<void> => {
    if (++this.lists % LISTS_BETWEEN_TURNS === 0) await nextTurn();
    for (const step of steps) {
      try {
        if (context.run.pause && !context.stopped && !context.fill(step.skip)) await pauseBefore(step, context);
        if (context.stopped) skipStep(step, NOT_REACHED, context);
        else if (context.fill(step.skip)) {
          skipStep(step, { text: "skip is true", listed: true }, context);
          forgetCaptures(step, context);
        } else {
          this.warnOfLookalikes(step, context);
          await dispatch(step.kind, step, context);
        }
      } catch (error) {
        recordError(step, context, error);
        forgetCaptures(step, context);
        skipSteps(nestedSteps(step), NOT_REACHED, context);
      }
    }
  };

  /** Once for each text, however often its step runs. */
  private warnOfLookalikes({ lookalikes }: Step, { variables, emit }: Context): void {
    for (const { place, name } of lookalikes) {
      const key = `${place.file.path}:${place.start}:${name}`;
      const [root = name] = name.split(".");
      if (this.warnedOf.has(key) || !(variables.has(name) || variables.has(root))) continue;
      this.warnedOf.add(key);
      const message = `{{${name}}} is no placeholder, and stays as it is written.`;
      emit({ type: "warning", problem: { place, message, hint: `For the variable's value, write %(${name})s.` } });
    }
  }
}

export function skipSteps(steps: Steps, reason: SkipReason, context: Context): void {
  for (const step of steps) skipStep(step, reason, context);
}

/** Reports every step that this one would have run. `called` keeps a recursive batch from being listed for ever. */
function skipStep(step: Step, reason: SkipReason, context: Context, called = new Set<Steps | Workflow>()): void {
  if (step.kind === "rem" || step.kind === "batch_set" || (step.kind === "include" && !step.exec)) return;
  const callee =
    step.kind === "include"
      ? step.file.known?.value
      : step.kind === "batch_exec"
        ? context.state.batches.get(step.name.known?.value.toLowerCase() ?? "")
        : "steps" in step && nestedSteps(step);
  if (!callee) {
    recordSkip(step, context, reason);
    return;
  }
  if (called.has(callee)) return;
  called.add(callee);
  const title = context.titleOf(step);
  const inner =
    title === undefined
      ? context
      : reason.listed
        ? context.under(title)
        : context.with({ within: [...context.within, title] });
  for (const nested of "path" in callee ? stepsOf(callee) : callee) skipStep(nested, reason, inner, called);
}
