import type { LiveEvent } from "../live.js";
import { type Colors, fit, formatDuration, oneLine } from "./text.js";

type Activity = Extract<LiveEvent, { type: "activity" }>;

const SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const MOST_LINES = 6;

/** The lines at the foot of a terminal that say what each running file is waiting for. */
export class ProgressLines {
  private readonly running = new Map<number, Activity & { readonly since: number }>();
  private readonly started = performance.now();

  hear(activity: Activity): void {
    const before = this.running.get(activity.id);
    // The clock of a step that is being polled runs on over its attempts.
    const since = before && (activity.attempt ?? 1) > 1 ? before.since : performance.now();
    if (activity.text === undefined) this.running.delete(activity.id);
    else this.running.set(activity.id, { ...activity, since });
  }

  /** None is wider than the terminal, so that they can be erased by their count. */
  draw(tally: string, columns: number, paint: Colors): string[] {
    if (this.running.size === 0) return [];
    const now = performance.now();
    const spinner = SPINNER.charAt(Math.floor(now / 100) % SPINNER.length);
    const lines = [...this.running.values()].slice(0, MOST_LINES).map(({ path, text = "", attempt = 1, since }) => {
      const state = `${attempt > 1 ? `  attempt ${attempt}` : ""}  ${formatDuration(now - since)}`;
      const what = oneLine(this.running.size > 1 ? `${path}: ${text}` : text);
      const shown = fit(what, Math.max(4, columns - state.length - 5));
      return `  ${paint.cyan(spinner)} ${shown}${paint.dim(fit(state, Math.max(1, columns - shown.length - 5)))}`;
    });
    const more = this.running.size > MOST_LINES ? `${this.running.size - MOST_LINES} more files · ` : "";
    return [...lines, paint.dim(fit(`  ${more}${tally} · ${formatDuration(now - this.started)}`, columns - 1))];
  }
}
