// Turns what the interpreter says into results. Every reporter gets its text from here, and so only masked.

import type { Failure } from "../checks/findings.js";
import { bodyText, type HeaderList, headerObject, type Redirect, readableText } from "../http/response.js";
import { toJson } from "../lang/json.js";
import { type Quote, Sentence } from "../lang/sentence.js";
import { isList, isObject, type Json } from "../lang/value.js";
import type { Exchange, Output, StepResult } from "../run/events.js";
import { secretsAt, secretsInHeaders, secretsInText } from "../secrets/exposed.js";
import { MASK, type Mask } from "../secrets/mask.js";
import { isSecretName } from "../secrets/names.js";
import type { Place } from "../source/place.js";
import type { Problem } from "../source/problem.js";
import { curlCommand } from "./curl/command.js";
import type {
  Coverage,
  ExchangeReport,
  FailureReport,
  ProblemReport,
  RedirectReport,
  RequestReport,
  StepReport,
} from "./results.js";

/** How much of a step a reporter shows. */
export interface Detail {
  /** Characters of a response's body. */
  readonly body: number;
  /** Whether requests have their headers, body and curl command. */
  readonly requests: boolean;
}

const WHOLE = Number.POSITIVE_INFINITY;
const SOURCE_WIDTH = 100;
/** How much of a very long line is searched for secrets on each side of the part that is shown. */
const SOURCE_MARGIN = 20_000;

export function redactProblem({ message, hint, place }: Problem, general: Mask): ProblemReport {
  const mask = place ? general.knowingLine(lineAt(place).written) : general;
  return {
    message: mask.words(message),
    hint: hint ? mask.words(hint) : undefined,
    ...(place && redactPlace(place, general)),
  };
}

function lineAt({ file, start }: Place): { line: number; lineStart: number; from: number; written: string } {
  const { line, lineStart } = file.locate(start);
  const from = Math.max(lineStart, start - SOURCE_MARGIN);
  const [written = ""] = file.text.slice(from, start + SOURCE_MARGIN).split(/[\r\n]/, 1);
  return { line, lineStart, from, written };
}

function redactPlace(place: Place, mask: Mask): Omit<ProblemReport, "message"> {
  const { file, start, end } = place;
  const { line, lineStart, from, written } = lineAt(place);
  const masked = mask.sourceLine(written, { start: start - from, end: Math.min(end - from, written.length) });
  const indent = Math.min(masked.start, masked.text.search(/\S|$/));
  const left = masked.end - indent > SOURCE_WIDTH ? Math.max(indent, masked.start - SOURCE_WIDTH / 3) | 0 : indent;
  const lead = left > indent ? "…" : "";
  const text =
    lead +
    masked.text.slice(left, left + SOURCE_WIDTH).trimEnd() +
    (masked.text.trimEnd().length > left + SOURCE_WIDTH ? "…" : "");
  const shift = (offset: number): number => Math.min(offset - left + lead.length, text.length);
  return {
    path: file.path,
    line,
    column: start - lineStart + 1,
    source: { text, start: shift(masked.start), end: shift(masked.end) },
  };
}

function redactFailure(failure: Failure, mask: Mask): FailureReport {
  const shown = (quote: Quote | undefined): string | undefined =>
    quote?.value === undefined ? undefined : mask.json(quote.value, quote.at, 4000);
  return {
    kind: failure.kind,
    ...redactProblem(failure, mask),
    expected: shown(failure.expected),
    actual: shown(failure.actual),
    relation: failure.expected?.relation,
    negated: failure.expected?.isNegated || undefined,
    abridged: isAbridged(failure) || undefined,
  };
}

function isAbridged({ message, expected, actual }: Failure): boolean {
  const parts = message instanceof Sentence ? message.parts : [];
  const isSpelledOut = (value: Json): boolean =>
    parts.some((part) => typeof part === "object" && "at" in part && part.style === "json" && part.value === value);
  return [expected?.value, actual?.value].some((value) => (isList(value) || isObject(value)) && !isSpelledOut(value));
}

function redactHeaders(headers: HeaderList, mask: Mask): Record<string, string> {
  return headerObject(headers.map(([name, value]) => [mask.text(name).toLowerCase(), mask.header(name, value)]));
}

function redactRequest(exchange: Exchange, mask: Mask, inFull: boolean): RequestReport {
  const sent = exchange.request;
  const { method, body } = sent;
  const request: RequestReport = {
    method,
    url: mask.data(sent.url, WHOLE),
    baseUrl: sent.baseUrl && mask.data(sent.baseUrl, WHOLE),
    headers: {},
  };
  if (!inFull) return request;
  request.headers = redactHeaders(sent.headers, mask);
  if (body && "text" in body) request.body = mask.data(body.text, WHOLE);
  else if (body && "file" in body) request.bodyFile = mask.text(body.file, WHOLE);
  else if (body) {
    request.parts = body.parts.map((part) =>
      "file" in part
        ? {
            name: mask.text(part.name),
            file: mask.text(part.file, WHOLE),
            ...(part.type !== undefined && { type: mask.text(part.type, WHOLE) }),
            ...(part.filename !== undefined && { filename: mask.text(part.filename, WHOLE) }),
          }
        : {
            name: mask.text(part.name),
            text: mask.isOn && isSecretName(part.name) ? MASK : mask.data(part.text, WHOLE),
          },
    );
  }
  return { ...request, curl: curlCommand(exchange, request, mask) };
}

function redactRedirects(redirects: readonly Redirect[], mask: Mask): RedirectReport[] | undefined {
  if (redirects.length === 0) return undefined;
  return redirects.map((hop) => ({ ...hop, url: mask.data(hop.url, WHOLE), location: mask.data(hop.location, WHOLE) }));
}

export function redactExchange(exchange: Exchange, mask: Mask, detail: Detail): ExchangeReport {
  const { redirects, response, startedAt, ms } = exchange;
  const text = response && detail.body > 0 ? readableText(response) : undefined;
  return {
    request: redactRequest(exchange, mask, detail.requests),
    redirects: redactRedirects(redirects, mask),
    response: response && {
      status: response.status,
      statusText: detail.body > 0 ? mask.text(response.statusText) : "",
      url: detail.body > 0 ? mask.data(response.url, WHOLE) : "",
      headers: detail.body > 0 ? redactHeaders(response.headers, mask) : {},
      size: response.size,
      body: text === undefined ? undefined : mask[response.isUnfinished ? "unfinished" : "data"](text, detail.body),
      unfinished: response.isUnfinished || undefined,
    },
    startedAt,
    ms: rounded(ms),
  };
}

export function redactOutput(output: Output, general: Mask): string {
  const mask = general.knowing(output.secrets ?? []);
  if ("text" in output) return mask.data(output.text, WHOLE);
  if ("response" in output) {
    const { status, statusText, headers, bytes } = output.response;
    const head = Object.entries(redactHeaders(headers, mask)).map(([name, value]) => `${name}: ${value}`);
    const body = mask.data(readableText(output.response) ?? `(${bytes.length} bytes that are not text)`, WHOLE);
    return [mask.text(`${status} ${statusText}`), ...head, "", body].join("\n").trimEnd();
  }
  const { name, value, secret } = output;
  if (value === undefined) return `${mask.text(name)} is not set`;
  const isHidden = mask.isOn && (secret || isSecretName(name));
  return `${mask.data(name, WHOLE)} = ${isHidden ? MASK : mask.json(value, name, WHOLE, toJson(value).length > 80 ? 2 : 0)}`;
}

/** What an exchange keeps under a secret name, or a failure expects under one, must not show anywhere else in its step. */
export function maskFor(
  { exchanges, failures = [], secrets = [] }: Pick<StepResult, "exchanges"> & Partial<StepResult>,
  mask: Mask,
): Mask {
  if (!mask.isOn) return mask;
  const quoted = failures
    .flatMap(({ message }) => (message instanceof Sentence ? message.parts : []))
    .flatMap((part) => (typeof part === "object" && "at" in part ? secretsAt(part.at, part.value ?? null) : []));
  return mask.knowing([...quoted, ...exchanges.flatMap(exposedIn), ...secrets]);
}

/** The values that are secret for where they stand in an exchange. */
export function exposedIn({ request: { url, body, headers }, redirects, hops = [], response }: Exchange): Json[] {
  return [
    [url, ...redirects.map(({ location }) => location)].flatMap(secretsInText),
    secretsInHeaders([...headers, ...(response?.headers ?? [])]),
    hops.flatMap((hop) => secretsInHeaders([...hop.headers, ...(hop.headersBefore ?? [])])),
    body && "text" in body ? secretsInText(body.text) : [],
    body && "parts" in body
      ? body.parts.flatMap((part) => ("text" in part ? secretsAt(part.name, part.text) : []))
      : [],
    response ? secretsInText(bodyText(response)) : [],
  ].flat();
}

export function redactStep(step: StepResult, general: Mask, detail: Detail): StepReport {
  const { exchanges, failures, place } = step;
  const showsValues =
    detail.body > 0 ||
    detail.requests ||
    step.output.length + step.warnings.length > 0 ||
    exchanges.some(({ redirects }) => redirects.length > 0);
  const mask = showsValues ? maskFor(step, general) : general;
  const [first, second] = exchanges.map((exchange) => redactExchange(exchange, mask, detail));
  const { startedAt, ms } = first && !second && step.attempts === 1 ? first : step;
  const { line, lineStart } = place.file.locate(place.start);
  return {
    title: step.title === undefined ? mask.data(step.label, 200) : mask.data(step.title, 500),
    titled: step.title !== undefined,
    action: step.action,
    within: step.within.map((title) => mask.data(title, 500)),
    path: place.file.path,
    line,
    column: place.start - lineStart + 1,
    status: step.status,
    reason: step.status === "skipped" ? step.skipped?.text : undefined,
    request: first?.request,
    redirects: first?.redirects,
    response: first?.response,
    compared: second,
    failures: failures.map((failure) => redactFailure(failure, mask)),
    warnings: step.warnings.map((warning) => redactProblem(warning, mask)),
    output: step.output
      .filter((output) => !("logOnly" in output && output.logOnly))
      .map((output) => redactOutput(output, mask)),
    attempts: step.attempts,
    startedAt,
    ms: rounded(ms),
  };
}

export function redactCoverage(coverage: Coverage, mask: Mask): Coverage {
  return { ...coverage, details: coverage.details.map((row) => ({ ...row, path: mask.text(row.path, WHOLE) })) };
}

function rounded(ms: number): number {
  return Math.round(ms * 100) / 100;
}
