import { setImmediate as nextTurn } from "node:timers/promises";
import type { Retry } from "../plan/steps.js";
import { Attempt } from "./attempt.js";
import { type Context, Progress } from "./context.js";
import { holding } from "./events.js";

/**
 * Runs `work` until it passes or the retries or the time are used up. Requests, sections and files all retry
 * through here. Only the last attempt's steps are reported; with `isOneStep`, that step takes the time of them all.
 */
export async function retrying(
  retry: Retry | undefined,
  context: Context,
  work: (context: Context) => Promise<void>,
  { isOneStep = false } = {},
): Promise<void> {
  if (!retry || context.run.options.dry) return work(context);
  const retries = context.fill(retry.retries) ?? Number.POSITIVE_INFINITY;
  const interval = context.fill(retry.interval) ?? 0;
  const [startedAt, started] = [Date.now(), performance.now()];
  const deadline = started + (context.fill(retry.deadline) ?? Number.POSITIVE_INFINITY);

  for (let attempts = 1; ; attempts++) {
    const held = holding(
      (event) => context.emit(event.type === "activity" ? { attempt: attempts, ...event } : event),
      context.run.keptOfAPass,
    );
    const progress = new Progress();
    const attempt = new Attempt(context.attempt);
    await work(context.with({ emit: held.emit, progress, attempt }));
    if (progress.failed && attempts <= retries && performance.now() + interval < deadline) {
      await Promise.allSettled([context.wait(interval), nextTurn()]);
      if (!context.signal.aborted) {
        attempt.outcome = "forgotten";
        continue;
      }
    }
    attempt.outcome = "kept";
    const timing = isOneStep && { startedAt, ms: performance.now() - started };
    held.release((event) =>
      event.type === "step"
        ? { ...event, step: { ...event.step, ...timing, attempts: Math.max(attempts, event.step.attempts) } }
        : event,
    );
    context.progress.merge(progress);
    return;
  }
}
