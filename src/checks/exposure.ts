// What an exchange, and what is captured from it, add to the secrets.

import type { Response } from "../http/response.js";
import { LangError } from "../lang/error.js";
import type { Calling } from "../lang/functions/call.js";
import { rootOf } from "../lang/path/explain.js";
import type { FilledPath } from "../lang/path/ignore.js";
import { type Found, foundValue, type Match, matchesOf } from "../lang/path/match.js";
import { printQuery } from "../lang/path/print.js";
import { type Json, scalarsOf } from "../lang/value.js";
import { secretsAt, secretsInHeaders, secretsInText } from "../secrets/exposed.js";
import { MOST_LEARNED } from "../secrets/mask.js";
import { isSecretName, underSecretKeys } from "../secrets/names.js";
import { Secrets } from "../secrets/secrets.js";
import type { Evidence } from "./reading.js";

/** The secrets of a whole exchange, for any step that shows a part of it. */
export function secretsOfExchange(response: Response): Json[] {
  const { request, reply, url } = response;
  const { setCookies, redirects } = response.route;
  const texts = [...redirects.map((redirect) => redirect.url), url, request.body?.toString() ?? ""];
  const headers = [...reply.headers, ...setCookies.map((cookie) => ["set-cookie", cookie] as const)];
  const found = [...secretsInHeaders(headers), ...texts.map(secretsInText), secretsOfBody(response)];
  return [...new Set(scalarsOf(found))].slice(0, MOST_LEARNED);
}

function knownIn(response: Response): Secrets {
  const secrets = new Secrets();
  secrets.add(secretsOfExchange(response));
  return secrets;
}

/** Functions parse each document of a response once, and what they make of a secret stays secret. */
export function callingIn({ response, variables }: Evidence): Calling {
  const nearby = response && (() => response.memo.of(knownIn, response));
  return { memo: response?.memo, noteDerivation: (derivation) => variables.noteDerivation(derivation, nearby) };
}

function secretsOfBody(response: Response): Json[] {
  try {
    return [underSecretKeys(response.json), secretsInText(response.text)];
  } catch (error) {
    // The body is past a limit, which the step that met it reports.
    if (error instanceof LangError || error instanceof RangeError) return [];
    throw error;
  }
}

/** The secrets among what a path has found. */
export function secretsFound({ path, values }: FilledPath, found: Found): Json[] {
  const value = foundValue(found);
  if (value === undefined || path.counted) return [];
  if (path.source !== "json" && path.source !== "vars") return secretsAt(printQuery(path, values, rootOf(path)), value);
  const verdicts = new Map<string, boolean>();
  const isUnderSecret = ({ key, parent, call, gathered }: Match): boolean => {
    if (call === "jwt()") return false;
    if (gathered) return gathered.matches.some(isUnderSecret);
    if (typeof key === "string" && !verdicts.has(key)) verdicts.set(key, isSecretName(key));
    return (typeof key === "string" && verdicts.get(key)) || (parent !== undefined && isUnderSecret(parent));
  };
  return matchesOf(found)
    .filter(isUnderSecret)
    .map((match) => match.value);
}
