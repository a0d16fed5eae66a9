// What was sent and what came back: whole for --verbose, and its start for a failure.
import { bodyParts } from "../request-text.js";
import type { ExchangeReport, RequestReport, ResponseReport } from "../results.js";
import { type Colors, cut, formatDuration, oneLine, printable } from "./text.js";

/** The characters of a body that --verbose shows. */
export const VERBOSE_BODY = 64_000;
const SENT_EXCERPT = 600;

const linesOf = (text: string): string[] => printable(text).trimEnd().split("\n");

function message(first: string, headers: Record<string, string>, body: string): string[] {
  const head = [first, ...Object.entries(headers).map(([name, value]) => `${name}: ${value}`)].map(oneLine);
  return body ? [...head, "", ...linesOf(body)] : head;
}

function bodyOf({ body, size, unfinished }: ResponseReport): string {
  const text = body ?? (size > 0 ? `(${size} bytes that are not text)` : "");
  return unfinished ? `${text}\n(the body did not end)`.trimStart() : text;
}

/** Every line has a sign before it, so that nothing in a body can pass for a line of restest's own. */
export function drawExchange({ request, redirects = [], response, ms }: ExchangeReport, paint: Colors): string {
  const marked = (sign: string, lines: string[]): string[] =>
    lines.map((line) => paint.dim(sign) + (line && ` ${line}`));
  const sent = cut(bodyParts(request).join("\n"), VERBOSE_BODY);
  const took = formatDuration(ms);
  const received = response
    ? message(`${`${response.status} ${response.statusText}`.trim()}, ${took}`, response.headers, bodyOf(response))
    : [`no response, ${took}`];
  return [
    ...marked(">", message(`${request.method} ${request.url}`, request.headers, sent)),
    ...redirects.flatMap(({ status, method, location }) => [
      ...marked("<", [`${status}`]),
      ...marked(">", [oneLine(`${method} ${location}`)]),
    ]),
    ...marked("<", received),
  ].join("\n");
}

/** A 4xx says that the request was at fault. */
export function blamesRequest(response: { readonly status: number } | undefined): boolean {
  return response !== undefined && response.status >= 400 && response.status < 500;
}

/** The type and the start of a request's body, if it has one. */
export function drawSent(request: RequestReport, title: string, paint: Colors, most: number): string[] {
  const text = bodyParts(request).join("\n");
  if (!text) return [];
  const lines = linesOf(cut(text, SENT_EXCERPT));
  const excerpt = lines.length > most ? [...lines.slice(0, most), "…"] : lines;
  const type = oneLine(request.headers["content-type"] ?? "no Content-Type");
  return ["", paint.dim(`${title} (${type})`), ...excerpt.map((line) => `${paint.dim("│")} ${line}`)];
}
