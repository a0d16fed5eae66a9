// Finds the encoding of a user's file. What cannot be told is refused, never guessed.
import { isUtf8 } from "node:buffer";
import { SourceFile } from "./place.js";
import { type ProblemError, problem } from "./problem.js";
import { decodeAs, isValidIn, markedEncoding } from "./text.js";
import { firstOddWord } from "./western.js";

const SAVE_AS_UTF8 = "Save it as UTF-8.";

export function isEncoding(label: unknown): label is string {
  try {
    return typeof label === "string" && new TextDecoder(label).encoding !== "";
  } catch {
    return false;
  }
}

/** A file's text, however an editor or a spreadsheet saved it. `named` is the encoding of one that is not Unicode. */
export function decodeFile(path: string, bytes: Buffer, named: string | undefined): SourceFile {
  const wide = wideEncoding(bytes);
  if (wide === "utf-32")
    throw problem(undefined, `${path} is in the encoding UTF-32, which is not read.`, SAVE_AS_UTF8);
  if (wide === "mixed")
    throw problem(undefined, `${path} has zero bytes: it mixes encodings, or it is not text.`, SAVE_AS_UTF8);
  if (wide) return new SourceFile(path, decodeStrictly(path, bytes, wide));
  // ISO-2022-JP keeps to the bytes of ASCII, and shifts to Japanese with this escape.
  if (isUtf8(bytes) && !bytes.includes("\x1b$B")) return new SourceFile(path, decodeAs(bytes, "utf-8"));
  const isMarked = markedEncoding(bytes) !== undefined;
  return new SourceFile(path, decodeLegacy(path, bytes.subarray(isMarked ? 3 : 0), named, isMarked));
}

/** The text of a file in any encoding, in which only ASCII can be relied on. */
export function skimText(bytes: Buffer): string {
  const wide = wideEncoding(bytes);
  if (wide?.startsWith("utf-16")) return decodeAs(bytes, wide);
  if (isUtf8(bytes) || markedEncoding(bytes)) return decodeAs(bytes, "utf-8");
  // The second byte of a Japanese or Chinese character may be a backslash.
  return bytes.toString("latin1").replace(/[\x80-\xff]\\?/g, (found) => String.fromCharCode(found.charCodeAt(0) + 256));
}

/** Whether a file holds a NUL, and is not text in UTF-16. */
export function isBinary(bytes: Buffer): boolean {
  if (!bytes.includes(0)) return false;
  const wide = wideEncoding(bytes);
  return !wide?.startsWith("utf-16") || !isValidIn(bytes, wide) || /[\0-\x08]/.test(decodeAs(bytes, wide));
}

/** UTF-16 and UTF-32 have zeros in their ASCII characters. A stray zero or two is not that. */
function wideEncoding(bytes: Buffer): "utf-16le" | "utf-16be" | "utf-32" | "mixed" | undefined {
  const start = bytes.toString("latin1", 0, 4096);
  if (/^(?:\xff\xfe\0\0|\0\0\xfe\xff|(?:[\s\S]{2}[\0-\x02]\0){2,}$|(?:\0[\0-\x02][\s\S]{2}){2,}$)/.test(start))
    return "utf-32";
  const marked = markedEncoding(bytes);
  if (marked === "utf-16le" || marked === "utf-16be") return marked;
  if (!bytes.includes(0)) return undefined;
  const units: string[] = start.match(/[\s\S]{2}/g) ?? [];
  const count = (unit: RegExp): number => units.filter((one) => unit.test(one)).length;
  const [little, big] = [count(/[\t-~]\0/), count(/\0[\t-~]/)];
  const hasWideLineEnds = 2 * count(/[\r\n]\0|\0[\r\n]/) > (start.match(/[\r\n]/g)?.length ?? 0);
  // PowerShell's >> adds UTF-16 to a file of any encoding.
  const startsNarrow = marked !== undefined || /^[\t -~]{3,}[\r\n][^\0]/.test(start);
  const isWide = start.slice(0, 2).includes("\0") || hasWideLineEnds || Math.abs(little - big) >= start.length / 8;
  if (isWide && !startsNarrow && little + big > 0) return little > big ? "utf-16le" : "utf-16be";
  return /\0[^\0]\0[^\0]\0/.test(bytes.toString("latin1")) ? "mixed" : undefined;
}

/** A character past ASCII in UTF-8, in bytes read as Latin-1. */
const UTF8_CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const PAST_ASCII = new RegExp(`${UTF8_CHARACTER.source}|[\\x80-\\xff]`, "g");

function decodeLegacy(path: string, bytes: Buffer, named: string | undefined, isMarked: boolean): string {
  const latin1 = bytes.toString("latin1");
  if (isUtf8WithStrays(latin1, isMarked)) {
    return latin1.replace(PAST_ASCII, (found) =>
      decodeStrictly(path, Buffer.from(found, "latin1"), found.length > 1 ? "utf-8" : (named ?? "windows-1252"), false),
    );
  }
  if (isMarked || named) return decodeStrictly(path, bytes, isMarked || !named ? "utf-8" : named);
  const text = decodeAs(bytes, "windows-1252");
  const odd = isUtf8(bytes) ? text.indexOf("\x1b") : firstOddWord(text);
  if (odd === undefined) return text;
  throw problem(
    undefined,
    `The encoding of ${path} is not Unicode, and line ${lineOf(text, odd)} does not look like Western text.`,
    "Name the encoding with --encoding NAME, such as windows-1251, gbk, shift_jis or windows-1252. Or save the file as UTF-8.",
  );
}

/** A few Western bytes that were pasted into UTF-8 must not garble the rest. */
function isUtf8WithStrays(latin1: string, isMarked: boolean): boolean {
  let lead = isMarked ? 2 : 0;
  for (const [found] of latin1.matchAll(PAST_ASCII)) lead += found.length > 1 ? 1 : -1;
  if (lead <= 0) return false;
  const strays = latin1.replace(UTF8_CHARACTER, "\0");
  // Other encodings spell some UTF-8 by chance, but then in the same words as the bytes that are not.
  if (/\0[\x80-\xff]|[\x80-\xff]\0/.test(strays)) return false;
  return firstOddWord(decodeAs(Buffer.from(strays, "latin1"), "windows-1252")) === undefined;
}

function decodeStrictly(path: string, bytes: Buffer, label: string, isWholeFile = true): string {
  const text = decodeAs(bytes, label);
  const { encoding } = new TextDecoder(label);
  // A code page gives a control character, or one for private use, for a byte that it does not have.
  const unmapped = encoding.startsWith("utf-") ? -1 : text.search(/[\x80-\x9f\ue000-\uf8ff\ufffd]/);
  if (unmapped < 0 && isValidIn(bytes, encoding)) return text;
  const at = unmapped < 0 ? text.indexOf("\ufffd") : unmapped;
  throw invalidBytes(path, encoding, isWholeFile && at >= 0 ? lineOf(text, at) : undefined);
}

function invalidBytes(path: string, encoding: string, line: number | undefined): ProblemError {
  return problem(
    undefined,
    `${path} has bytes that are not valid in the encoding ${encoding}${line ? `, on line ${line}` : ""}.`,
    "Save it again as UTF-8, or name its real encoding with --encoding.",
  );
}

function lineOf(text: string, offset: number): number {
  return new SourceFile("", text).locate(offset).line;
}
