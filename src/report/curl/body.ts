import { multipartPieces, type Part, typeOfPart } from "../../http/multipart.js";
import type { SentBody } from "../../run/events.js";
import { asFile, printing, shellWord } from "./shell.js";

export interface BodyOptions {
  readonly words: readonly string[];
  /** A command whose output is the body. */
  readonly feed?: string;
  /** curl writes this Content-Type itself, and drops it with the body. */
  readonly impliesType: boolean;
}

export const FORM = "application/x-www-form-urlencoded";
/** Linux takes no argument over 128 KB. */
const LONGEST_ARGUMENT = 100_000;
const FROM_INPUT = ["--data-binary", "@-"];

const fitsArgument = (text: string): boolean => !text.includes("\0") && Buffer.byteLength(text) <= LONGEST_ARGUMENT;

/** A body that `isSigned` must be the same byte for byte, and so keep its boundary. */
export function bodyOptions(body: SentBody, type: string | undefined, isSigned: boolean): BodyOptions {
  if ("parts" in body) return uploadOptions(body.parts, type ?? "", isSigned);
  const impliesType = type === FORM;
  if ("file" in body) return { words: ["--data-binary", `@${asFile(body.file)}`], impliesType };
  if (fitsArgument(body.text)) return { words: ["--data-raw", body.text], impliesType };
  return { words: FROM_INPUT, feed: printing(body.text), impliesType };
}

function uploadOptions(parts: readonly Part[], type: string, isSigned: boolean): BodyOptions {
  const isPlain = (part: Part): boolean =>
    /^[^=\0]+$/.test(part.name) &&
    ("file" in part
      ? /^[\w.+/-]+$/.test(typeOfPart(part)) && /^[^\0-\x1f]+$/.test(part.filename ?? "own")
      : fitsArgument(part.text));
  if (!isSigned && /^multipart\/form-data;/i.test(type) && parts.length > 0 && parts.every(isPlain))
    return { words: parts.flatMap(partWords), impliesType: true };
  // curl has no option that says the rest, so the body is spelt out.
  const commands = multipartPieces(parts, /boundary=(.*)/.exec(type)?.[1] ?? "").map((piece) =>
    typeof piece === "string" ? printing(piece) : `cat ${shellWord(asFile(piece.file))}`,
  );
  return { words: FROM_INPUT, feed: `{ ${commands.join("; ")}; }`, impliesType: false };
}

function partWords(part: Part): string[] {
  if ("text" in part) return ["--form-string", `${part.name}=${part.text}`];
  const quoted = (text: string): string => `"${text.replace(/["\\]/g, "\\$&")}"`;
  const filename = part.filename === undefined ? "" : `;filename=${quoted(part.filename)}`;
  return ["-F", `${part.name}=@${quoted(asFile(part.file))}${filename};type=${typeOfPart(part)}`];
}
