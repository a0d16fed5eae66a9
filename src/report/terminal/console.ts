import { plural } from "../../lang/wording.js";
import type { LiveEvent, LiveReporter } from "../live.js";
import { bodyParts, changedMethod, redirectTrail, urlWithoutBase } from "../request-text.js";
import type { RequestReport, StepReport, Verdict } from "../results.js";
import { missedGates } from "../verdict.js";
import { closingBlocks } from "./closing.js";
import { drawExchange } from "./exchange.js";
import { drawFailures, drawProblem, locationOf, locationOfFailed } from "./problem.js";
import { ProgressLines } from "./progress.js";
import { type Colors, cut, fit, formatDuration, indented, oneLine, printable, widthOf } from "./text.js";

export interface Screen {
  readonly paint: Colors;
  /** Undefined in a pipe. */
  readonly columns: number | undefined;
  print(text: string): void;
  printError(text: string): void;
  /** Keeps these lines below whatever is printed; undefined removes them. */
  showBelow(lines: (() => readonly string[]) | undefined): void;
}

export interface ConsoleSettings {
  readonly quiet?: boolean | undefined;
  readonly verbose?: boolean | undefined;
  readonly curl?: boolean | undefined;
  readonly dry?: boolean | undefined;
  /** The steps ran earlier, and are not shown under their files. */
  readonly isRecap?: boolean | undefined;
}

const TITLE_COLUMN = 40;
const WAITING_ACTIONS = ["sleep", "code", "shell"];
const SLOWEST_SHOWN = 3;
const MOST_RECAPPED = 20;
/** A run shorter than this has no step worth pointing out. */
const SLOW_RUN_MS = 1000;
const USUAL_HEADER = /^(?:user-agent: restest\/|accept: \*\/\*$|accept-encoding: gzip, deflate, br$)/;

/** A line for each step as it ends, and a summary. */
export class ConsoleReporter implements LiveReporter {
  readonly showsRequests: boolean;
  readonly showsExchanges: boolean;
  readonly showsActivity: boolean;
  private readonly progress = new ProgressLines();
  private readonly wentWrong: string[] = [];
  private slowest: { readonly title: string; readonly where: string; readonly ms: number }[] = [];
  private counts = { steps: 0, requests: 0, wrong: 0 };
  private endsInBlank = true;

  constructor(
    private readonly screen: Screen,
    private readonly settings: ConsoleSettings,
  ) {
    this.showsRequests = Boolean(settings.curl || settings.dry);
    this.showsExchanges = Boolean(settings.verbose);
    this.showsActivity = screen.columns !== undefined && !settings.quiet && !settings.isRecap;
    const tally = (): string =>
      `${plural(this.counts.steps, "step")} done${this.counts.wrong ? `, ${this.counts.wrong} failed` : ""}`;
    if (this.showsActivity) screen.showBelow(() => this.progress.draw(tally(), screen.columns ?? 80, screen.paint));
  }

  hear(event: LiveEvent): void {
    const { paint } = this.screen;
    if (event.type === "step") this.step(event.step, event.isListed);
    else if (event.type === "activity") this.progress.hear(event);
    else if (event.type === "exchange") this.line(indented(drawExchange(event.exchange, paint), "    "));
    else if (this.settings.quiet) return;
    else if (event.type === "warning")
      this.screen.printError(drawProblem(event.problem, paint, "warning", this.screen.columns));
    else if (event.type === "notice") this.line(paint.dim(oneLine(event.text)));
    else if (event.type === "heading") this.line(indentFor(event.depth) + paint.bold(oneLine(event.title)));
    else {
      this.blank();
      this.line(
        event.name
          ? `${paint.bold(oneLine(event.name))}  ${paint.dim(oneLine(event.path))}`
          : paint.bold(oneLine(event.path)),
      );
    }
  }

  private line(text: string): void {
    this.screen.print(text);
    this.endsInBlank = text === "";
  }

  /** The columns left for the details of a step. */
  private roomAfter(indent: string): number | undefined {
    return this.screen.columns && this.screen.columns - indent.length - 2;
  }

  private blank(): void {
    if (!this.endsInBlank) this.line("");
  }

  private step(step: StepReport, isListed: boolean): void {
    const { paint } = this.screen;
    const hasFailed = step.failures.length > 0;
    this.count(step, hasFailed);
    if (!hasFailed && (this.settings.quiet || !isListed)) return;
    const indent = this.settings.quiet || this.settings.isRecap ? "" : indentFor(step.within.length);
    if (hasFailed) this.failure(step, indent);
    else this.line(this.summaryOf(step, indent));
    const details = [
      ...[step.request, step.compared?.request].flatMap((request) =>
        request && this.settings.dry ? drawRequest(request) : [],
      ),
      ...step.output.map(printable),
      ...step.warnings.map((warning) => drawProblem(warning, paint, "warning", this.roomAfter(indent))),
    ];
    for (const detail of details) this.line(indented(detail, `${indent}  `));
    // Only its first line is indented, as the rest may be inside quotes.
    for (const request of this.settings.curl ? [step.request, step.compared?.request] : [])
      if (request) this.line(`${indent}  ${request.curl}`);
    if (hasFailed) this.blank();
  }

  private count(step: StepReport, hasFailed: boolean): void {
    if (step.status !== "skipped") this.counts.steps++;
    if (step.request) this.counts.requests += step.compared ? 2 : 1;
    if (hasFailed && this.counts.wrong++ < MOST_RECAPPED) {
      this.wentWrong.push(`${oneLine(step.title)}  ${this.screen.paint.dim(locationOfFailed(step))}`);
    }
    if (!this.showsActivity || !step.request || step.ms <= (this.slowest[SLOWEST_SHOWN - 1]?.ms ?? 0)) return;
    const entry = { title: oneLine(step.title), where: locationOf(step), ms: step.ms };
    this.slowest = [...this.slowest, entry].sort((a, b) => b.ms - a.ms).slice(0, SLOWEST_SHOWN);
  }

  private failure(step: StepReport, indent: string): void {
    const { paint, columns = 80 } = this.screen;
    const [title, location] = [oneLine(step.title), locationOfFailed(step)];
    const room = Math.min(columns, 100) - indent.length - widthOf(title) - widthOf(location) - 3;
    const gap = room >= 2 || this.screen.columns === undefined ? " ".repeat(Math.max(2, room)) : `\n${indent}  `;
    this.line(`${indent}${paint.red(`✗ ${paint.bold(title)}`)}${gap}${location}`);
    this.line(indented(drawFailures(step, paint, { room: this.roomAfter(indent) }), `${indent}  `));
  }

  private summaryOf(step: StepReport, indent: string): string {
    const { paint, columns = Number.POSITIVE_INFINITY } = this.screen;
    const { request, response, status } = step;
    const isDry = this.settings.dry && request !== undefined;
    const target = request
      ? `${request.method} ${oneLine(isDry ? request.url : cut(urlWithoutBase(request), 300))}`
      : "";
    const attempts = step.attempts > 1 ? `, ${step.attempts} attempts` : "";
    const trail = changedMethod(step) ? oneLine(cut(redirectTrail(step), 300)) : "";
    const timing = response
      ? `${trail} → ${response.status}, ${formatDuration(step.ms)}`
      : WAITING_ACTIONS.includes(step.action)
        ? `, ${formatDuration(step.ms)}`
        : "";
    const ending = isDry ? "" : status === "skipped" ? ` (${oneLine(step.reason ?? "")})` : timing + attempts;
    const sign = isDry ? paint.cyan("→") : status === "passed" ? paint.green("✓") : paint.yellow("-");

    const room = isDry ? Number.POSITIVE_INFINITY : Math.max(10, columns - indent.length - ending.length - 3);
    const title = fit(step.titled || !request ? oneLine(step.title) : target, room);
    const gap = Math.max(2, Math.min(TITLE_COLUMN - indent.length, room - widthOf(target)) - widthOf(title));
    const left = room - widthOf(title) - gap;
    const beside = step.titled && request && left >= 12 ? " ".repeat(gap) + fit(target, left) : "";
    return `${indent}${sign} ${step.titled || request ? title : paint.dim(title)}${paint.dim(beside + ending)}`;
  }

  finish(verdict: Verdict): void {
    const { screen, settings } = this;
    const { paint } = screen;
    screen.showBelow(undefined);
    if (verdict.exitCode !== 2 && !(settings.quiet && verdict.exitCode === 0)) {
      this.blank();
      if (verdict.ms >= SLOW_RUN_MS && this.counts.requests > SLOWEST_SHOWN && this.slowest.length > 0) {
        this.line(paint.dim("Slowest"));
        for (const { title, where, ms } of this.slowest)
          this.line(
            paint.dim(fit(`${formatDuration(ms).padStart(8)}  ${title}  ${where}`, (screen.columns ?? 80) - 1)),
          );
        this.blank();
      }
      if (this.counts.wrong > 1)
        for (const entry of [...this.wentWrong, ""]) this.line(entry && `${paint.red("✗")} ${entry}`);
      this.line(this.lastLine(verdict));
      const failsOnlyGate =
        verdict.exitCode === 1 &&
        verdict.summary.failed + verdict.summary.errors === 0 &&
        verdict.gates?.some(({ passed }) => !passed);
      if (verdict.seed !== undefined && verdict.exitCode !== 0 && !failsOnlyGate)
        this.line(`To repeat this run's random values, add --seed ${verdict.seed}`);
      for (const block of closingBlocks(verdict, paint, screen.columns, settings.quiet === true))
        this.line(`\n${block}`);
    }
    for (const problem of verdict.problems)
      screen.printError(`${drawProblem(problem, paint, "error", screen.columns)}\n`);
    if (verdict.exitCode === 2) screen.printError(`${plural(verdict.problems.length, "problem")}. Nothing was sent.`);
  }

  private lastLine({ summary, exitCode, ms, problems, gates }: Verdict): string {
    const { paint } = this.screen;
    const { passed, failed, errors, skipped } = summary;
    const requests = plural(this.counts.requests, "request");
    if (this.settings.dry && exitCode === 0) return `Dry run: ${requests} planned, none sent.`;
    const counts = [
      exitCode === 130 && paint.red("Interrupted"),
      failed > 0 && paint.red(`${failed} failed`),
      errors > 0 && paint.red(plural(errors, "error")),
      ...missedGates({ gates }).map(({ subject, minimum }) => paint.red(oneLine(`${subject} under ${minimum}%`))),
      problems.length > 0 && paint.red(plural(problems.length, "problem")),
      (passed > 0 ? paint.green : String)(`${passed} passed`),
      skipped > 0 && paint.yellow(`${skipped} skipped`),
    ];
    return `${paint.bold(counts.filter(Boolean).join(", "))}${paint.dim(` · ${requests} · ${formatDuration(ms)}`)}`;
  }
}

function indentFor(depth: number): string {
  return "  ".repeat(Math.min(depth, 8) + 1);
}

function drawRequest(request: RequestReport): string[] {
  const head = Object.entries(request.headers).map(([name, value]) => `${name}: ${value}`);
  return [...head.filter((line) => !USUAL_HEADER.test(line)), ...bodyParts(request)].map(printable);
}
