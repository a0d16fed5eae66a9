import { LangError } from "./error.js";
import { MAX_NESTING } from "./limits.js";
import { ExactNumber, numberFrom } from "./number.js";
import { isList, isObject, type Json, mapScalars, someScalar } from "./value.js";

export const TOO_DEEP: string = `Lists and objects are nested more than ${MAX_NESTING} deep, which is the limit.`;

/** The value of a JSON text, with every number exact; undefined if the text is not JSON. */
export function parseJson(text: string): Json | undefined {
  let value: Json;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  if (text.length > MAX_NESTING * 2) refuseDeepNesting(value);
  return mayHoldLongNumber(text) ? reparseExactly(text, value) : value;
}

export function refuseDeepNesting(value: Json | undefined, depth = 0): void {
  if (typeof value !== "object" || value === null || value instanceof ExactNumber) return;
  if (depth >= MAX_NESTING) throw new LangError(TOO_DEEP);
  if (isList(value)) {
    for (let index = 0; index < value.length; index++) {
      if (typeof value[index] === "object") refuseDeepNesting(value[index], depth + 1);
    }
  } else for (const key in value) if (typeof value[key] === "object") refuseDeepNesting(value[key], depth + 1);
}

/** A double holds any number with fewer digits than this, and any exponent of two. */
const LONG = 16;

function mayHoldLongNumber(text: string): boolean {
  const isDigitOrPoint = (at: number): boolean => {
    const code = text.charCodeAt(at);
    return code === 46 || (code >= 48 && code <= 57);
  };
  // A run that long covers one of these places, so the text between them is not read.
  for (let probe = LONG - 1; probe < text.length; probe += LONG) {
    if (!isDigitOrPoint(probe)) continue;
    let start = probe;
    while (start > 0 && isDigitOrPoint(start - 1)) start--;
    while (probe < text.length && isDigitOrPoint(probe)) probe++;
    if (probe - start >= LONG) return true;
  }
  return /\d[eE][+-]?\d{3,}(?:[\s,\]}]|$)/.test(text);
}

/** Parses again with the long numbers as marked strings, since JSON.parse cannot hand over their digits. */
function reparseExactly(text: string, rounded: Json): Json {
  const mark = `${Math.random()}:`;
  const token = /"|-?\d[\d.eE+-]*/g;
  let marked = "";
  let copied = 0;
  for (let found = token.exec(text); found; found = token.exec(text)) {
    if (found[0] === '"') token.lastIndex = endOfString(text, found.index);
    else if (numberFrom(found[0]) instanceof ExactNumber) {
      marked += `${text.slice(copied, found.index)}"${mark}${found[0]}"`;
      copied = token.lastIndex;
    }
  }
  if (copied === 0) return rounded;
  return mapScalars(JSON.parse(marked + text.slice(copied)), (scalar) =>
    typeof scalar === "string" && scalar.startsWith(mark) ? new ExactNumber(scalar.slice(mark.length)) : scalar,
  );
}

/** The offset just past the string that opens at `start`, or the text's end if it never closes. */
export function endOfString(text: string, start: number): number {
  const quote = text.charAt(start);
  for (let end = text.indexOf(quote, start + 1); end >= 0; end = text.indexOf(quote, end + 1)) {
    let backslashes = 0;
    while (text[end - 1 - backslashes] === "\\") backslashes++;
    if (backslashes % 2 === 0) return end + 1;
  }
  return text.length;
}

export function holdsExactNumber(value: Json): boolean {
  return someScalar(value, (scalar) => scalar instanceof ExactNumber);
}

/** The value with its long numbers rounded, for libraries that only know doubles. */
export function withDoubles(value: Json): Json {
  if (!holdsExactNumber(value)) return value;
  return mapScalars(value, (scalar) => (scalar instanceof ExactNumber ? Number(scalar.text) : scalar));
}

export function toJson(value: Json, indent = 0): string {
  if (!holdsExactNumber(value)) return JSON.stringify(value, null, indent);
  const mark = `exact${Math.random().toString(36).slice(2)}:`;
  const marked = mapScalars(value, (scalar) => (scalar instanceof ExactNumber ? mark + scalar.text : scalar));
  return JSON.stringify(marked, null, indent).replace(new RegExp(`"${mark}([^"]+)"`, "g"), "$1");
}

/** Text as it is, anything else as JSON. */
export function textOf(value: Json): string {
  return typeof value === "string" ? value : toJson(value);
}

/** A program's value as JSON.stringify would see it, but a BigInt keeps its digits. */
export function jsonFrom(value: unknown, depth = 0): Json {
  if (depth > MAX_NESTING) throw new LangError(TOO_DEEP);
  if (typeof value === "string" || typeof value === "boolean" || value instanceof ExactNumber) return value;
  if (typeof value === "bigint") return numberFrom(String(value));
  if (typeof value === "number") return Number.isFinite(value) ? value : null;
  if (typeof value !== "object" || value === null) return null;
  if ("toJSON" in value && typeof value.toJSON === "function") return jsonFrom(value.toJSON(), depth + 1);
  if (Array.isArray(value)) return value.map((item) => jsonFrom(item, depth + 1));
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(entries.map(([key, item]) => [key, jsonFrom(item, depth + 1)]));
}

/** The reverse of `jsonFrom`: a long integer becomes a BigInt, and any other long number is rounded. */
export function toNative(value: Json): unknown {
  if (value instanceof ExactNumber) return /^-?\d+$/.test(value.text) ? BigInt(value.text) : Number(value.text);
  if (isList(value)) return value.map(toNative);
  return isObject(value)
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, toNative(item)]))
    : value;
}
