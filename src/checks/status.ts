// The status and the time of a response.
import type { Scheme } from "../http/auth/scheme.js";
import { headerValues } from "../http/response.js";
import { differences } from "../lang/check/pattern.js";
import { ownWords, quote, say } from "../lang/sentence.js";
import type { Slot } from "../plan/slot.js";
import type { RequestAction, StatusRule } from "../plan/steps.js";
import type { Place } from "../source/place.js";
import { asFailure, type Verifying } from "./expect.js";
import { unsentTokenHint } from "./token-hint.js";

/** What it takes to explain a status. */
export interface Asked {
  readonly place: Place;
  /** That of `system`. */
  readonly defaultStatus?: Slot<StatusRule> | undefined;
  readonly tokenWithheld: boolean;
  readonly hasToken: boolean;
  readonly auth?: { readonly scheme: Scheme } | undefined;
  readonly request: { readonly followRedirects: boolean };
}

export function verifyStatus(
  { status: own }: RequestAction,
  asked: Asked,
  { response, variables, findings }: Verifying,
): void {
  const slot = own ?? asked.defaultStatus;
  const rule = slot?.fill(variables) ?? ["200"];
  const { status, statusText } = response.reply;
  const tokenHint = (): string | undefined =>
    status === 401 && !asked.hasToken ? unsentTokenHint(variables) : undefined;
  if ("kind" in rule) {
    findings.fail(differences(rule, status, { whole: "The status" }), (difference) => {
      const failure = asFailure(difference);
      // A rule of `system` serves many steps, and would not say which one failed.
      return { ...failure, place: own ? failure.place : asked.place, hint: tokenHint() ?? failure.hint };
    });
    return;
  }
  if (rule.some((code) => String(status).startsWith(code.replace(/x+$/, "")))) return;
  const hints = [
    asked.tokenWithheld &&
      (status === 401 || status === 403) &&
      'The token was not sent, as this is not the origin of the base URL. To send it here, add "auth": true.',
    tokenHint(),
    status === 401 &&
      asked.auth?.scheme.name === "digest" &&
      !headerValues(response.reply, "www-authenticate").some((header) => /(?:^|,)\s*digest\s/i.test(header)) &&
      "This 401 has no Digest challenge in WWW-Authenticate. The server may want another scheme.",
    !own && status < 300 && `If ${status} is right, add "status": ${status}.`,
    asked.request.followRedirects &&
      rule.some((code) => code.startsWith("3")) &&
      'Redirects are followed. To check one, add "follow_redirects": false.',
  ];
  const expected = rule.join(" or ");
  const message = say`The status should be ${ownWords(expected)}, but is ${status}${` ${statusText}`.trimEnd()}.`;
  const hint = hints.find((found) => typeof found === "string");
  findings.fail([own?.place ?? asked.place], (place) => ({
    place,
    message,
    hint,
    expected: quote(Number(expected) || expected),
    actual: quote(status),
  }));
}

export function verifyTime({ maxTime }: RequestAction, { response, variables, findings }: Verifying): void {
  const limit = maxTime?.fill(variables);
  if (limit === undefined || response.ms <= limit) return;
  const actual = Math.ceil(response.ms);
  const message = `The response should take ${limit} ms at most, but took ${actual} ms.`;
  findings.fail([maxTime?.place], (place) => ({ place, message, expected: quote(limit), actual: quote(actual) }));
}
