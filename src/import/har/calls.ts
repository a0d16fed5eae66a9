// Tells what the application did from what the browser did for it.
import { type Entry, type Header, headerOf } from "./entries.js";

export type Role = "call" | "asset" | "unanswered" | "socket";

const SCRIPTED = /^(?:xhr|fetch|empty|eventsource)$/;
const PAGE = /^(?:document|i?frame)$/;
const ASSET =
  /^(?:image|style(?:sheet)?|script|font|media|audio|video|(?:text)?track|manifest|preflight|prefetch|ping|(?:csp.*)?report|\w*work(?:er|let))$/;
const CODE_TYPE = /^(?:text\/css|font\/|[^;]*(?:(?:java|ecma)script|font|wasm|manifest\+json))/;
const MEDIA_TYPE = /^(?:image|audio|video)\//;
const ASSET_PATH =
  /^[^?]*\/\/[^?]*\/[^?]*\.(?:css|m?js|map|png|jpe?g|gif|svg|ico|webp|avif|woff2?|[ot]tf|eot)(?:\?|$)/i;

export function roleOf(entry: Entry): Role {
  if (/^wss?:/i.test(entry.url) || entry.kind === "websocket" || entry.status === 101) return "socket";
  if (!/^https?:/i.test(entry.url) || isAsset(entry)) return "asset";
  return entry.status < 200 ? "unanswered" : "call";
}

function isAsset({ method, url, headers, kind, answer }: Entry): boolean {
  if (method === "OPTIONS" && headerOf(headers, "access-control-request-method") !== undefined) return true;
  // Chromium records its own switch to HTTPS as a redirect.
  if (headerOf(answer.headers, "non-authoritative-reason") !== undefined) return true;
  const purpose = kind && kind !== "other" ? kind : (headerOf(headers, "sec-fetch-dest") ?? "");
  if (ASSET.test(purpose)) return true;
  if (method !== "GET" || PAGE.test(purpose)) return false;
  const isNamedSo = ASSET_PATH.test(url.slice(0, 500));
  if (SCRIPTED.test(purpose)) return isNamedSo && CODE_TYPE.test(answer.type);
  if (CODE_TYPE.test(answer.type) || MEDIA_TYPE.test(answer.type)) return true;
  return /^(?:image\/|text\/css)/.test(headerOf(headers, "accept") ?? "") || (isNamedSo && !/json/.test(answer.type));
}

const BROWSERS_OWN =
  /^(?::.*|sec-.*|host|(?:proxy-)?connection|keep-alive|user-agent|accept-(?:encoding|language|charset)|referer|origin|cookie|content-length|transfer-encoding|pragma|cache-control|priority|dnt|te|upgrade-insecure-requests|purpose|alt-used|x-client-data|x-browser-.*|save-data)$/i;
const REVALIDATES = /^if-(?:none-match|modified-since|range)$/i;
const FORGERY_GUARD = /[cx]srf|authenticity_token/i;

/** The headers that the application chose. */
export function ownHeaders({ method, url, headers, posted }: Entry): Header[] {
  const isRead = method === "GET" || method === "HEAD";
  // Over HTTPS, a server that wants a CSRF token may also want to know the origin.
  const needsOrigin =
    !isRead &&
    /^https/i.test(url) &&
    [posted.text, ...headers.map(([name]) => name)].some((one) => FORGERY_GUARD.test(one));
  return headers.flatMap(([name, value]): Header[] => {
    if (needsOrigin && /^origin$/i.test(name)) return [[name, value]];
    if (BROWSERS_OWN.test(name) || (isRead && REVALIDATES.test(name))) return [];
    if (!/^accept$/i.test(name)) return [[name, value]];
    return value === "*/*" ? [] : [[name, value.startsWith("text/html,application/xhtml+xml") ? "text/html" : value]];
  });
}
