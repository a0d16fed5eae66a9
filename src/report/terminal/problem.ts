// The one renderer of located errors: the place, the line, a caret, the cause, the fix.
import { redirectTrail } from "../request-text.js";
import type { ExchangeReport, FailureReport, ProblemReport, ResponseReport, StepReport } from "../results.js";
import { blamesRequest, drawSent } from "./exchange.js";
import { type Colors, cut, fit, formatDuration, indented, oneLine, printable, widthOf } from "./text.js";

const VALUE_WIDTH = 300;
const ANY_WIDTH = Number.POSITIVE_INFINITY;

export function locationOf({ path, line, column }: Omit<ProblemReport, "message">): string {
  return path === undefined ? "" : oneLine([path, line, column].filter((part) => part !== undefined).join(":"));
}

/** Where a failed step is to be found: at its first failure, unless that points into another file, as at an API's rule. */
export function locationOfFailed(step: StepReport): string {
  const [first] = step.failures;
  return locationOf(first && first.path === step.path ? first : step);
}

/** The line is cut to `room` columns around the caret, which would point at nothing if it wrapped. */
function drawSource(
  { source, line }: ProblemReport,
  paint: Colors,
  mark: (text: string) => string,
  room: number,
): string[] {
  if (!source) return [];
  const { text, start, end } = source;
  const gutter = " ".repeat(String(line).length);
  const width = Math.max(20, room - gutter.length - 4);
  const [whole = "", marked = "", after = ""] = [text.slice(0, start), text.slice(start, end), text.slice(end)].map(
    oneLine,
  );
  const kept = Math.floor(width / 3);
  const before = widthOf(whole + marked) > width && whole.length > kept ? `…${whole.slice(-kept)}` : whole;
  const carets = Math.max(1, Math.min(widthOf(marked), width - widthOf(before)));
  return [
    `${paint.dim(`${line} │`)} ${fit(before + marked + after, width)}`,
    `${paint.dim(`${gutter} │`)} ${" ".repeat(widthOf(before))}${mark("^".repeat(carets))}`,
  ];
}

function drawCause({ message, hint }: ProblemReport, paint: Colors, values: readonly string[] = []): string[] {
  return [printable(message), ...values, ...(hint ? [paint.cyan(printable(hint))] : [])];
}

export function drawProblem(
  problem: ProblemReport,
  paint: Colors,
  kind: "error" | "warning" = "error",
  room = ANY_WIDTH,
): string {
  const mark = kind === "error" ? paint.red : paint.yellow;
  const location = locationOf(problem);
  const [first, ...rest] = [
    ...(location ? [paint.bold(location)] : []),
    ...drawSource(problem, paint, mark, room - 2),
    ...drawCause(problem, paint),
  ];
  return [`${mark(kind === "error" ? "✗" : "warning:")} ${first}`, ...rest.map((line) => indented(line, "  "))].join(
    "\n",
  );
}

function drawValues({ expected, actual, negated, abridged }: FailureReport): string[] {
  if (!abridged) return [];
  const row = (label: string, value: string | undefined): string[] =>
    value === undefined ? [] : [`${label} ${oneLine(cut(value, VALUE_WIDTH))}`];
  return [...row(negated ? "ruled out:" : "expected:", expected), ...row(negated ? "actual:   " : "actual:  ", actual)];
}

function describeExchange(exchange: Partial<ExchangeReport>, ms: number): string {
  const { request, response } = exchange;
  if (!request) return "";
  const route = oneLine(cut(request.url, 500) + cut(redirectTrail(exchange), 1000));
  return `${request.method} ${route} → ${response ? response.status : "no response"}, ${formatDuration(ms)}`;
}

function drawBody({ body, size, unfinished }: ResponseReport, paint: Colors, most: number): string[] {
  const lines = printable(body ?? "")
    .trim()
    .split("\n");
  const excerpt = lines.length > most ? [...lines.slice(0, most), "…"] : lines;
  const kind = size === 0 ? "empty" : `${size} bytes${body === undefined ? " that are not text" : ""}`;
  const title = `Body${unfinished ? " so far" : ""} (${kind})`;
  return ["", paint.dim(title), ...(body ? excerpt.map((line) => `${paint.dim("│")} ${line}`) : [])];
}

/** Everything about a failed step but its title: the request, each failure, and the start of the body. */
export function drawFailures(step: StepReport, paint: Colors, { bodyLines = 12, room = ANY_WIDTH } = {}): string {
  const { compared, response } = step;
  const attempts = step.attempts > 1 ? `, on attempt ${step.attempts}` : "";
  const lines = step.request ? [describeExchange(step, step.ms) + attempts] : [];
  if (compared) lines.push(`compared with ${describeExchange(compared, compared.ms)}`);
  let previous: FailureReport | undefined;
  for (const failure of step.failures) {
    if (!previous || locationOf(previous) !== locationOf(failure)) {
      if (lines.length > 0) lines.push("");
      if (previous || failure.path !== step.path) lines.push(paint.dim(locationOf(failure)));
      lines.push(...drawSource(failure, paint, paint.red, room));
    }
    lines.push(...drawCause(failure, paint, drawValues(failure)));
    previous = failure;
  }
  if (step.request && blamesRequest(response)) lines.push(...drawSent(step.request, "Sent", paint, bodyLines));
  if (compared && blamesRequest(compared.response))
    lines.push(...drawSent(compared.request, "Sent to compare", paint, bodyLines));
  if (response && (step.status === "failed" || response.unfinished))
    lines.push(...drawBody(response, paint, bodyLines));
  return lines.join("\n");
}
