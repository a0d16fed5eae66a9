import { MAX_REDIRECTS, type SentHop } from "../../http/client.js";
import type { Exchange, SentBody, SentRequest } from "../../run/events.js";
import type { Mask } from "../../secrets/mask.js";
import { headerOf, hopsOf, maskedBody, maskedHop, schemeOf } from "../replay.js";
import type { RequestReport } from "../results.js";
import { bodyOptions } from "./body.js";
import { addressWords, connectionOptions } from "./connection.js";
import { canFollow, canKeepCookies } from "./redirects.js";
import { shellWord } from "./shell.js";

const ADDED_BY_CURL = ["User-Agent", "Accept", "Host"];
/** These say `Content-Length: 0` when they have no body. */
const ALWAYS_SIZED = new Set(["POST", "PUT", "PATCH"]);
/** --head takes no body, and without it curl waits for one in the response until the connection closes. */
const HEAD_WITH_BODY = ["-X", "HEAD", "--ignore-content-length", "-H", "Connection: close"];
/** From this size on, curl asks the server before it sends a body. */
const LONG_BODY = 1024 * 1024;

/**
 * A command that sends the same request. Where curl would follow a redirect otherwise than restest, it has no
 * --location, and lists the requests that were made.
 */
export function curlCommand(exchange: Exchange, shown: RequestReport, mask: Mask): string {
  const { request: sent } = exchange;
  const hops = hopsOf(exchange);
  const body = maskedBody(sent.body, shown);
  const follows = canFollow(sent, hops);
  const listed = follows ? [hops[0]] : hops;
  const { setUp, optionsFor } = connectionOptions(
    sent,
    hops.map(({ url }) => url),
    mask,
  );
  // One process can read its input only once, and several cannot share cookies.
  const isApart =
    listed[1]?.hasBody &&
    body &&
    bodyOptions(body, headerOf(hops[0], "content-type"), sent.scheme?.name === "aws").feed;
  const keepsCookies = (follows || hops.length > 1) && !isApart && canKeepCookies(sent, hops);
  const commands = listed.map((hop, index) => {
    const scheme = schemeOf(hop, sent, mask);
    // An answer to a challenge holds once, so curl must make its own.
    const login = scheme?.name === "digest" ? scheme.keys : undefined;
    const headers = hop.headers.filter(([name]) => !(login && name === "Authorization"));
    const { words, feed } = requestOptions(
      maskedHop({ ...hop, headers }, mask),
      sent,
      hop.hasBody ? body : undefined,
      keepsCookies,
    );
    if (login) words.push("--digest", "--user", `${login.name}:${login.password}`);
    if (follows) words.push("--location", ...(hops.length > MAX_REDIRECTS ? ["--max-redirs", `${MAX_REDIRECTS}`] : []));
    if (sent.streamsFor !== undefined) words.push("--no-buffer", "--max-time", `${sent.streamsFor / 1000}`);
    if (keepsCookies) words.push("--cookie", "");
    if (index < listed.length - 1) words.push("--output", "/dev/null");
    const start = index > 0 && !isApart ? "--next" : `${index > 0 ? "&& " : ""}${feed ? `${feed} | ` : ""}curl`;
    return [start, ...words.map(shellWord), ...optionsFor(hop.url)].join(" ");
  });
  return `${setUp ? `${setUp} && ` : ""}${commands.join(" ")}`;
}

function requestOptions(
  hop: SentHop,
  sent: SentRequest,
  given: SentBody | undefined,
  keepsCookies: boolean,
): { words: string[]; feed: string | undefined } {
  const { method, url, headers } = hop;
  const type = headerOf(hop, "content-type");
  const content = given ?? (ALWAYS_SIZED.has(method) ? { text: "" } : undefined);
  const body = content && bodyOptions(content, type, sent.scheme?.name === "aws");
  const verb =
    method === "HEAD" ? (body ? HEAD_WITH_BODY : ["--head"]) : method === (body ? "POST" : "GET") ? [] : ["-X", method];
  const isImplied = (name: string, value: string): boolean =>
    (name === "accept" && value === "*/*" && headers.filter(([other]) => /^accept$/i.test(other)).length === 1) ||
    (name === "content-type" && body?.impliesType === true) ||
    (name === "cookie" && keepsCookies);
  const unwanted = [
    ...ADDED_BY_CURL.filter((name) => sent.removedHeaders.includes(name.toLowerCase())),
    ...(body && type === undefined ? ["Content-Type"] : []),
    ...(given && sent.bodySize >= LONG_BODY && !headerOf(hop, "expect") ? ["Expect"] : []),
  ];
  const lines = headers
    .filter(([name, value]) => !isImplied(name.toLowerCase(), value))
    .map(([name, value]) => (/^[ \t]*$/.test(value) ? `${name};` : `${name}: ${value}`));
  const words = [
    ...verb,
    ...addressWords(url, headerOf(hop, "host"), sent.connection),
    ...(/[[\]{}]/.test(url) ? ["--globoff"] : []),
    ...[...lines, ...unwanted.map((name) => `${name}:`)].flatMap((line) => ["-H", line]),
    ...(headerOf(hop, "accept-encoding") ? ["--compressed"] : []),
    ...(body?.words ?? []),
  ];
  return { words, feed: body?.feed };
}
