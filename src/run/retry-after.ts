import { headerValues, type Reply } from "../http/response.js";
import type { Exchange, StepResult } from "./events.js";

/** Finds, among the steps of an attempt, until when a server has asked not to be tried again. */
export class RetryAfter {
  /** Unix milliseconds. */
  private until = 0;
  private latest = 0;

  /** A step that only checks fails for the response before it. */
  note({ action, status, exchanges }: StepResult): void {
    if (exchanges.length > 0) this.latest = Math.max(...exchanges.map(askedUntil));
    const hasFailed = status === "failed" || status === "error";
    if (hasFailed && (exchanges.length > 0 || action === "checks")) this.until = Math.max(this.until, this.latest);
  }

  get msLeft(): number {
    return Math.max(0, this.until - Date.now());
  }
}

function askedUntil({ response, startedAt, ms }: Exchange): number {
  if (response?.status !== 429 && response?.status !== 503) return 0;
  const came = startedAt + Math.ceil(ms);
  const [seconds = ""] = headerValues(response, "retry-after");
  if (/^\d+(?:\.\d+)?$/.test(seconds)) return came + 1000 * Number(seconds);
  const date = dateIn(response, "retry-after");
  // The server's own clock counts, as this machine's may differ from it.
  return date === undefined ? 0 : came + date - (dateIn(response, "date") ?? came);
}

function dateIn(reply: Reply, header: string): number | undefined {
  const [text = ""] = headerValues(reply, header);
  // The oldest of HTTP's three forms names no zone.
  const time = /^[a-z]{3}.* \d\d:\d\d:\d\d /i.test(text)
    ? Date.parse(text.replace(/(?<= \d{4})$/, " GMT"))
    : Number.NaN;
  return Number.isNaN(time) ? undefined : time;
}
