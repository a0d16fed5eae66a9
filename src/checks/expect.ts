// The checks that a request makes of its response as a whole: status, time, `expect` and `compare`.

import { headerObject, type Response } from "../http/response.js";
import { type Difference, differences, type Matching } from "../lang/check/pattern.js";
import { ignoring } from "../lang/path/ignore.js";
import { ownWords, quote, say } from "../lang/sentence.js";
import { type Json, own } from "../lang/value.js";
import { didYouMean } from "../lang/wording.js";
import type { PathSlot } from "../plan/slot.js";
import type { Comparison, Expectation, RequestAction } from "../plan/steps.js";
import type { Context } from "../run/context.js";
import type { Failure } from "../run/events.js";
import type { Outcome } from "../run/outcome.js";
import type { Built } from "../run/request/build.js";
import type { Place } from "../source/place.js";

export interface Verifying {
  readonly response: Response;
  readonly context: Context;
  readonly outcome: Outcome;
}

const asFailure = ({ origin, message, hint, expected, actual }: Difference<Place>): Omit<Failure, "kind"> => ({
  place: origin,
  message,
  hint,
  expected,
  actual,
});

export function verifyStatus(
  { status: slot }: RequestAction,
  built: Built,
  { response, context, outcome }: Verifying,
): void {
  const rule = slot?.fill(context.variables) ?? ["200"];
  const { status, statusText } = response.reply;
  if ("kind" in rule) {
    outcome.fail(differences(rule, status, { whole: "The status" }), asFailure);
    return;
  }
  if (rule.some((code) => String(status).startsWith(code.replace(/x+$/, "")))) return;
  const hints = [
    built.tokenWithheld &&
      (status === 401 || status === 403) &&
      'The token was not sent, as this is not the origin of the base URL. To send it here, add "auth": true.',
    !slot && status < 300 && `If ${status} is right, add "status": ${status}.`,
    built.request.followRedirects &&
      rule.some((code) => code.startsWith("3")) &&
      'Redirects are followed. To check one, add "follow_redirects": false.',
  ];
  const expected = rule.join(" or ");
  const message = say`The status should be ${ownWords(expected)}, but is ${status}${` ${statusText}`.trimEnd()}.`;
  const hint = hints.find((found) => found !== false);
  outcome.fail([slot?.place ?? built.place], (place) => ({
    place,
    message,
    hint,
    expected: quote(Number(expected) || expected),
    actual: quote(status),
  }));
}

export function verifyTime({ maxTime }: RequestAction, { response, context, outcome }: Verifying): void {
  const limit = maxTime?.fill(context.variables);
  if (limit === undefined || response.ms <= limit) return;
  const actual = Math.ceil(response.ms);
  const message = `The response should take ${limit} ms at most, but took ${actual} ms.`;
  outcome.fail([maxTime?.place], (place) => ({ place, message, expected: quote(limit), actual: quote(actual) }));
}

/** A body that is not JSON is matched as one text. */
function documentOf(response: Response): Json {
  return response.json === undefined ? response.text : response.json;
}

function ignoresIn(document: Json, paths: readonly PathSlot[], { variables }: Context): Matching["ignores"] {
  return ignoring(
    paths.map((path) => path.fill(variables)),
    document,
  );
}

function verifyHeaders(patterns: Expectation["headers"], { response, context, outcome }: Verifying, of = ""): void {
  if (!patterns) return;
  const headers = headerObject(response.reply.headers);
  for (const [name, pattern] of patterns.fill(context.variables)) {
    const actual = own(headers, name.toLowerCase());
    const hint = actual === undefined ? didYouMean(name, Object.keys(headers)) : undefined;
    outcome.fail(
      differences(pattern, actual, { loose: true, whole: `The header ${name}${of}`, root: `rt:headers.${name}` }),
      (found) => asFailure({ hint, ...found }),
    );
  }
}

export function verifyExpectation(
  { headers, body, schema, strict, openLists, ignore }: Expectation,
  verifying: Verifying,
): void {
  const { response, context, outcome } = verifying;
  if (headers) outcome.guard(headers.place, () => verifyHeaders(headers, verifying));
  if (body) {
    outcome.guard(body.place, () => {
      const document = documentOf(response);
      const how = { strict, openLists, ignores: ignoresIn(document, ignore, context) };
      outcome.fail(differences(body.fill(context.variables), document, how), asFailure);
    });
  }
  if (schema) {
    outcome.guard(schema.place, () => {
      const { json } = response;
      const found =
        json === undefined
          ? [{ message: "The body is not JSON, so it cannot meet a schema." }]
          : schema.fill(context.variables)(json);
      outcome.fail(found, (mismatch) => ({ ...mismatch, place: schema.place }));
    });
  }
}

export function verifyComparison(
  { place, strict, ignore, headers }: Comparison,
  second: Response,
  verifying: Verifying,
): void {
  const { response, context, outcome } = verifying;
  const [actual, expected] = [response.reply.status, second.reply.status];
  if (actual !== expected) {
    outcome.fail([place], () => ({
      place,
      message: `The status is ${actual} here, and ${expected} at ${second.url}.`,
      expected: quote(expected),
      actual: quote(actual),
    }));
  }
  verifyHeaders(headers, { ...verifying, response: second }, " of the second response");
  const document = documentOf(response);
  const how = { strict, ignores: ignoresIn(document, ignore, context) };
  const found = differences({ kind: "value", value: documentOf(second), loose: false, origin: place }, document, how);
  // Text hides a difference between bytes that are not text.
  const isSameText = found.length === 0 && response.json === undefined && response.text.includes("\ufffd");
  if (isSameText && !response.reply.bytes.equals(second.reply.bytes))
    found.push({ origin: place, message: "The bytes of the bodies differ." });
  const hint = `The expected side is the response of ${second.url}. "ignore" leaves a path out.`;
  outcome.fail(found, (difference) =>
    asFailure({ ...difference, hint: difference === found.at(-1) ? hint : undefined }),
  );
}
