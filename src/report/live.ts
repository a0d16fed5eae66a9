import type { Event, FileRun, StepResult } from "../run/events.js";
import type { Mask } from "../secrets/mask.js";
import { maskFor, redactExchange, redactProblem, redactStep } from "./redact.js";
import type { ExchangeReport, ProblemReport, StepReport } from "./results.js";
import { blamesRequest, VERBOSE_BODY } from "./terminal/exchange.js";

/** An event as a reporter that shows the run while it goes on gets it: masked with the secrets known so far. */
export type LiveEvent =
  | { readonly type: "file"; readonly path: string; readonly name?: string | undefined }
  | { readonly type: "step"; readonly step: StepReport; readonly isListed: boolean }
  | { readonly type: "exchange"; readonly exchange: ExchangeReport }
  | { readonly type: "heading"; readonly title: string; readonly depth: number }
  | {
      readonly type: "activity";
      readonly id: number;
      readonly path: string;
      readonly text?: string | undefined;
      readonly attempt?: number | undefined;
    }
  | { readonly type: "notice"; readonly text: string }
  | { readonly type: "warning"; readonly problem: ProblemReport };

export interface LiveReporter {
  hear(event: LiveEvent): void;
  /** Whether it shows each request in full. */
  readonly showsRequests: boolean;
  /** Whether it shows each request and response as it happens, also of an attempt that is tried again. */
  readonly showsExchanges: boolean;
  readonly showsActivity: boolean;
}

export const BODY_EXCERPT = 600;

/** Passes events on, masking no more than the reporter shows. */
export class Feed {
  private current: FileRun | undefined;
  private waiting: StepResult | undefined;

  constructor(
    private readonly reporter: LiveReporter,
    private readonly mask: Mask,
  ) {}

  hear(event: Event): void {
    const { reporter, mask } = this;
    const isExchange = event.type === "exchange" || event.type === "preliminary";
    if (isExchange ? !reporter.showsExchanges : event.type === "activity" && !reporter.showsActivity) return;
    this.flush();
    if (event.type === "step") {
      const { step } = event;
      if (step.status !== "passed" || step.output.length > 0 || reporter.showsRequests) this.show(step);
      else {
        // A plain pass is drawn while the server works on the next request.
        this.waiting = step;
        setImmediate(() => this.flush());
      }
    } else if (isExchange) {
      this.enter(event.file);
      const knowing = maskFor({ exchanges: [event.exchange] }, mask);
      const exchange = redactExchange(event.exchange, knowing, { requests: true, body: VERBOSE_BODY });
      reporter.hear({ type: "exchange", exchange });
    } else if (event.type === "heading") {
      this.enter(event.file);
      reporter.hear({ type: "heading", title: mask.text(event.title, 500), depth: event.depth });
    } else if (event.type === "activity") {
      const { file, text, attempt } = event;
      reporter.hear({ type: "activity", id: file.order, path: file.path, text: text && mask.data(text, 200), attempt });
    } else if (event.type === "notice") reporter.hear({ type: "notice", text: mask.text(event.text) });
    else if (event.type === "warning") reporter.hear({ type: "warning", problem: redactProblem(event.problem, mask) });
  }

  /** Shows what is waiting. Call it before anything else is printed. */
  flush(): void {
    const { waiting } = this;
    this.waiting = undefined;
    if (waiting) this.show(waiting);
  }

  private show(step: StepResult): void {
    const { reporter, mask } = this;
    const isListed = step.status !== "skipped" || step.skipped?.listed === true;
    if (isListed) this.enter(step.file);
    const hasFailed = step.failures.length > 0;
    const showsSent = hasFailed && step.exchanges.some(({ response }) => blamesRequest(response));
    const detail = { requests: reporter.showsRequests || showsSent, body: hasFailed ? BODY_EXCERPT : 0 };
    reporter.hear({ type: "step", step: redactStep(step, mask, detail), isListed });
  }

  private enter(file: FileRun): void {
    if (file !== this.current)
      this.reporter.hear({ type: "file", path: file.path, name: file.name && this.mask.text(file.name) });
    this.current = file;
  }
}
