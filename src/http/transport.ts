import type { Agent, ClientRequest, IncomingMessage } from "node:http";
import { setImmediate as nextTurn } from "node:timers/promises";
import fetch from "node-fetch";
import { codeOf } from "../lang/error.js";
import { closeIdleConnections, type Pool } from "./agents.js";
import { cutOffBody, explainNetworkError, HttpError, tooLargeBody } from "./error.js";
import { adjust, type Hop, methodForFetch, refuseUnsendable } from "./outgoing.js";
import { type Reply, replyOf, type Streamed } from "./response.js";

/** Ends an exchange early: lighter than an AbortSignal, which node-fetch also mishandles once it is aborted. */
export interface Watch {
  reason?: Error;
  onStop?: (reason: Error) => void;
  /** The request that is under way. */
  sent?: Hop;
  /** What had come of a response that did not end. */
  unfinished?: Reply | undefined;
  /** The bytes of `unfinished` are no longer compressed. */
  isDecoded?: boolean;
  /** May take over the reading of a body. The connection is closed when that ends. */
  listen?: (message: IncomingMessage) => Promise<Received> | undefined;
}

export type Received = ReturnType<typeof replyOf> & { readonly streamed?: Streamed };

/** The methods that RFC 9110 lets a client send again. */
const IDEMPOTENT = new Set(["GET", "HEAD", "OPTIONS", "TRACE", "PUT", "DELETE"]);
/** No common server closes a connection that has been idle for less. */
const SURELY_OPEN_MS = 500;

class StaleConnection extends Error {}

/**
 * A server may close an idle connection just as it is used. An idempotent request is then sent again.
 * Any other is never sent twice, so it only goes on a connection that is new or was in use a moment ago.
 */
export async function transmit(hop: Hop, pool: Pool, maxBody: number, watch: Watch): Promise<Received> {
  refuseUnsendable(hop);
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

function fetchOnce(hop: Hop, pool: Pool, maxBody: number, watch: Watch, mayRepeat: boolean): Promise<Received> {
  return new Promise((resolve, reject) => {
    if (watch.reason) throw watch.reason;
    let outgoing: ClientRequest | undefined;
    let incoming: IncomingMessage | undefined;
    let isOver = false;
    const chunks: Buffer[] = [];
    let size = 0;

    /** A complete response counts, whatever went wrong after it. */
    const end = (reason?: Error): void => {
      // Node drops what is still buffered when the request is destroyed.
      while (reason && !isOver && size <= maxBody && incoming?.read());
      if (isOver) return;
      isOver = true;
      const reply = incoming && replyOf(incoming, Buffer.concat(chunks, size));
      if (reply && incoming?.complete && size <= maxBody) resolve(reply);
      else {
        watch.unfinished = reply;
        reject(reason);
      }
      if (reason) outgoing?.destroy();
    };
    const fail = (error: unknown): void => {
      if (isOver) return;
      const wasClosed = /^(?:ECONNRESET|EPIPE)$/.test(codeOf(error) ?? "");
      if (incoming) end(cutOffBody());
      else if (mayRepeat && wasClosed && outgoing?.reusedSocket) end(new StaleConnection());
      else end(explainNetworkError(error, hop.url, pool.proxy?.host));
    };
    watch.onStop = end;

    // The body is read as Node gives it. node-fetch's copy is lost if anything follows it on the connection.
    const receive = (request: ClientRequest, message: IncomingMessage): void => {
      const listening = watch.listen?.(message);
      if (listening) {
        isOver = true;
        resolve(listening.finally(() => request.destroy()));
        return;
      }
      incoming = message;
      const { socket, statusCode = 0 } = message;
      message.on("error", fail).on("data", (chunk: Buffer) => {
        size += chunk.length;
        chunks.push(chunk);
        if (size > maxBody) end(tooLargeBody(maxBody));
      });
      message.on("end", () => {
        const isUploading = hop.body !== undefined && !request.writableFinished;
        // As with curl, an upload goes on after an early success, and stops after an early refusal.
        if (isUploading && statusCode < 300 && !socket.destroyed) {
          request.on("finish", end).on("close", end);
          return;
        }
        end();
        if (isUploading || mayTrailBody(hop, message)) socket.destroy();
      });
    };

    // node-fetch hides the request that it makes, but hands it to the agent.
    const addRequest: Agent["addRequest"] = (request, options) => {
      outgoing = request;
      request.on("error", fail).on("response", (message) => receive(request, message));
      request.on("upgrade", () =>
        end(new HttpError("The server switched to another protocol, which restest cannot speak.")),
      );
      // The proxy's agent would pass a refusal off as the server's own response.
      request.on("proxyConnect", ({ statusCode = 200 }: { statusCode?: number }) => {
        if (statusCode !== 200)
          end(new HttpError(`The proxy ${pool.proxy?.host} refused the tunnel with status ${statusCode}.`));
      });
      adjust(request, hop, pool);
      pool.agent.addRequest(request, Object.assign(options, pool.options));
    };
    const agent: Agent = Object.create(pool.agent);
    // Written here, the function would be put among V8's long-lived objects, and keep the whole exchange in memory.
    agent.addRequest = addRequest;
    if (pool.forwards) agent.protocol = hop.url.protocol;
    const { url, body } = hop;
    fetch(url.href, { method: methodForFetch(hop), body, agent, redirect: "manual", compress: false }).then(
      (response) => response.body?.resume(),
      fail,
    );
  });
}

/** A body that a server wrongly sends after such a response would be taken for the start of the next one. */
function mayTrailBody({ method }: Hop, { statusCode, headers }: IncomingMessage): boolean {
  const hasNoBody = method === "HEAD" || statusCode === 204 || statusCode === 304;
  return hasNoBody && (headers["transfer-encoding"] !== undefined || Number(headers["content-length"]) > 0);
}
