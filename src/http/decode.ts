import { constants } from "node:buffer";
import type { ZlibOptions } from "node:zlib";
import { codeOf, messageOf } from "../lang/error.js";
import { loadPackage } from "../lang/packages.js";
import { HttpError, tooLargeBody } from "./error.js";

export const ACCEPTED_ENCODINGS = "gzip, deflate, br";

type Decoder = (bytes: Buffer, options: ZlibOptions) => Buffer;

function decoderFor(name: string, bytes: Buffer): Decoder | undefined {
  const zlib = loadPackage("node:zlib");
  if (name === "gzip" || name === "x-gzip") return zlib.gunzipSync;
  if (name === "br") return zlib.brotliDecompressSync;
  if (name !== "deflate") return undefined;
  // Some servers send deflate without its two-byte header.
  const hasHeader = bytes.length > 1 && ((bytes[0] ?? 0) & 0x0f) === 8 && bytes.readUInt16BE(0) % 31 === 0;
  return hasHeader ? zlib.inflateSync : zlib.inflateRawSync;
}

/** Undoes each content coding, last first. A stream that is cut off is an error. */
export function decompress(bytes: Buffer, encodings: string | undefined, limit: number): Buffer {
  if (!encodings || bytes.length === 0) return bytes;
  return encodings.split(",").reduceRight((packed, written) => {
    const name = written.trim().toLowerCase();
    // Servers do put charsets and "none" here. Those change nothing.
    if (/^(?:identity|none|binary|utf-?8|)$/.test(name)) return packed;
    const decoder = decoderFor(name, packed);
    if (!decoder)
      throw new HttpError(
        `The body is encoded as "${name}", which restest cannot decode.`,
        `It reads ${ACCEPTED_ENCODINGS}.`,
      );
    try {
      return decoder(packed, { maxOutputLength: Math.min(limit, constants.MAX_LENGTH), chunkSize: 256 * 1024 });
    } catch (error) {
      if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") throw tooLargeBody(limit);
      throw new HttpError(`The ${name} body is cut off or damaged: ${messageOf(error)}.`);
    }
  }, bytes);
}
