import { standInFor } from "../../http/auth/schemes.js";
import { type OwnCookies, parseCookies } from "../../http/cookies.js";
import { ACCEPTED_ENCODINGS } from "../../http/decode.js";
import { type Header, RequestHeaders } from "../../http/headers.js";
import { basicCredentials } from "../../http/proxy.js";
import { toText } from "../../lang/convert.js";
import { VERSION } from "../../package.js";
import { checkHeader } from "../../plan/message.js";
import { fixed, type Slot } from "../../plan/slot.js";
import type { Auth, Message, Pairs } from "../../plan/steps.js";
import type { Place } from "../../source/place.js";
import { at, problem } from "../../source/problem.js";
import { PENDING } from "../../variables/stored.js";
import type { Context } from "../context.js";
import { type Chosen, choose } from "./auth.js";
import type { Body } from "./body.js";

export interface Credentials {
  /** The name of the header that carries the token. */
  readonly header: string;
  /** The token was not sent because the URL is not the base URL's origin. */
  readonly withheld: boolean;
  /** What signs the request as it is sent. */
  readonly chosen: Chosen | undefined;
}

/** By name, in lower case for a header. */
type Layers = Map<string, { readonly name: string; readonly values: Slot<readonly string[]> }>;

const USUAL_HEADERS: readonly Header[] = [
  { name: "User-Agent", values: [`restest/${VERSION}`] },
  { name: "Accept", values: ["*/*"] },
  { name: "Accept-Encoding", values: [ACCEPTED_ENCODINGS] },
];

function layered(
  layers: readonly (Pairs | undefined)[],
  { variables }: Context,
  fold: (name: string) => string,
): Layers {
  const merged: Layers = new Map();
  for (const layer of layers)
    for (const [name, values] of layer?.fill(variables) ?? []) merged.set(fold(name), { name, values });
  return merged;
}

const lowerCase = (name: string): string => name.toLowerCase();

/** The Content-Type that the step states, or else `system`. */
export function statedType(message: Message, context: Context): { type: string | undefined; isOwn: boolean } {
  const own = layered([message.headers], context, lowerCase).get("content-type");
  const header = own ?? layered(context.state.system.headers, context, lowerCase).get("content-type");
  return { type: header?.values.fill(context.variables)[0], isOwn: own !== undefined };
}

/** From weakest to strongest: the usual headers, the token or `system.auth`, `system`'s, the URL's password, `auth`, the step's own. */
export function buildHeaders(
  message: Message,
  target: { readonly url: URL; readonly isHome: boolean; readonly body: Body | undefined },
  context: Context,
): { headers: RequestHeaders; credentials: Credentials } {
  const { variables } = context;
  const { system } = context.state;
  const { url, body } = target;
  const tokenHeader = (system.auth ? undefined : system.authorizationHeader?.fill(variables)) ?? "Authorization";
  const header = lowerCase(tokenHeader);
  const auth = context.fill(message.auth);
  const layers = layered(system.headers, context, lowerCase);
  const own = layered([message.headers], context, lowerCase);
  let chosen: Chosen | undefined;
  /** A scheme has no header until it signs, so only a dry run shows one. */
  const authorization = (given: Auth, place: Place): string[] => {
    if (typeof given === "string") return [given];
    chosen = choose(given, place, context);
    return context.run.options.dry ? [standInFor(given)] : [];
  };
  const stated = auth === undefined || typeof auth === "boolean" ? basicCredentials(url) : auth;
  if (stated && !own.has("authorization")) {
    const { place } = message.auth ?? message.url;
    own.set("authorization", { name: "Authorization", values: fixed(place, authorization(stated, place)) });
  }
  if (body?.needsOwnType) layers.delete("content-type");

  const isWanted = auth === true || (auth === undefined && context.run.options.authMode !== "no");
  const hasToken = layers.has(header) || (isWanted && (auth === true || canMakeToken(context)));
  const withheld = hasToken && auth === undefined && !target.isHome && !own.has(header);
  const headers = new RequestHeaders(USUAL_HEADERS);
  if (body) headers.set("Content-Type", body.type);
  if (auth === false || withheld) layers.delete(header);
  else if (hasToken && !layers.has(header) && !own.has(header)) {
    const given = system.auth ? context.fill(system.auth.value) : makeToken(tokenHeader, message, context);
    if (given) headers.set(tokenHeader, ...authorization(given, (system.auth?.value ?? message.url).place));
  }
  for (const [name, value] of own) layers.set(name, value);
  for (const { name, values } of layers.values()) headers.set(name, ...values.fill(variables));

  if (chosen && headers.isRemoved("authorization")) headers.delete("authorization");
  // The length is always that of the body; a chunked body has none.
  headers.delete("content-length");
  if (headers.get("transfer-encoding")) headers.set("Content-Length");
  if (body?.boundary) {
    const type = /^multipart\/[\w-]+/i.exec(headers.get("content-type") ?? "")?.[0] ?? body.type;
    headers.set(layers.get("content-type")?.name ?? "Content-Type", `${type}; boundary=${body.boundary}`);
  }
  return { headers, credentials: { header, withheld, chosen } };
}

function canMakeToken({ state, variables }: Context): boolean {
  const isSet = (name: string): boolean => variables.has(name) && (variables.peek(name) ?? null) !== null;
  const uses = state.system.auth?.waitsFor ?? state.system.authorization?.uses;
  return uses?.every(({ name, root }) => isSet(name) || isSet(root)) ?? isSet("token");
}

function makeToken(header: string, message: Message, context: Context): string {
  const { state, variables } = context;
  const template = state.system.authorization?.value;
  const place = template?.place ?? message.auth?.place ?? message.url.place;
  if (template) return at(place, () => checkHeader(header, template.fill(variables)));
  if (!canMakeToken(context)) {
    const hint = 'Capture it in a login step, or give it with --secret token:VALUE. "auth": false sends none.';
    throw problem(place, 'This request needs a token, and the variable "token" is not set.', hint);
  }
  const token = variables.peek("token");
  return at(place, () => checkHeader(header, `Bearer ${token === PENDING ? "%(token)s" : toText(token ?? null)}`));
}

/** A Cookie header that the user wrote joins the others, and is taken out of `headers`. */
export function buildCookies(message: Message, headers: RequestHeaders, context: Context, none: boolean): OwnCookies {
  const written = headers.get("cookie");
  const header = (written && [...headers].find(({ name }) => lowerCase(name) === "cookie")?.name) || "Cookie";
  const overrides = new Map<string, string | null>(written ? parseCookies(written) : []);
  if (written !== undefined) headers.delete("cookie");
  const defaults = new Map<string, string>();
  if (none) return { header, defaults, overrides };
  for (const [name, { values }] of layered([message.cookies], context, String))
    overrides.set(name, values.fill(context.variables)[0] ?? null);
  for (const [name, { values }] of layered(context.state.system.cookies, context, String)) {
    const isOverridden = [...overrides.keys()].some((own) => lowerCase(own) === lowerCase(name));
    const [value] = isOverridden ? [] : values.fill(context.variables);
    if (value !== undefined) defaults.set(name, value);
  }
  return { header, defaults, overrides };
}
