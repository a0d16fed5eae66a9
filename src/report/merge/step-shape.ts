// The shape of a step in a JSON report. `Whole` makes the type checker point to a field that would be lost.
import type {
  ExchangeReport,
  FailureReport,
  ProblemReport,
  RedirectReport,
  RequestReport,
  ResponseReport,
  StepReport,
} from "../results.js";
import { amount, count, type Fields, flag, integer, listOf, mapOf, object, oneOf, type Shape, text } from "./shape.js";

/** Every key is named, the optional ones too. */
export type Whole<T> = T & Record<keyof T, unknown>;

const source = object(({ need }) => ({
  text: need("text", text),
  start: need("start", integer),
  end: need("end", integer),
}));

export function problemFields({ need, may }: Fields): Whole<ProblemReport> {
  return {
    message: need("message", text),
    hint: may("hint", text),
    path: may("path", text),
    line: may("line", count),
    column: may("column", count),
    source: may("source", source),
  };
}

const failure = object(
  ({ need, may }): Whole<FailureReport> => ({
    kind: need("kind", oneOf("check", "error")),
    ...problemFields({ need, may }),
    expected: may("expected", text),
    actual: may("actual", text),
    relation: may("relation", text),
    negated: may("negated", flag),
    abridged: may("abridged", flag),
  }),
);

const part = object(({ need, may }) => {
  const [name, file] = [need("name", text), may("file", text)];
  if (file === undefined) return { name, text: need("text", text) };
  return { name, file, type: may("type", text), filename: may("filename", text) };
});

const request = object(
  ({ need, may }): Whole<RequestReport> => ({
    method: need("method", text),
    url: need("url", text),
    baseUrl: may("baseUrl", text),
    headers: need("headers", mapOf(text)),
    body: may("body", text),
    bodyFile: may("bodyFile", text),
    parts: may("parts", listOf(part)),
    curl: may("curl", text),
  }),
);

const response = object(
  ({ need, may }): Whole<ResponseReport> => ({
    status: need("status", count),
    statusText: need("statusText", text),
    url: need("url", text),
    headers: need("headers", mapOf(text)),
    size: need("size", count),
    body: may("body", text),
    unfinished: may("unfinished", flag),
  }),
);

const redirect = object(
  ({ need }): Whole<RedirectReport> => ({
    status: need("status", count),
    url: need("url", text),
    location: need("location", text),
    method: need("method", text),
  }),
);

const exchange = object(
  ({ need, may }): Whole<ExchangeReport> => ({
    request: need("request", request),
    redirects: may("redirects", listOf(redirect)),
    response: may("response", response),
    startedAt: need("startedAt", amount),
    ms: need("ms", amount),
  }),
);

export const STEP: Shape<StepReport> = object(
  ({ need, may }): Whole<StepReport> => ({
    title: need("title", text),
    titled: need("titled", flag),
    action: need("action", text),
    within: need("within", listOf(text)),
    path: need("path", text),
    line: need("line", count),
    column: may("column", count),
    status: need("status", oneOf("passed", "failed", "error", "skipped")),
    reason: may("reason", text),
    request: may("request", request),
    redirects: may("redirects", listOf(redirect)),
    response: may("response", response),
    compared: may("compared", exchange),
    failures: need("failures", listOf(failure)),
    warnings: need("warnings", listOf(object(problemFields))),
    output: need("output", listOf(text)),
    attempts: need("attempts", count),
    startedAt: need("startedAt", amount),
    ms: need("ms", amount),
  }),
);
