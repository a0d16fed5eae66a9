// Puts right the request that node-fetch makes, before any of it is written.

import type { ClientRequest } from "node:http";
import type { Socket } from "node:net";
import type { Pool } from "./agents.js";
import { HttpError } from "./error.js";
import { forWire, type RequestHeaders } from "./headers.js";
import { basicCredentials } from "./proxy.js";

declare module "http" {
  interface ClientRequest {
    /** The option of that name, which node-fetch does not pass on. */
    maxHeaderSize: number | undefined;
  }
}

/** One request on the wire. */
export interface Hop {
  readonly method: string;
  readonly url: URL;
  readonly headers: RequestHeaders;
  readonly body?: Buffer | undefined;
}

export const MAX_HEADER_BYTES = 256 * 1024;
/** The status line, the names and the line ends count too. */
const HEADER_MARGIN = 8 * 1024;
/** A smaller body goes out in one write, before any answer can come. */
const LONG_UPLOAD = 16 * 1024;
const LAST_READ_MS = 100;

/** node-fetch refuses a body on GET and HEAD. It is told of a POST, and `adjust` puts the method back. */
export function methodForFetch({ method, body }: Hop): string {
  return body && (method === "GET" || method === "HEAD") ? "POST" : method;
}

/** node-fetch would sort the headers, lower their case, join those that repeat, and add its own. */
export function adjust(request: ClientRequest, { method, url, headers, body }: Hop, pool: Pool): void {
  request.method = method;
  const length = request.getHeader("content-length");
  for (const name of ["accept", "user-agent", "content-length"]) request.removeHeader(name);
  for (const { name, values } of headers) {
    const [first, second] = values;
    if (first === undefined) request.removeHeader(name);
    else request.setHeader(name, second === undefined ? forWire(first) : values.map(forWire));
  }
  if (length !== undefined && !headers.isRemoved("content-length")) request.setHeader("Content-Length", length);
  // Node would send an empty chunked body under a method that it has no rule for.
  if (!body && request.method === "PATCH" && !headers.isRemoved("content-length"))
    request.setHeader("Content-Length", 0);
  else if (!body) request.useChunkedEncodingByDefault = false;
  // With Expect, Node writes the head by itself, and would take its bytes for text.
  if (headers.get("expect")) request.once("socket", (socket) => socket.setDefaultEncoding("latin1"));
  request.maxHeaderSize = MAX_HEADER_BYTES + HEADER_MARGIN;
  request.maxHeadersCount = 0;
  if (body && body.length > LONG_UPLOAD) request.once("socket", hearOut);
  if (!pool.forwards || !pool.proxy) return;
  // The URL alone says where the request goes, whatever its path starts with and whatever its Host header says.
  request.path = url.origin + request.path;
  const credentials = basicCredentials(pool.proxy);
  if (credentials) request.setHeader("Proxy-Authorization", credentials);
}

/** Node would throw this from inside node-fetch's stream, where nothing can catch it. */
export function refuseUnsendable({ headers }: Hop): void {
  if (headers.get("trailer") !== undefined && !/\bchunked\b/i.test(headers.get("transfer-encoding") ?? ""))
    throw new HttpError("A Trailer header needs a chunked body.", 'Add "Transfer-Encoding": "chunked", or remove it.');
}

/** A server that refuses an upload answers and hangs up. The failed write must not close the socket on that answer. */
function hearOut(socket: Socket): void {
  if (Object.hasOwn(socket, "_writev")) return;
  const { _write: write, _writev: writeAll } = socket;
  const late =
    (done: (error?: Error | null) => void) =>
    (error?: Error | null): void =>
      error ? void setTimeout(done, LAST_READ_MS, error) : done();
  socket._write = (chunk, encoding, done) => write.call(socket, chunk, encoding, late(done));
  socket._writev = (chunks, done) => writeAll?.call(socket, chunks, late(done));
}
