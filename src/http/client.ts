import { type Network, Pools } from "./agents.js";
import { type Cookies, cookieHeader, type OwnCookies } from "./cookies.js";
import { decompress } from "./decode.js";
import { HttpError } from "./error.js";
import { headerValues, type Reply, Response } from "./response.js";
import { type Hop, transmit, type Watch } from "./transport.js";

export interface Request extends Hop {
  /** Absent if no cookies are sent or kept. */
  readonly jar?: Cookies | undefined;
  readonly cookies: OwnCookies;
  readonly followRedirects: boolean;
  readonly insecure: boolean;
  readonly timeout: number;
  /** Whether a header must stay with the request's own origin. */
  isCredential(name: string, value: string): boolean;
}

type Stop = (reason: Error) => void;

const MAX_REDIRECTS = 20;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

/** The Cookie header that a request has for a URL. Its own cookies stay with its own origin. */
export function cookiesFor(request: Request, url: URL): string {
  if (request.headers.get("cookie") === null) return "";
  return cookieHeader(
    request.jar?.forUrl(url.href) ?? [],
    url.origin === request.url.origin ? request.cookies : undefined,
  );
}

export class Client {
  private readonly pools: Pools;
  private readonly underWay = new WeakMap<AbortSignal, Set<Stop>>();

  constructor(
    network: Network,
    private readonly maxBody: number,
  ) {
    this.pools = new Pools(network);
  }

  /** The time limit covers the whole exchange: connecting, every redirect, and the last byte of the body. */
  async send(request: Request, signal: AbortSignal): Promise<Response> {
    signal.throwIfAborted();
    const watch: Watch = {};
    const stop = (reason: Error): void => {
      watch.reason = reason;
      watch.onStop?.(reason);
    };
    const timer = setTimeout(() => {
      const hint = 'If the server needs longer, raise --timeout or the step\'s "timeout".';
      stop(new HttpError(`Timed out: no complete response came within ${request.timeout} ms.`, hint));
    }, request.timeout);
    const underWay = this.stoppedBy(signal).add(stop);
    try {
      return await this.follow(request, watch);
    } finally {
      clearTimeout(timer);
      underWay.delete(stop);
    }
  }

  /** One listener for each signal, as adding one for each request is slow. */
  private stoppedBy(signal: AbortSignal): Set<Stop> {
    const known = this.underWay.get(signal);
    if (known) return known;
    const stops = new Set<Stop>();
    this.underWay.set(signal, stops);
    signal.addEventListener("abort", () => {
      for (const stop of stops) stop(signal.reason);
    });
    return stops;
  }

  private async follow(request: Request, watch: Watch): Promise<Response> {
    const started = performance.now();
    const setCookies: string[] = [];
    let hop: Hop = request;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const pool = await this.pools.for(hop.url, request.insecure);
      const { method, url, body } = hop;
      const reply = await transmit({ method, url, body, headers: headersFor(hop, request) }, pool, this.maxBody, watch);
      for (const header of headerValues(reply, "set-cookie")) {
        request.jar?.store(header, url.href);
        setCookies.push(header);
      }
      const next = request.followRedirects ? redirected(hop, reply) : undefined;
      if (!next) {
        const ms = performance.now() - started;
        const bytes = decompress(reply.bytes, headerValues(reply, "content-encoding").join(), this.maxBody);
        return new Response(request, bytes === reply.bytes ? reply : { ...reply, bytes }, url.href, ms, setCookies);
      }
      hop = next;
    }
    const hint = 'To check the redirect itself, add "follow_redirects": false.';
    throw new HttpError(
      `More than ${MAX_REDIRECTS} redirects, which is the limit. The last was to ${hop.url.href}.`,
      hint,
    );
  }

  close(): Promise<void> {
    return this.pools.close();
  }
}

function headersFor(hop: Hop, request: Request): Hop["headers"] {
  const cookie = cookiesFor(request, hop.url);
  const isHome = hop.url.origin === request.url.origin;
  if (isHome && !cookie) return hop.headers;
  const mayTravel = ([name, value]: [string, string | null]): boolean =>
    isHome || value === null || !(name === "host" || request.isCredential(name, value));
  const headers = new Map([...hop.headers].filter(mayTravel));
  return cookie ? headers.set("cookie", cookie) : headers;
}

function redirected(hop: Hop, reply: Reply): Hop | undefined {
  const [location] = REDIRECTS.has(reply.status) ? headerValues(reply, "location") : [];
  if (location === undefined) return undefined;
  const url = URL.canParse(location, hop.url.href) ? new URL(location, hop.url) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw new HttpError(`The server redirects to "${location}", which is no HTTP URL.`);
  [url.username, url.password, url.hash] = ["", "", ""];
  const becomesGet = reply.status === 303 ? hop.method !== "HEAD" : reply.status < 303 && hop.method === "POST";
  if (!becomesGet) return { method: hop.method, headers: hop.headers, body: hop.body, url };
  return { method: "GET", url, headers: new Map([...hop.headers].filter(([name]) => !name.startsWith("content-"))) };
}
