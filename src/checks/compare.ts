import type { Response } from "../http/response.js";
import { differences } from "../lang/check/pattern.js";
import { quote } from "../lang/sentence.js";
import type { Comparison } from "../plan/steps.js";
import { asFailure, documentOf, ignoresIn, passedUnder, type Verifying, verifyHeaders } from "./expect.js";

export function verifyComparison(
  { place, strict, ignore, headers }: Comparison,
  second: Response,
  verifying: Verifying,
): void {
  const { response, variables, findings } = verifying;
  const [actual, expected] = [response.reply.status, second.reply.status];
  if (actual !== expected) {
    findings.fail([place], () => ({
      place,
      message: `The status is ${actual} here, and ${expected} at ${second.url}.`,
      expected: quote(expected),
      actual: quote(actual),
    }));
  }
  verifyHeaders(headers, { ...verifying, response: second }, " of the second response");
  const document = documentOf(response);
  const how = { strict, passed: passedUnder(ignore, verifying), ignores: ignoresIn(document, ignore, variables) };
  const found = differences({ kind: "value", value: documentOf(second), loose: false, origin: place }, document, how);
  // Text hides a difference between bytes that are not text.
  const isSameText = found.length === 0 && response.json === undefined && response.text.includes("\ufffd");
  if (isSameText && !response.reply.bytes.equals(second.reply.bytes))
    found.push({ origin: place, message: "The bytes of the bodies differ." });
  const hint = `The expected side is the response of ${second.url}. "ignore" leaves a path out.`;
  findings.fail(found, (difference) =>
    asFailure({ ...difference, hint: difference === found.at(-1) ? hint : undefined }),
  );
}
