// Decides what Postman can be left to do by itself: keeping cookies, and following redirects.
import type { Scheme } from "../../../http/auth/scheme.js";
import type { SentHop } from "../../../http/client.js";
import { Cookies, cookieHeader, parseCookies } from "../../../http/cookies.js";
import { headerValues } from "../../../http/response.js";
import type { Exchange, SentBody, SentRequest } from "../../../run/events.js";
import type { Mask } from "../../../secrets/mask.js";
import { type Hops, headerOf, hopsOf, maskedBody, maskedHop, schemeOf } from "../../replay.js";
import type { RequestReport } from "../../results.js";

/** One request of a collection, masked. */
export interface Item extends SentHop {
  readonly title: string;
  readonly baseUrl: string | undefined;
  readonly body: SentBody | undefined;
  readonly removedHeaders: readonly string[];
  readonly insecure: boolean;
  readonly follows: boolean;
  /** Redirects were followed, and none changed the method. */
  readonly keepsMethod: boolean;
  readonly usesJar: boolean;
  readonly scheme: Scheme<"aws" | "digest"> | undefined;
}

export class Replayer {
  /** What Postman's jar will hold. It has one for the whole collection. */
  private readonly jar = new Cookies();

  /** One item; or one for each request that was made, if Postman would follow the redirects otherwise. */
  itemsFor(exchange: Exchange, title: string, shown: RequestReport, mask: Mask): Item[] {
    const { request: sent, response } = exchange;
    const hops = hopsOf(exchange);
    const replayed = hops.map((hop, index) => {
      const answer = hops[index + 1]?.setBefore ?? (response ? headerValues(response, "set-cookie") : []);
      return this.withJar(hop, sent, answer);
    });
    const leavesCookiesToJar = replayed.every(({ hop, usesJar }) => usesJar && !headerOf(hop, "cookie"));
    const follows = sent.followRedirects && (hops.length === 1 || (leavesCookiesToJar && followsAlike(sent, hops)));
    return replayed.slice(0, follows ? 1 : undefined).map(({ hop, usesJar }, index) => ({
      ...maskedHop(hop, mask),
      title: index === 0 ? title : `${title} (redirect ${index})`,
      baseUrl: shown.baseUrl,
      body: hop.hasBody ? maskedBody(undefined, shown) : undefined,
      removedHeaders: sent.removedHeaders,
      insecure: sent.insecure,
      follows,
      keepsMethod: follows && hops.length > 1 && hops.every(({ method }) => method === sent.method),
      usesJar,
      scheme: schemeOf(hop, sent, mask),
    }));
  }

  /** Leaves out the cookies that the jar adds. If it would add one that was not sent, it is not used. */
  private withJar(hop: SentHop, sent: SentRequest, setCookies: readonly string[]): { hop: SentHop; usesJar: boolean } {
    if (!sent.keepsCookies || !URL.canParse(hop.url)) return { hop, usesJar: sent.keepsCookies };
    // Postman's jar takes no notice of a Host header.
    const url = new URL(hop.url);
    const rest = parseCookies(headerOf(hop, "cookie") ?? "");
    for (const [name, value] of this.jar.forUrl(url, undefined)) {
      const index = rest.findIndex((pair) => pair[0] === name && pair[1] === value);
      if (index < 0) return { hop, usesJar: false };
      rest.splice(index, 1);
    }
    for (const header of setCookies) this.jar.store(header, url, undefined);
    const headers = hop.headers.flatMap(([name, value]): [string, string][] => {
      if (name.toLowerCase() !== "cookie") return [[name, value]];
      return rest.length > 0 ? [[name, cookieHeader(rest, undefined)]] : [];
    });
    return { hop: { ...hop, headers }, usesJar: true };
  }
}

/** Postman hands a secret header to another origin, and keeps a method either always or only for a 307 or 308. */
function followsAlike({ method, homeHeaders, body }: SentRequest, hops: Hops): boolean {
  // It reads a file only once, and hangs when a redirect asks for it again.
  if (body && "file" in body && hops[1]?.hasBody) return false;
  // Where the method stays, it cannot be told whether the body does.
  if (body && (method === "GET" || method === "HEAD") && hops.length > 1) return false;
  const leavesHome = new Set(hops.map(({ url }) => new URL(url).origin)).size > 1;
  if (leavesHome && homeHeaders.some((name) => name !== "cookie")) return false;
  return method === "POST" || hops.every((hop) => hop.method === method) || hops[1]?.method === "GET";
}
