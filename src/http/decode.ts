import { constants } from "node:buffer";
import { brotliDecompressSync, gunzipSync, inflateRawSync, inflateSync, type ZlibOptions } from "node:zlib";
import { codeOf, messageOf } from "../lang/error.js";
import { HttpError, tooLargeBody } from "./error.js";

export const ACCEPTED_ENCODINGS = "gzip, deflate, br";

/** Some servers send deflate without its two-byte header. */
function inflateEither(bytes: Buffer, options: ZlibOptions): Buffer {
  const hasHeader = bytes.length > 1 && ((bytes[0] ?? 0) & 0x0f) === 8 && bytes.readUInt16BE(0) % 31 === 0;
  return (hasHeader ? inflateSync : inflateRawSync)(bytes, options);
}

const DECODERS = new Map<string, (bytes: Buffer, options: ZlibOptions) => Buffer>([
  ["gzip", gunzipSync],
  ["x-gzip", gunzipSync],
  ["deflate", inflateEither],
  ["br", brotliDecompressSync],
]);

/** Undoes each content coding, last first. A stream that is cut off is an error. */
export function decompress(bytes: Buffer, encodings: string | undefined, limit: number): Buffer {
  if (!encodings || bytes.length === 0) return bytes;
  return encodings.split(",").reduceRight((packed, written) => {
    const name = written.trim().toLowerCase();
    // Servers do put charsets and "none" here. Those change nothing.
    if (/^(?:identity|none|binary|utf-?8|)$/.test(name)) return packed;
    const decoder = DECODERS.get(name);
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
