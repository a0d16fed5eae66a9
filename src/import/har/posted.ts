// The body of a recorded request.
import { isSecretName } from "../../secrets/names.js";
import { bodyOfText, IS_FORM } from "../body.js";
import type { Body } from "../draft.js";
import { concat, credential } from "../text.js";
import type { Entry, Param } from "./entries.js";

/** Bytes that a recording has turned into text cannot be turned back. */
const isBinary = (text: string): boolean => text.includes("\ufffd") || text.includes("\0");

/** Browsers cut off only long bodies. A short one that lacks some bytes has been edited. */
const SHORTEST_CUT = 10_000;

/** "lost" if there was a body, and the recording does not hold all of it. */
export function postedBody({ method, status, posted: { type, text, params, size } }: Entry): Body | "lost" | undefined {
  const isCut = text.length >= SHORTEST_CUT && Buffer.byteLength(text) < (size ?? 0);
  if (/^multipart\/form-data/i.test(type)) {
    const boundary = /boundary="?([^";]+)/i.exec(type)?.[1];
    const inText = boundary === undefined ? [] : partsOf(text, boundary);
    const parts = inText.length > 0 ? inText : params;
    const lacksEnd = text.length >= SHORTEST_CUT && !text.includes(`--${boundary}--`);
    if (parts.length > 0) return lacksEnd ? "lost" : multipart(parts, boundary);
  }
  if (text !== "") return isBinary(text) || isCut ? "lost" : bodyOfText(text, type);
  if (params.length > 0 && (type === "" || IS_FORM.test(type)))
    return { kind: "form", fields: params.map(({ name, value }) => [name, value]) };
  // Safari records neither the body nor the size of a request that was redirected.
  const isHop = size === undefined && type !== "" && /^P/.test(method) && status >= 300 && status < 400;
  return size || isHop || params.length > 0 ? "lost" : undefined;
}

function partsOf(text: string, boundary: string): Param[] {
  return `\r\n${text}`.split(`\r\n--${boundary}`).flatMap((part): Param[] => {
    const end = part.indexOf("\r\n\r\n");
    const head = end < 0 ? part : part.slice(0, end);
    const name = /; *name="([^"]*)"/i.exec(head)?.[1];
    const [filename, type] = [/; *filename="([^"]*)"/i.exec(head)?.[1], /^content-type: *(.+)/im.exec(head)?.[1]];
    return name === undefined ? [] : [{ name, value: end < 0 ? "" : part.slice(end + 4), filename, type }];
  });
}

function multipart(parts: readonly Param[], boundary: string | undefined): Body | "lost" {
  const [files, fields] = [parts.filter(({ filename }) => filename), parts.filter(({ filename }) => !filename)];
  if (fields.some(({ value }) => isBinary(value))) return "lost";
  const isWhole = files.every(({ value }) => value !== "" && value !== "(binary)" && !isBinary(value));
  // A part with a type, such as a file input that was left empty, is no plain field to a server.
  const isPlain = files.length === 0 && fields.every(({ type }) => !type);
  if (!isPlain && isWhole && boundary !== undefined) return asText(parts, boundary);
  return {
    kind: "multipart",
    fields: fields.map(({ name, value }) => [name, value]),
    files: files.map(({ name, filename = "", type }) => ({ name, path: filename.replace(/.*[\\/]/s, ""), type })),
  };
}

/** The recording holds the files, so the workflow needs none beside it. */
function asText(parts: readonly Param[], boundary: string): Body {
  const written = parts.flatMap(({ name, value, filename, type }) => [
    `--${boundary}\r\nContent-Disposition: form-data; name="${name}"`,
    filename === undefined ? "" : `; filename="${filename}"`,
    type === undefined ? "\r\n\r\n" : `\r\nContent-Type: ${type}\r\n\r\n`,
    isSecretName(name) && value !== "" ? credential(value, name) : value,
    "\r\n",
  ]);
  return { kind: "text", text: concat([...written, `--${boundary}--\r\n`]) };
}
