import type { Event, Exchange, FileRun, Output, StepResult } from "../run/events.js";
import type { Mask } from "../secrets/mask.js";
import type { Problem } from "../source/problem.js";
import { maskFor, redactExchange, redactOutput, redactStep } from "./redact.js";
import type { ExchangeReport, FileReport, Summary } from "./results.js";

/** What was sent or dumped, in order, and the log file of `system` at the time. */
export type Traffic = { readonly logFile?: string | undefined } & (
  | { readonly path: string; readonly title: string; readonly exchange: ExchangeReport }
  | { readonly output: string }
);

type RawTraffic =
  Extract<Event, { type: "exchange" }> | { readonly output: Output; readonly logFile?: string | undefined };

const COUNTED_AS = { passed: "passed", failed: "failed", error: "errors", skipped: "skipped" } as const;
const BODY_OF_A_PASS = 4000;
const BODY_OF_A_FAILURE = 64_000;
/** Enough of a passing step's body to mask the part that is shown. */
const KEPT_OF_A_PASS = 32 * 1024;

/**
 * Counts the verdicts, and keeps what the reports at the end need, and no more. It is masked only when they ask
 * for it, since a value may turn out to be secret later in the run.
 */
export class Recorder {
  readonly summary: Summary = { passed: 0, failed: 0, errors: 0, skipped: 0 };
  readonly warnings: Problem[] = [];
  private readonly steps = new Map<FileRun, StepResult[]>();
  private readonly sent: RawTraffic[] = [];
  private logFile: string | undefined;

  constructor(private readonly keeps: { readonly steps: boolean; readonly traffic: boolean }) {}

  hear(event: Event): void {
    if (event.type === "warning") this.warnings.push(event.problem);
    if (event.type === "exchange") {
      this.logFile = event.logFile;
      if (this.keeps.traffic || event.logFile) this.sent.push(event);
    }
    if (event.type !== "step") return;
    const { step } = event;
    const { logFile } = this;
    this.summary[COUNTED_AS[step.status]]++;
    if (this.keeps.traffic || logFile)
      for (const output of step.output) if ("name" in output) this.sent.push({ output, logFile });
    if (!this.keeps.steps) return;
    const steps = this.steps.get(step.file) ?? [];
    this.steps.set(step.file, steps);
    steps.push(step.status === "passed" ? { ...step, exchanges: step.exchanges.map(trimmed) } : step);
  }

  get hasTraffic(): boolean {
    return this.sent.length > 0;
  }

  files(mask: Mask): FileReport[] {
    return [...this.steps]
      .sort(([a], [b]) => a.order - b.order)
      .map(([{ path, name }, steps]) => ({
        path,
        name: name && mask.text(name),
        steps: steps.map((step) =>
          redactStep(step, mask, {
            requests: true,
            body: step.status === "passed" ? BODY_OF_A_PASS : BODY_OF_A_FAILURE,
          }),
        ),
      }));
  }

  traffic(mask: Mask): Traffic[] {
    return this.sent.map(({ logFile, ...entry }) => {
      if ("output" in entry) return { logFile, output: redactOutput(entry.output, mask) };
      const exchange = redactExchange(entry.exchange, maskFor([entry.exchange], [], mask), {
        requests: true,
        body: BODY_OF_A_FAILURE,
      });
      return { logFile, path: entry.file.path, title: mask.data(entry.title, 500), exchange };
    });
  }
}

function trimmed(exchange: Exchange): Exchange {
  const { response } = exchange;
  if (!response || response.bytes.length <= KEPT_OF_A_PASS) return exchange;
  return { ...exchange, response: { ...response, bytes: Buffer.copyBytesFrom(response.bytes, 0, KEPT_OF_A_PASS) } };
}
