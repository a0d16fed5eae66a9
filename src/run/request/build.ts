import { headersFor, type Request, staysHome } from "../../http/client.js";
import type { Header } from "../../http/headers.js";
import { parseUrl } from "../../plan/message.js";
import { sendsNoBody } from "../../plan/payload.js";
import type { Message, System } from "../../plan/steps.js";
import { secretsInCredential, secretsInUrl } from "../../secrets/exposed.js";
import { isSecretHeader } from "../../secrets/names.js";
import type { Place } from "../../source/place.js";
import { at } from "../../source/problem.js";
import type { Context } from "../context.js";
import type { SentRequest } from "../events.js";
import type { Chosen } from "./auth.js";
import { payloadAsBody, payloadAsQuery } from "./body.js";
import { buildCookies, buildHeaders, statedType } from "./headers.js";
import { isAbsolute, joinUrl, queryText, withQuery } from "./url.js";

export const DEFAULT_TIMEOUT_MS = 30_000;

/** A request with every placeholder filled. */
export interface Built {
  readonly request: Request;
  readonly shown: SentRequest;
  readonly place: Place;
  readonly tokenWithheld: boolean;
  readonly auth: Chosen | undefined;
  readonly hasToken: boolean;
  readonly defaultStatus: System["status"];
}

export function buildRequest(message: Message, context: Context): Built {
  const { variables, state } = context;
  const { options, secrets } = context.run;
  const { place } = message.url;
  const method = context.fill(message.method) ?? "GET";
  const isQuery = sendsNoBody(method) && !context.fill(message.sendBody);
  const { url, shownUrl, baseUrl, isHome } = at(place, () => locate(message, isQuery, context));
  const body = payloadAsBody(message.payload, { method, isQuery }, variables, () => statedType(message, context));
  for (const [value, encoded] of body?.respelled ?? [])
    if (secrets.isIn(value) && !secrets.isIn(encoded)) secrets.add(encoded);
  const { headers, credentials } = buildHeaders(message, { url, isHome, body }, context);
  const noCookies = context.fill(message.noCookies) ?? false;
  if (url.username || url.password || url.hash) [url.username, url.password, url.hash] = ["", "", ""];
  const isCredentialName = (name: string): boolean => name === credentials.header || isSecretHeader(name);
  const request: Request = {
    method,
    url,
    headers,
    body: body?.bytes,
    jar: noCookies ? undefined : state.cookies,
    cookies: buildCookies(message, headers, context, noCookies),
    followRedirects: context.fill(message.followRedirects) ?? true,
    insecure: options.insecure || (context.fill(message.insecure ?? state.system.insecure) ?? false),
    timeout: context.fill(message.timeout) ?? options.timeout ?? DEFAULT_TIMEOUT_MS,
    isCredential: (name, value) => isCredentialName(name) || secrets.isIn(value),
  };

  const sent = headersFor(request);
  const lines = sent.lines();
  for (const [written, value] of lines) {
    const name = written.toLowerCase();
    if (isCredentialName(name) && !(options.dry && value.includes("%("))) secrets.add(secretsInCredential(name, value));
  }
  const namesOf = (holds: (name: string, header: Header) => boolean): string[] =>
    [...sent].filter((header) => holds(header.name.toLowerCase(), header)).map(({ name }) => name.toLowerCase());
  const shown: SentRequest = {
    method,
    url: shownUrl ?? url.href,
    baseUrl,
    headers: lines,
    removedHeaders: namesOf((_, { values }) => values.length === 0),
    body: body?.shown,
    bodySize: body?.bytes.length ?? 0,
    followRedirects: request.followRedirects,
    insecure: request.insecure,
    homeHeaders: [
      ...namesOf((name, { values }) => staysHome(request, name, values)),
      ...(credentials.chosen ? ["authorization"] : []),
    ],
    keepsCookies: !noCookies,
    ownCookies: [...request.cookies.defaults.keys(), ...request.cookies.overrides.keys()],
    connection: context.run.connection,
    scheme: credentials.chosen?.scheme,
  };
  const hasToken =
    credentials.chosen !== undefined ||
    lines.some(([name]) => [credentials.header, "authorization"].includes(name.toLowerCase()));
  return {
    request,
    shown,
    place,
    hasToken,
    tokenWithheld: credentials.withheld,
    defaultStatus: state.system.status,
    auth: credentials.chosen,
  };
}

interface Location {
  readonly url: URL;
  /** In a dry run, the URL with the placeholders that a response would fill. */
  readonly shownUrl?: string;
  readonly baseUrl: string | undefined;
  /** There is no base URL, or the URL has its origin. */
  readonly isHome: boolean;
}

function locate(message: Message, isQuery: boolean, { variables, state, run }: Context): Location {
  const { options, secrets } = run;
  const written = message.url.fill(variables);
  const baseUrl = options.baseUrl ?? state.system.baseUrl?.fill(variables);
  const isPending = options.dry && written.startsWith("%(");
  const queries = [
    message.query && queryText(message.query.fill(variables), true),
    isQuery ? payloadAsQuery(message.payload, variables) : undefined,
  ];
  const text = queries.reduce<string>(withQuery, isPending ? written : joinUrl(written, baseUrl, options.prefix));
  secrets.add(secretsInUrl(text));
  const isHostPending = options.dry && /^(?:\w+:\/\/[^/]*)?%\(/.test(text);
  const url = parseUrl(isHostPending ? "http://pending.invalid" : text);
  const isHome =
    baseUrl === undefined || !isAbsolute(written) || (URL.canParse(baseUrl) && new URL(baseUrl).origin === url.origin);
  return { url, baseUrl, isHome, shownUrl: options.dry ? text.replace(/%25(\(.*?\))/g, "%$1") : undefined };
}
