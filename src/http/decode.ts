import { constants } from "node:buffer";
import type { ZlibOptions } from "node:zlib";
import { codeOf, messageOf } from "../lang/error.js";
import { loadPackage } from "../lang/packages.js";
import { HttpError, tooLargeBody } from "./error.js";
import { headerValues, type Reply } from "./response.js";

export const ACCEPTED_ENCODINGS = "gzip, deflate, br";

const SHOWN_BYTES = 256 * 1024;
const MOST_OF_A_START = 64 * 1024 * 1024;

type Decoder = (bytes: Buffer, options: ZlibOptions) => Buffer;

const CODINGS = ["gzip", "x-gzip", "br", "deflate"] as const;

export type Coding = (typeof CODINGS)[number];

/** The content codings to undo, last first, up to one that is unknown. */
export function codingsOf(reply: Reply): Coding[] {
  const codings: Coding[] = [];
  const stated = headerValues(reply, "content-encoding").flatMap((value) => value.split(","));
  for (const written of stated.reverse()) {
    const name = written.trim().toLowerCase();
    // Servers do put charsets and "none" here, and S3 how an object was uploaded. Those change nothing.
    if (/^(?:identity|none|binary|utf-?8|aws-chunked|)$/.test(name)) continue;
    const coding = CODINGS.find((known) => known === name);
    if (!coding) break;
    codings.push(coding);
  }
  return codings;
}

/** Some servers send deflate without its two-byte header. */
export function hasZlibHeader(bytes: Buffer): boolean {
  return bytes.length > 1 && ((bytes[0] ?? 0) & 0x0f) === 8 && bytes.readUInt16BE(0) % 31 === 0;
}

export function damagedBody(coding: Coding, error: unknown): HttpError {
  return new HttpError(`The ${coding} body is cut off or damaged: ${messageOf(error)}.`);
}

function decoderFor(coding: Coding, bytes: Buffer): Decoder {
  const zlib = loadPackage("node:zlib");
  if (coding === "deflate") return hasZlibHeader(bytes) ? zlib.inflateSync : zlib.inflateRawSync;
  return coding === "br" ? zlib.brotliDecompressSync : zlib.gunzipSync;
}

/** Undoes the content codings. A body that is cut off is an error. */
export function decompress(reply: Reply, limit: number, mayBeCut = false): Buffer {
  let { bytes } = reply;
  for (const name of bytes.length > 0 ? codingsOf(reply) : []) {
    const decoder = decoderFor(name, bytes);
    const { Z_SYNC_FLUSH, BROTLI_OPERATION_FLUSH } = loadPackage("node:zlib").constants;
    const ending = mayBeCut && { finishFlush: name === "br" ? BROTLI_OPERATION_FLUSH : Z_SYNC_FLUSH };
    try {
      bytes = decoder(bytes, {
        maxOutputLength: Math.min(limit, constants.MAX_LENGTH),
        chunkSize: 256 * 1024,
        ...ending,
      });
    } catch (error) {
      if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") throw tooLargeBody(limit);
      throw damagedBody(name, error);
    }
  }
  return bytes;
}

/** The start of a body that did not end, decoded as far as it can be. */
export function decompressStart(reply: Reply): Buffer {
  try {
    return decompress({ ...reply, bytes: reply.bytes.subarray(0, SHOWN_BYTES) }, MOST_OF_A_START, true);
  } catch (error) {
    if (error instanceof HttpError) return reply.bytes;
    throw error;
  }
}
