// The body of a recorded request.
import { isSecretName } from "../../secrets/names.js";
import { bodyOfText, IS_FORM } from "../body.js";
import type { Body } from "../draft.js";
import { concat, credential } from "../text.js";
import type { Entry, Param } from "./entries.js";

/** Bytes that a recording has turned into text cannot be turned back. */
const isBinary = (text: string): boolean => text.includes("\ufffd") || text.includes("\0");

/** "lost" if there was a body, and the recording does not hold it. */
export function postedBody({ posted: { type, text, params, size } }: Entry): Body | "lost" | undefined {
  if (/^multipart\/form-data/i.test(type)) {
    const boundary = /boundary="?([^";]+)/i.exec(type)?.[1];
    const inText = boundary === undefined ? [] : partsOf(text, boundary);
    const parts = inText.length > 0 ? inText : params;
    if (parts.length > 0) return multipart(parts, boundary);
  }
  if (text !== "") return isBinary(text) ? "lost" : bodyOfText(text, type);
  if (params.length > 0 && (type === "" || IS_FORM.test(type)))
    return { kind: "form", fields: params.map(({ name, value }) => [name, value]) };
  return size > 0 ? "lost" : undefined;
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

function multipart(parts: readonly Param[], boundary: string | undefined): Body {
  const files = parts.filter(({ filename }) => filename);
  const isWhole = files.every(({ value }) => value !== "" && value !== "(binary)" && !isBinary(value));
  if (files.length > 0 && isWhole && boundary !== undefined) return asText(parts, boundary);
  return {
    kind: "multipart",
    fields: parts.filter(({ filename }) => !filename).map(({ name, value }) => [name, value]),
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
