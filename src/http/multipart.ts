import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { bytesOfText } from "../lang/bytes.js";
import { announceAccess } from "../source/access.js";
import { cannotRead, endingOf } from "../source/read.js";

export interface FilePart {
  readonly name: string;
  readonly file: string;
  /** These two are the file's own unless they are given. */
  readonly type?: string | undefined;
  readonly filename?: string | undefined;
}

export type Part = { readonly name: string; readonly text: string } | FilePart;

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

export function typeOfPart({ type, file }: FilePart): string {
  return type ?? mediaTypeOf(file);
}

export function bytesOf(path: string): Buffer {
  announceAccess("read", path);
  try {
    return readFileSync(path);
  } catch (error) {
    throw cannotRead(path, error);
  }
}

/** Built whole, so that it can be sent again after a 307, and with its text unchanged, which FormData does not do. */
export function encodeMultipart(parts: readonly Part[]): { bytes: Buffer; boundary: string } {
  const boundary = `restest-${Math.random().toString(36).slice(2)}${Math.random().toString(36).slice(2)}`;
  const pieces = multipartPieces(parts, boundary);
  const bytes = pieces.map((piece) => (typeof piece === "string" ? bytesOfText(piece) : bytesOf(piece.file)));
  return { bytes: Buffer.concat(bytes), boundary };
}

/** The texts and the files that make up the body, in order. */
export function multipartPieces(parts: readonly Part[], boundary: string): (string | { readonly file: string })[] {
  const quoted = (text: string): string => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;
  const pieces = parts.flatMap((part) => {
    const head = `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(part.name)}`;
    if ("text" in part) return [`${head}\r\n\r\n${part.text}\r\n`];
    const ofFile = `; filename=${quoted(part.filename ?? basename(part.file))}\r\nContent-Type: ${typeOfPart(part)}`;
    return [`${head}${ofFile}\r\n\r\n`, part, "\r\n"];
  });
  return [...pieces, `--${boundary}--\r\n`];
}
