import { type Network, Pools } from "./agents.js";
import type { Signer } from "./auth/signer.js";
import { type Cookies, cookieHeader, type OwnCookies } from "./cookies.js";
import { decompress, decompressStart } from "./decode.js";
import { HttpError, TimedOut } from "./error.js";
import type { StreamLimit } from "./events.js";
import { RequestHeaders } from "./headers.js";
import type { Hop } from "./outgoing.js";
import { type HeaderList, headerValues, type Redirect, type Reply, Response } from "./response.js";
import { transmit, type Watch } from "./transport.js";

export interface Request extends Hop {
  /** Absent if no cookies are sent or kept. */
  readonly jar?: Cookies | undefined;
  readonly cookies: OwnCookies;
  readonly followRedirects: boolean;
  readonly insecure: boolean;
  readonly timeout: number;
  readonly signer?: Signer | undefined;
  readonly stream?: StreamLimit | undefined;
  /** Whether a header must stay with the request's own origin. */
  isCredential(name: string, value: string): boolean;
}

/** A request as it went out. */
export interface SentHop {
  readonly method: string;
  readonly url: string;
  readonly headers: HeaderList;
  readonly hasBody: boolean;
  /** The Set-Cookie headers of the redirect that led to it. */
  readonly setBefore: readonly string[];
  /** All the headers of that redirect. Its Location may repeat a secret of theirs. */
  readonly headersBefore?: HeaderList | undefined;
}

/** A request on the wire and its answer: a redirect, or the last of a chain. */
export interface Leg {
  readonly request: Hop;
  readonly status: number;
  /** Undefined if its body did not end, or could not be decoded. */
  readonly response?: Response;
}

/** How far an exchange got. It is filled in as it goes, so that one that fails can be shown too. */
export interface Trail {
  readonly redirects: Redirect[];
  /** The requests that redirects led to. */
  readonly hops: SentHop[];
  /** The headers that a signed request last went out with, before any redirect. */
  signedHeaders?: HeaderList | undefined;
  /** A response whose body did not end, or could not be decoded. */
  unfinished?: Reply | undefined;
  /** Filled only if it is given. A challenge that was answered is none of them. */
  readonly legs?: Leg[] | undefined;
}

type Stop = (reason: Error) => void;

export const MAX_REDIRECTS = 20;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

/** Whether a redirect to another origin drops this header. */
export function staysHome(request: Request, lowerName: string, values: readonly string[]): boolean {
  return values.some((value) => lowerName === "host" || request.isCredential(lowerName, value));
}

/** The headers of a request, or of one of its redirects, with its cookies. What is its own stays with its own origin. */
export function headersFor(request: Request, { url, headers }: Hop = request): RequestHeaders {
  const isHome = url.origin === request.url.origin;
  const stored = request.jar?.forUrl(url, isHome ? headers.get("host") : undefined) ?? [];
  const cookie = headers.isRemoved("cookie") ? "" : cookieHeader(stored, isHome ? request.cookies : undefined);
  if (isHome && !cookie) return headers;
  const allowed = headers.filter((name, { values }) => isHome || !staysHome(request, name, values));
  return cookie ? allowed.set(request.cookies.header, cookie) : allowed;
}

function signed(hop: Hop, signer: Signer): RequestHeaders {
  const headers = new RequestHeaders(hop.headers);
  for (const [name, value] of signer.sign(hop)) headers.set(name, value);
  return headers;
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

  proxyFor(url: URL): URL | undefined {
    return this.pools.proxyFor(url);
  }

  /** The time limit covers the whole exchange: connecting, every redirect, and the last byte of the body. */
  async send(request: Request, signal: AbortSignal, trail: Trail): Promise<Response> {
    signal.throwIfAborted();
    const watch: Watch = {};
    const stop = (reason: Error): void => {
      watch.reason = reason;
      watch.onStop?.(reason);
    };
    const timer = setTimeout(() => stop(new TimedOut()), request.timeout);
    const underWay = this.stoppedBy(signal).add(stop);
    try {
      if (request.stream) watch.listen = await this.listener(request, request.stream, watch);
      return await this.follow(request, watch, trail);
    } catch (error) {
      const { unfinished, isDecoded } = watch;
      trail.unfinished = unfinished && !isDecoded ? { ...unfinished, bytes: decompressStart(unfinished) } : unfinished;
      if (unfinished && watch.sent) trail.legs?.push({ request: watch.sent, status: unfinished.status });
      throw error instanceof TimedOut ? timeoutError(request, unfinished) : error;
    } finally {
      clearTimeout(timer);
      underWay.delete(stop);
    }
  }

  /** Reads the last response as a stream, and leaves alone the redirects before it. */
  private async listener(request: Request, limit: StreamLimit, watch: Watch): Promise<Watch["listen"]> {
    const { readStream } = await import("./stream.js");
    return (message) => {
      const { statusCode = 0, headers } = message;
      const isFollowed = request.followRedirects && REDIRECTS.has(statusCode) && headers.location !== undefined;
      return isFollowed ? undefined : readStream(message, limit, this.maxBody, watch);
    };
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

  private async follow(request: Request, watch: Watch, trail: Trail): Promise<Response> {
    const { redirects, hops } = trail;
    const started = performance.now();
    const setCookies: string[] = [];
    let before: Pick<SentHop, "setBefore" | "headersBefore"> = { setBefore: [] };
    for (let hop: Hop = request; redirects.length <= MAX_REDIRECTS; ) {
      const pool = await this.pools.for(hop.url, request.insecure);
      const { method, url, body } = hop;
      const signer = request.signer && url.origin === request.url.origin ? request.signer : undefined;
      const plain = headersFor(request, hop);
      const headers = signer ? signed({ method, url, body, headers: plain }, signer) : plain;
      // The answer to a challenge takes the place of the request that got it.
      if (hop !== request)
        hops[redirects.length - 1] = { method, url: url.href, headers: headers.lines(), hasBody: !!body, ...before };
      else if (signer) trail.signedHeaders = headers.lines();
      const sent: Hop = { method, url, body, headers };
      watch.sent = sent;
      const reply = await transmit(sent, pool, this.maxBody, watch);
      const host = headers.get("host");
      for (const header of reply.setCookies) request.jar?.store(header, url, host);
      setCookies.push(...headerValues(reply, "set-cookie"));
      // From here on a fault is one of this reply.
      watch.unfinished = reply;
      if (reply.status === 401 && signer?.takesChallenge?.(reply)) {
        watch.unfinished = undefined;
        continue;
      }
      const next = request.followRedirects ? redirected(hop, reply) : undefined;
      if (!next) {
        const ms = performance.now() - started;
        const { streamed } = reply;
        const bytes = streamed ? reply.bytes : decompress(reply, this.maxBody);
        const response = new Response(request, bytes === reply.bytes ? reply : { ...reply, bytes }, {
          url,
          host,
          ms,
          setCookies,
          redirects,
          streamed,
        });
        trail.legs?.push({ request: sent, status: reply.status, response });
        return response;
      }
      trail.legs?.push(followedLeg(sent, reply));
      watch.unfinished = undefined;
      redirects.push({ status: reply.status, url: url.href, location: next.url.href, method: next.method });
      before = { setBefore: reply.setCookies, headersBefore: reply.headers };
      hop = next;
    }
    const hint = 'To check the redirect itself, add "follow_redirects": false.';
    const last = redirects.at(-1)?.location;
    throw new HttpError(`More than ${MAX_REDIRECTS} redirects, which is the limit. The last was to ${last}.`, hint);
  }

  close(): Promise<void> {
    return this.pools.close();
  }
}

function followedLeg(request: Hop, reply: Reply): Leg {
  const route = { url: request.url, host: request.headers.get("host"), ms: 0, setCookies: [], redirects: [] };
  const response = new Response(request, { ...reply, bytes: decompressStart(reply) }, route);
  return { request, status: reply.status, response };
}

function timeoutError({ timeout, stream }: Request, begun: Reply | undefined): HttpError {
  const isEndless = begun && !stream && /event-stream|ndjson/i.test(headerValues(begun, "content-type").join());
  const fault = begun ? "the body had not ended after" : "no complete response came within";
  return new HttpError(
    `Timed out: ${fault} ${timeout} ms.`,
    isEndless
      ? 'To read a stream that stays open, add "stream" with "count", "for" or "until".'
      : 'If the server needs longer, raise --timeout or the step\'s "timeout".',
  );
}

function redirected(hop: Hop, reply: Reply): Hop | undefined {
  const [location] = REDIRECTS.has(reply.status) ? headerValues(reply, "location") : [];
  if (location === undefined) return undefined;
  const url = URL.canParse(location, hop.url.href) ? new URL(location, hop.url) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw new HttpError(`The server redirects to "${location}", which is no HTTP URL.`);
  [url.username, url.password, url.hash] = ["", "", ""];
  const dropsBody = reply.status === 303 || (reply.status < 303 && hop.method === "POST");
  if (!dropsBody) return { method: hop.method, headers: hop.headers, body: hop.body, url };
  const headers = hop.headers.filter((name) => !/^(?:content-|transfer-encoding$|expect$)/.test(name));
  return { method: hop.method === "HEAD" ? "HEAD" : "GET", url, headers };
}
