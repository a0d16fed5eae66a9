import type { Agent, ClientRequest } from "node:http";
import { setImmediate as nextTurn } from "node:timers/promises";
import fetch from "node-fetch";
import { codeOf } from "../lang/error.js";
import { closeIdleConnections, type Pool } from "./agents.js";
import { explainNetworkError, HttpError, tooLargeBody } from "./error.js";
import { type HeaderList, type Reply, readHeaderValue } from "./response.js";

/** One request on the wire. A header that is null is one that must not be added. */
export interface Hop {
  readonly method: string;
  readonly url: URL;
  readonly headers: ReadonlyMap<string, string | null>;
  readonly body?: Buffer | undefined;
}

/** Ends an exchange early: lighter than an AbortSignal, which node-fetch also mishandles once it is aborted. */
export interface Watch {
  reason?: Error;
  onStop?: (reason: Error) => void;
}

/** The methods that RFC 9110 lets a client send again. */
const IDEMPOTENT = new Set(["GET", "HEAD", "OPTIONS", "TRACE", "PUT", "DELETE"]);
/** No common server closes a connection that has been idle for less. */
const SURELY_OPEN_MS = 500;

class StaleConnection extends Error {}

/**
 * A server may close an idle connection just as it is used. An idempotent request is then sent again.
 * Any other is never sent twice, so it only goes on a connection that is new or was in use a moment ago.
 */
export async function transmit(hop: Hop, pool: Pool, maxBody: number, watch: Watch): Promise<Reply> {
  const mayRepeat = IDEMPOTENT.has(hop.method);
  if (!mayRepeat) {
    if (performance.now() - pool.lastUsed > SURELY_OPEN_MS) closeIdleConnections(pool);
    // Lets a close that has already arrived be seen.
    else await nextTurn().then(() => nextTurn());
  }
  try {
    return await fetchOnce(hop, pool, maxBody, watch, mayRepeat);
  } catch (error) {
    if (!(error instanceof StaleConnection)) throw error;
    closeIdleConnections(pool);
    return await fetchOnce(hop, pool, maxBody, watch, false);
  } finally {
    pool.lastUsed = performance.now();
  }
}

function fetchOnce(hop: Hop, pool: Pool, maxBody: number, watch: Watch, mayRepeat: boolean): Promise<Reply> {
  return new Promise((resolve, reject) => {
    if (watch.reason) throw watch.reason;
    let outgoing: ClientRequest | undefined;
    let incoming: HeaderList | undefined;
    const stop = (reason: Error): void => {
      reject(reason);
      outgoing?.destroy();
    };
    const fail = (error: unknown): void => {
      const wasClosed = /^(?:ECONNRESET|EPIPE)$/.test(codeOf(error) ?? "");
      if (incoming) stop(new HttpError("The body was cut off: the connection ended or broke before all of it came."));
      else
        stop(
          mayRepeat && wasClosed && outgoing?.reusedSocket
            ? new StaleConnection()
            : explainNetworkError(error, hop.url, pool.proxy?.host),
        );
    };
    watch.onStop = stop;

    // node-fetch hides the request that it makes, but hands it to the agent.
    const addRequest: Agent["addRequest"] = (request, options) => {
      outgoing = request;
      hop.headers.forEach((value, name) => {
        if (value === null && !request.headersSent) request.removeHeader(name);
      });
      request.on("response", (message) => {
        incoming = headerList(message.rawHeaders);
      });
      request.on("upgrade", () =>
        stop(new HttpError("The server switched to another protocol, which restest cannot speak.")),
      );
      // The proxy's agent would pass a refusal off as the server's own response.
      request.on("proxyConnect", ({ statusCode = 200 }: { statusCode?: number }) => {
        if (statusCode !== 200)
          stop(new HttpError(`The proxy ${pool.proxy?.host} refused the tunnel with status ${statusCode}.`));
      });
      pool.agent.addRequest(request, Object.assign(options, pool.options));
    };

    const agent: Agent = Object.create(pool.agent);
    // Written here, the function would be put among V8's long-lived objects, and keep the whole exchange in memory.
    agent.addRequest = addRequest;

    const { method, url, body } = hop;
    fetch(url.href, { method, headers: headerPairs(hop), body, agent, redirect: "manual", compress: false }).then(
      (response) => {
        const chunks: Buffer[] = [];
        let size = 0;
        response.body?.on("error", fail);
        response.body?.on("data", (chunk: Buffer) => {
          size += chunk.length;
          if (size > maxBody) stop(tooLargeBody(maxBody));
          else chunks.push(chunk);
        });
        response.body?.on("end", () => {
          const { status, statusText } = response;
          resolve({
            status,
            statusText,
            headers: incoming ?? [],
            bytes: Buffer.concat(chunks, size),
          });
        });
      },
      fail,
    );
  });
}

/** Text past ASCII goes as UTF-8, as curl sends it. Node writes one byte for each character. */
function headerPairs({ headers }: Hop): [string, string][] {
  const pairs: [string, string][] = [];
  headers.forEach((value, name) => {
    if (value !== null) pairs.push([name, /[^\0-\x7f]/.test(value) ? Buffer.from(value).toString("latin1") : value]);
  });
  return pairs;
}

function headerList(raw: readonly string[]): HeaderList {
  const headers: [string, string][] = [];
  for (let index = 0; index < raw.length; index += 2) {
    headers.push([(raw[index] ?? "").toLowerCase(), readHeaderValue(raw[index + 1] ?? "")]);
  }
  return headers;
}
