// Where curl can be left to follow redirects and to keep cookies, because it does so as restest does.
import { parseCookies } from "../../http/cookies.js";
import type { SentRequest } from "../../run/events.js";
import { type Hops, headerOf } from "../replay.js";
import { FORM } from "./body.js";
import { proxyOf } from "./connection.js";

/** With -X, curl keeps the method whatever the redirect says: it would delete what a 303 points to. */
const FOLLOWED_ALIKE = new Set(["GET", "HEAD", "POST"]);
/** curl sends every other header on to any origin. */
const KEPT_HOME = new Set(["authorization", "cookie"]);

/** Whether each cookie that was sent came from a redirect on the way, so that curl can get its own. */
export function canKeepCookies({ keepsCookies, ownCookies, removedHeaders }: SentRequest, hops: Hops): boolean {
  if (!keepsCookies || ownCookies.length > 0 || removedHeaders.includes("cookie")) return false;
  const set = new Set<string>();
  return hops.every((hop) => {
    for (const header of hop.setBefore) set.add(parseCookies(header)[0]?.join("=") ?? "");
    return parseCookies(headerOf(hop, "cookie") ?? "").every((pair) => set.has(pair.join("=")));
  });
}

export function canFollow(sent: SentRequest, hops: Hops): boolean {
  if (!sent.followRedirects || !FOLLOWED_ALIKE.has(sent.method)) return false;
  // curl would drop the body of a GET at a 301 or 302.
  if (sent.body && sent.method !== "POST") return false;
  // A signature holds for one URL.
  if (sent.scheme?.name === "aws") return false;
  if (!sent.homeHeaders.every((name) => KEPT_HOME.has(name))) return false;
  if (hops.length === 1) return true;
  if (hops.some((hop) => headerOf(hop, "cookie")) && !canKeepCookies(sent, hops)) return false;
  if (new Set(hops.map(({ url }) => proxyOf(url, sent.connection)?.href)).size > 1) return false;
  // When a POST becomes a GET, curl still sends the headers that it was given for the body.
  const describesBody = ([name, value]: readonly [string, string]): boolean =>
    /^(?:content-|transfer-encoding$|expect$)/i.test(name) && value !== FORM;
  return hops.every(({ method }) => method === sent.method) || !sent.headers.some(describesBody);
}
