import { setImmediate as nextTurn } from "node:timers/promises";
import type { Retry } from "../plan/steps.js";
import { Attempt } from "./attempt.js";
import { type Context, Progress } from "./context.js";
import { type Emit, holding } from "./events.js";
import { RetryAfter } from "./retry-after.js";

const PROMPT_ATTEMPTS = 10;
/** A pause ends this much before the deadline, so that one more attempt can start. */
const LAST_MARGIN_MS = 5;
const LONGEST_RETRY_AFTER_MS = 60_000;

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
  const interval = context.fill(retry.interval);
  const [startedAt, started] = [Date.now(), performance.now()];
  const deadline = started + (context.fill(retry.deadline) ?? Number.POSITIVE_INFINITY);

  for (let attempts = 1; ; attempts++) {
    const held = holding(
      (event) => context.emit(event.type === "activity" ? { attempt: attempts, ...event } : event),
      context.run.keptOfAPass,
    );
    const retryAfter = new RetryAfter();
    const emit: Emit = (event) => {
      if (event.type === "step") retryAfter.note(event.step);
      held.emit(event);
    };
    const progress = new Progress();
    const attempt = new Attempt(context.attempt);
    await work(context.with({ emit, progress, attempt }));
    const now = performance.now();
    const left = deadline - now;
    if (progress.failed && attempts <= retries && (interval ?? 0) < left) {
      const own = interval ?? (retry.deadline ? Math.min(backOff(attempts, now - started), left - LAST_MARGIN_MS) : 0);
      const asked = retryAfter.msLeft;
      const fits = retry.deadline ? asked < left : asked <= LONGEST_RETRY_AFTER_MS;
      await Promise.allSettled([context.wait(Math.max(own, fits ? asked : 0)), nextTurn()]);
      if (!context.signal.aborted) {
        attempt.forget();
        continue;
      }
    }
    attempt.keep();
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

/** A tenth of the time so far, so that what is waited for is never seen much later than it happens. */
function backOff(attempts: number, elapsed: number): number {
  return attempts < PROMPT_ATTEMPTS ? 0 : Math.min(Math.max(elapsed / 10, 10), 1000);
}
