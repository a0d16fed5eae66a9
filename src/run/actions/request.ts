import { replacedNames, savedNames } from "../../checks/fields.js";
import { judgeComparison, judgeResponse, judgeStatus } from "../../checks/judge.js";
import type { Response } from "../../http/response.js";
import type { StepOf } from "../../plan/steps.js";
import { PENDING, type Stored } from "../../variables/stored.js";
import type { Context } from "../context.js";
import { applyJudge, forgetCaptures } from "../judging.js";
import { DRY_RUN, type Outcome, perform, recordSkip } from "../outcome.js";
import { buildRequest } from "../request/build.js";
import { HeldExchanges } from "../request/contract.js";
import { send } from "../request/send.js";
import { streaming } from "../request/stream.js";
import { retrying } from "../retry.js";

type Request = StepOf<"request">;

/** Sends the request, as often as `repeat` says, each time with its retries. */
export async function runRequest(step: Request, context: Context): Promise<void> {
  const count = context.fill(step.repeat);
  if (count === undefined) return sendUntilItPasses(step, context);
  if (count === 0) {
    recordSkip(step, context, { text: "repeat is 0", listed: true });
    forgetCaptures(step, context);
  }
  for (let counter = 1; counter <= count && !context.stopped; counter++) {
    const variables = context.variables.with(Object.entries({ counter, __internal_counter: counter }));
    await sendUntilItPasses(step, context.with({ variables }));
  }
}

function sendUntilItPasses(step: Request, context: Context): Promise<void> {
  const { variables } = context;
  const names = savedNames(step, variables);
  // A failed attempt unsets what it should have captured, and the next may need that to be sent at all.
  const before = step.retry
    ? replacedNames(step, variables).map((name): [string, Stored] => [name, variables.peek(name)])
    : [];
  const sendOnce = (attempt: Context): Promise<void> => {
    for (const [name, value] of before) variables.set(name, value);
    return perform(step, attempt, (outcome) => exchange(step, names, attempt, outcome));
  };
  return retrying(step.retry, context, sendOnce, { isOneStep: true });
}

async function exchange(step: Request, names: readonly string[], context: Context, outcome: Outcome): Promise<void> {
  const { variables, last } = context;
  const { options, auditor } = context.run;
  const { dry } = options;
  let hasCaptured = false;
  let sending: { readonly title: string; readonly logFile: string | undefined } | undefined;
  let held: HeldExchanges | undefined;
  if (last.response) auditor?.end(last.response);
  last.response = undefined;
  try {
    const building = dry ? context.with({ variables: variables.seen({ showsPending: true }) }) : context;
    const built = streaming(buildRequest(step.message, building), step.stream, building);
    const second = step.compare && streaming(buildRequest(step.compare.message, building), step.stream, building);
    refuseUnsetVariables(step, names, context);
    if (dry) {
      for (const one of [built, second])
        if (one) outcome.exchanges.push({ request: one.shown, redirects: [], startedAt: Date.now(), ms: 0 });
      outcome.skipped = DRY_RUN;
      return;
    }
    const save = step.saveBody && (await import("../request/save-body.js")).bodySaver(step.saveBody, names, context);
    const [lenient = false, shouldFail] = [context.fill(step.ignoreError), context.fill(step.shouldFail)];
    held = HeldExchanges.of(step, context);
    sending = { title: context.announce(step), logFile: context.fill(context.state.system.logFile) };
    const accepts = (response: Response): boolean =>
      lenient || judgeStatus(step, built, { ...context.evidence, response }).failures.length === 0;
    const response = await send(built, context, outcome, accepts, held?.legsOf(built));
    last.response = response;
    if (!shouldFail && !context.isUnaudited) auditor?.begin(response, step, built.shown, sending.title, context);
    if (context.fill(step.printResponse)) outcome.output.push({ response: response.reply });

    applyJudge((evidence) => judgeResponse(step, built, lenient, evidence), context, outcome);
    hasCaptured = true;
    if (save) outcome.guard(step.place, () => save(response.reply.bytes));
    try {
      const { compare } = step;
      const isAlike = ({ reply }: Response): boolean => reply.status === response.reply.status;
      const other = second && (await send(second, context, outcome, isAlike, held?.legsOf(second)));
      if (compare && other) applyJudge((evidence) => judgeComparison(compare, other, evidence), context, outcome);
    } catch (error) {
      outcome.noteError(error, step.place);
    }
    if (shouldFail) invert(step, outcome);
    else if (outcome.failures.length === 0)
      auditor?.onPass?.({ step, response, exchanges: outcome.exchanges, variables: variables.capturing().variables });
  } finally {
    // After `should_fail`, which speaks of the step's own checks: a broken contract neither meets it nor is excused.
    held?.settle(context, outcome);
    if (!hasCaptured)
      for (const name of dry ? names : replacedNames(step, variables)) variables.set(name, dry ? PENDING : undefined);
    if (last.response && outcome.failures.length > 0) auditor?.drop(last.response);
    // Only now is it known which values of the response were captured as secrets.
    if (sending)
      for (const exchange of outcome.exchanges)
        context.emit({ type: "exchange", file: context.file, ...sending, exchange });
  }
}

/** A check that could never be made is found before the request has any effect. */
function refuseUnsetVariables({ checksUse }: Request, captured: readonly string[], context: Context): void {
  const isSet = (name: string): boolean => captured.includes(name) || context.variables.has(name);
  for (const use of checksUse) {
    if (isSet(use.name) || isSet(use.root)) continue;
    const variables = context.variables.with(captured.map((name) => [name, PENDING]));
    variables.fillOrPend(use.slot);
  }
}

function invert(step: Request, outcome: Outcome): void {
  const errors = outcome.failures.filter(({ kind }) => kind === "error");
  const anyCheckFailed = errors.length < outcome.failures.length;
  outcome.failures = errors;
  if (anyCheckFailed || errors.length > 0) return;
  outcome.fail([step.shouldFail?.place], (place) => ({
    place,
    message: "A check of this step should fail, but all of them passed.",
  }));
}
