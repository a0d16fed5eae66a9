import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { bytesOfText } from "../lang/bytes.js";
import { cannotRead, endingOf } from "../source/read.js";

export type Part = { readonly name: string; readonly text: string } | { readonly name: string; readonly file: string };

const MEDIA_TYPES = new Map(
  Object.entries({
    csv: "text/csv",
    gif: "image/gif",
    html: "text/html",
    jpeg: "image/jpeg",
    jpg: "image/jpeg",
    json: "application/json",
    pdf: "application/pdf",
    png: "image/png",
    svg: "image/svg+xml",
    txt: "text/plain",
    webp: "image/webp",
    xml: "application/xml",
    yaml: "application/yaml",
    yml: "application/yaml",
    zip: "application/zip",
  }),
);

export function mediaTypeOf(path: string): string {
  const isPacked = /\.(?:gz|bz2)$/i.test(path);
  return (isPacked ? undefined : MEDIA_TYPES.get(endingOf(path))) ?? "application/octet-stream";
}

export function bytesOf(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw cannotRead(path, error);
  }
}

/** Built whole, so that it can be sent again after a 307, and with its text unchanged, which FormData does not do. */
export function encodeMultipart(parts: readonly Part[]): { bytes: Buffer; boundary: string } {
  const boundary = `restest-${Math.random().toString(36).slice(2)}${Math.random().toString(36).slice(2)}`;
  const quoted = (text: string): string => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;
  const pieces = parts.flatMap((part) => {
    const ofFile =
      "file" in part ? `; filename=${quoted(basename(part.file))}\r\nContent-Type: ${mediaTypeOf(part.file)}` : "";
    const head = `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(part.name)}${ofFile}\r\n\r\n`;
    return [bytesOfText(head), "file" in part ? bytesOf(part.file) : bytesOfText(part.text), Buffer.from("\r\n")];
  });
  return { bytes: Buffer.concat([...pieces, Buffer.from(`--${boundary}--\r\n`)]), boundary };
}
