// The requests to a token endpoint and its answers, by RFC 6749.
import { textOf, toJson } from "../../lang/json.js";
import { own } from "../../lang/value.js";
import { VERSION } from "../../package.js";
import type { Request } from "../client.js";
import { HttpError } from "../error.js";
import { RequestHeaders } from "../headers.js";
import { headerValues, type Response } from "../response.js";
import type { Means, OAuth2Keys, Token } from "./scheme.js";

const USED_SHARE_OF_LIFE = 0.9;

const HINTS = new Map([
  ["invalid_client", 'Check "client_id" and "client_secret". Some servers want "client_auth": "body".'],
  ["invalid_grant", 'Check "username" and "password".'],
  ["invalid_scope", 'Check "scope".'],
]);

/** By the refresh token if there is one, and by the grant if there is none or it is refused. */
export async function fetchToken(keys: OAuth2Keys, refresh: string | undefined, means: Means): Promise<Token> {
  if (refresh !== undefined) {
    const form = new URLSearchParams({ grant_type: "refresh_token", refresh_token: refresh });
    const response = await ask(keys, form, means);
    if (isGranted(response)) return tokenIn(response, refresh);
  }
  const response = await ask(keys, grantOf(keys), means);
  if (!isGranted(response)) throw refusalIn(response);
  return tokenIn(response, undefined);
}

function grantOf({ user, scope, params }: OAuth2Keys): URLSearchParams {
  const form = new URLSearchParams(
    user
      ? { grant_type: "password", username: user.name, password: user.password }
      : { grant_type: "client_credentials" },
  );
  if (scope) form.set("scope", scope);
  for (const [name] of params) form.delete(name);
  for (const [name, value] of params) form.append(name, value);
  return form;
}

async function ask(keys: OAuth2Keys, form: URLSearchParams, means: Means): Promise<Response> {
  const { tokenUrl, clientId, clientSecret, clientAuth } = keys;
  const headers = new RequestHeaders()
    .set("User-Agent", `restest/${VERSION}`)
    .set("Accept", "application/json")
    .set("Content-Type", "application/x-www-form-urlencoded");
  if (clientAuth === "basic" && clientSecret !== undefined) {
    const pair = btoa(
      [clientId, clientSecret].map((text) => `${new URLSearchParams({ "": text })}`.slice(1)).join(":"),
    );
    means.markSecret(pair);
    headers.set("Authorization", `Basic ${pair}`);
  } else {
    form.set("client_id", clientId);
    if (clientSecret !== undefined) form.set("client_secret", clientSecret);
  }
  const request: Request = {
    method: "POST",
    url: new URL(tokenUrl),
    headers,
    body: Buffer.from(`${form}`),
    cookies: { header: "Cookie", defaults: new Map(), overrides: new Map() },
    // A redirect would take the credentials in the body with it.
    followRedirects: false,
    insecure: means.request.insecure,
    timeout: means.request.timeout,
    isCredential: () => true,
  };
  try {
    const response = await means.client.send(request, means.signal, { redirects: [], hops: [] });
    for (const name of ["access_token", "refresh_token", "id_token"]) means.markSecret(field(response, name) ?? "");
    means.noteExchange(request, response);
    return response;
  } catch (error) {
    if (!(error instanceof HttpError)) throw error;
    throw new HttpError(`No token came from ${tokenUrl}. ${error.message}`, error.hint);
  }
}

function field({ json }: Response, name: string): string | undefined {
  return textOf(own(json, name) ?? "") || undefined;
}

function isGranted(response: Response): boolean {
  return response.reply.status < 300 && typeof own(response.json, "access_token") === "string";
}

function tokenIn(response: Response, oldRefresh: string | undefined): Token {
  const [access = "", type = "Bearer"] = [field(response, "access_token"), field(response, "token_type")];
  const from = `The token endpoint ${response.url}`;
  if (!/^[ -~]+$/.test(access)) throw new HttpError(`${from} gave an access_token that cannot be sent in a header.`);
  if (type.toLowerCase() !== "bearer")
    throw new HttpError(`${from} gave a token of the type "${type}", and restest sends only Bearer tokens.`);
  const seconds = Number(field(response, "expires_in"));
  const life = Number.isNaN(seconds) ? Number.POSITIVE_INFINITY : seconds * 1000;
  const askedAt = performance.now() - response.ms;
  return {
    access,
    refresh: field(response, "refresh_token") ?? oldRefresh,
    renewAt: askedAt + life * USED_SHARE_OF_LIFE,
  };
}

function refusalIn(response: Response): HttpError {
  const { status, statusText } = response.reply;
  const answered = `The token endpoint ${response.url} answered ${`${status} ${statusText}`.trim()}`;
  const [error, description] = [field(response, "error"), field(response, "error_description")];
  if (error || description)
    return new HttpError(`${answered}: ${[error, description].filter(Boolean).join(": ")}`, HINTS.get(error ?? ""));
  // Many servers give their reason in words of their own.
  if (status >= 400 && response.json !== undefined) return new HttpError(`${answered}: ${toJson(response.json)}`);
  const [location] = headerValues(response.reply, "location");
  const hint = location ? `It redirects to ${location}. If that is the endpoint, give it as "token_url".` : undefined;
  return new HttpError(`${answered}, with no access_token in JSON.`, hint ?? 'Check "token_url".');
}
