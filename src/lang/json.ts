import { LangError } from "./error.js";
import { MAX_NESTING } from "./limits.js";
import { ExactNumber, LONG_NUMBER, numberAsWritten, numberFrom, withoutSpelling } from "./number.js";
import { isList, isObject, type Json, mapScalars } from "./value.js";

export const TOO_DEEP: string = `Lists and objects are nested more than ${MAX_NESTING} deep, which is the limit.`;

/** The value of a JSON text, with every number as it is written; undefined if the text is not JSON. */
export function parseJson(text: string): Json | undefined {
  if (!/^\s*[[{]/.test(text)) {
    const scalar = parsed(text);
    return typeof scalar === "number" ? numberAsWritten(text.trim()) : scalar;
  }
  const sought = mayHoldLongNumber(text) ? SPELLED_OR_LONG : SPELLED_ENDING.test(text) ? SPELLED : undefined;
  if (sought) return parseKeeping(sought, text);
  const value = parsed(text);
  if (text.length > MAX_NESTING * 2) refuseDeepNesting(value);
  return value;
}

function parsed(text: string): Json | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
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

/** A quick sign of a short number that a double would write otherwise: 1.50, 1e3, -0 or 0.0000001. */
const SPELLED_ENDING = /(?:\.\d*0|\.0{6}\d+|\d[eE][+-]?\d+|-0)[\s,\]}]/;
const WHOLE_PART = String.raw`-?(?:0|[1-9]\d*)`;
const ODD_SPELLING = String.raw`${WHOLE_PART}(?:\.\d*0|\.0{6}\d+|(?:\.\d+)?[eE][+-]?\d+)|-0`;
/** Finds such a number in a list or an object, and what leads up to it. */
const asItem = (number: string): string => String.raw`([:,[]\s*)(${number})(?=\s*[,\]}])`;
const SPELLED = asItem(ODD_SPELLING);
const SPELLED_OR_LONG = asItem(String.raw`${ODD_SPELLING}|(?=-?[\d.]{${LONG_NUMBER}})${WHOLE_PART}(?:\.\d+)?`);

function mayHoldLongNumber(text: string): boolean {
  const isDigitOrPoint = (at: number): boolean => {
    const code = text.charCodeAt(at);
    return code === 46 || (code >= 48 && code <= 57);
  };
  // A run that long covers one of these places, so the text between them is not read.
  for (let probe = LONG_NUMBER - 1; probe < text.length; probe += LONG_NUMBER) {
    if (!isDigitOrPoint(probe)) continue;
    let start = probe;
    while (start > 0 && isDigitOrPoint(start - 1)) start--;
    while (probe < text.length && isDigitOrPoint(probe)) probe++;
    if (probe - start >= LONG_NUMBER) return true;
  }
  return false;
}

/** Parses with the numbers that `sought` finds as marked strings, since JSON.parse cannot hand over their text. */
function parseKeeping(sought: string, text: string): Json | undefined {
  const mark = `#${Math.random().toString(36).slice(2)}:`;
  // Marking what only looks like a number, inside a string, always breaks the JSON. Only then are strings stepped over.
  const value =
    parsed(text.replace(new RegExp(sought, "g"), `$1"${mark}$2"`)) ?? parsed(markOutsideStrings(sought, text, mark));
  const numbers = new Map<string, Json>();
  const restore = (item: Json, depth: number): Json => {
    if (typeof item === "string") {
      if (item[0] !== "#" || !item.startsWith(mark)) return item;
      const known = numbers.get(item);
      if (known !== undefined) return known;
      const number = numberAsWritten(item.slice(mark.length));
      if (numbers.size < MOST_SHARED_NUMBERS) numbers.set(item, number);
      return number;
    }
    if (typeof item !== "object" || item === null || item instanceof ExactNumber) return item;
    if (depth >= MAX_NESTING) throw new LangError(TOO_DEEP);
    // The value is fresh, so it is changed in place.
    if (Array.isArray(item))
      for (let index = 0; index < item.length; index++) item[index] = restore(item[index], depth + 1);
    else if (isObject(item)) {
      const entries: Record<string, Json> = item;
      for (const key in entries) {
        const before = entries[key] ?? null;
        const after = restore(before, depth + 1);
        if (after !== before) entries[key] = after;
      }
    }
    return item;
  };
  return value === undefined ? undefined : restore(value, 0);
}

/** A body that has 1.0 in each row needs only one object for it. */
const MOST_SHARED_NUMBERS = 10_000;

function markOutsideStrings(sought: string, text: string, mark: string): string {
  const token = new RegExp(`"|${sought}`, "g");
  let marked = "";
  let copied = 0;
  for (let found = token.exec(text); found; found = token.exec(text)) {
    if (found[0] === '"') token.lastIndex = endOfString(text, found.index);
    else {
      marked += `${text.slice(copied, found.index)}${found[1]}"${mark}${found[2]}"`;
      copied = token.lastIndex;
    }
  }
  return marked + text.slice(copied);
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
  if (typeof value !== "object" || value === null) return false;
  if (value instanceof ExactNumber) return true;
  if (isList(value)) return value.some(holdsExactNumber);
  for (const key in value) if (holdsExactNumber(value[key] ?? null)) return true;
  return false;
}

/** The value with its numbers as doubles, for libraries that know no others. */
export function withDoubles(value: Json): Json {
  if (!holdsExactNumber(value)) return value;
  return mapScalars(value, (scalar) => (scalar instanceof ExactNumber ? Number(scalar.text) : scalar));
}

/** The value with 12.50 as 12.5 and 3.0 as 3. Long numbers stay exact. */
export function withoutSpellings(value: Json): Json {
  if (!holdsExactNumber(value)) return value;
  return mapScalars(value, (scalar) => (scalar instanceof ExactNumber ? withoutSpelling(scalar) : scalar));
}

export function toJson(value: Json, indent = 0): string {
  if (!holdsExactNumber(value)) return JSON.stringify(value, null, indent);
  const mark = `exact${Math.random().toString(36).slice(2)}:`;
  const marked = mapScalars(value, (scalar) => (scalar instanceof ExactNumber ? mark + scalar.text : scalar));
  return JSON.stringify(marked, null, indent).replace(new RegExp(`"${mark}([^"]+)"`, "g"), "$1");
}

/** Text and numbers as they were written, anything else as JSON. */
export function textOf(value: Json): string {
  return typeof value === "string" || value instanceof ExactNumber ? String(value) : toJson(value);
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

/** The reverse of `jsonFrom`: a long integer becomes a BigInt, and any other number a double. */
export function toNative(value: Json): unknown {
  if (value instanceof ExactNumber) {
    const isLongInteger = withoutSpelling(value) instanceof ExactNumber && /^-?\d+$/.test(value.text);
    return isLongInteger ? BigInt(value.text) : Number(value.text);
  }
  if (isList(value)) return value.map(toNative);
  return isObject(value)
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, toNative(item)]))
    : value;
}
