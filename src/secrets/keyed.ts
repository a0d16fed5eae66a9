// Finds values that are secret because of the key that they stand under. It reads text, so that it also works
// on the start of a long body, on a form and on a line of a file.

import type { Span } from "../lang/error.js";
import { endOfString } from "../lang/json.js";
import { hasLabel, labelledValues } from "./labelled.js";
import { SECRET_ENDING } from "./names.js";
import { inOriginal, withoutPercentEscapes } from "./spellings.js";

export interface KeyedSpan extends Span {
  /** A number, list or object in JSON, whose mask needs quotes. */
  readonly isBare?: boolean;
}

const IN_DATA = new RegExp(String.raw`${SECRET_ENDING}(?:\\*["']\s*:\s*| ?[!=]= ?|(?:\]|%5D)?=|>(?=[^<\s]))`, "gi");
const IN_FILE = new RegExp(
  String.raw`(?:${SECRET_ENDING}|authorization|cookie|bearer)["']?(?:\s*,\s*"?value"?)?\s*(?::|[!=]?=)\s*|["']?basic["']?: *(?:\[[^,]*, *|(?=["'\w]))`,
  "gi",
);
/** A password may hold a slash that its writer did not escape, if what comes before that cannot be a port. */
const URL_PASSWORD = /(?<=:\/\/[^\s/:@"'[]{0,200}:)(?:[^\s/"]+|\d*[a-z][\w+=-]*\/[^\s"@]{0,200})(?=@)/gi;

export function urlPasswords(text: string): Span[] {
  if (!text.includes("@")) return [];
  return Array.from(text.matchAll(URL_PASSWORD), ({ 0: password, index }) => ({
    start: index,
    end: index + password.length,
  }));
}

/** A line with a fault is shown before its functions are known. */
function hmacKeys(line: string): Span[] {
  return Array.from(
    line.matchAll(/(hmac\([^,()]{0,20},\s*(\\?["']))(.*?)\2\s*\)/g),
    ({ 1: lead = "", 3: key = "", index }) => ({
      start: index + lead.length,
      end: index + lead.length + key.length,
    }),
  );
}

export function keyedValues(text: string, where: "data" | "file" = "data"): KeyedSpan[] {
  if (where === "data" && !text.includes("%") && !hasLabel(text)) return [];
  const labelled = labelledValues(text)
    .concat(where === "file" ? hmacKeys(text) : [])
    .filter(({ start, end }) => !isHarmless(text.slice(start, end), where));
  const spans = keyedAsWritten(text, where).concat(labelled);
  // JSON or a URL inside a query.
  const decoded = /%(?:22|3D)/i.test(text) ? withoutPercentEscapes(text) : undefined;
  if (!decoded) return spans;
  const starts = new Set(spans.map(({ start }) => start));
  const inside = keyedAsWritten(decoded.text, "data").map((span) => inOriginal(decoded, span));
  return [...spans, ...inside.filter(({ start }) => !starts.has(start))];
}

function keyedAsWritten(text: string, where: "data" | "file"): KeyedSpan[] {
  const spans: KeyedSpan[] = [];
  const keys = where === "data" ? IN_DATA : IN_FILE;
  // matchAll copies its expression, which costs more than searching a short text does.
  if (text.search(keys) < 0) return spans;
  let covered = 0;
  for (const { 0: key, index } of text.matchAll(keys)) {
    if (index < covered) continue;
    const span = valueAt(text, index + key.length, key, where);
    if (isHarmless(text.slice(span.start, span.end), where)) continue;
    spans.push(span);
    covered = span.end;
  }
  return spans;
}

/** A placeholder, a matcher or a constant gives nothing away. */
function isHarmless(value: string, where: "data" | "file"): boolean {
  return (
    /^(?:true|false|null|)$|^(?:\w+ )?(?:%\([^)]*\)\w|\$\{[^}]*\})$/.test(value) ||
    (where === "file" && /^\$[a-z]+\b(?: |$)|^\{\s*"?\$/.test(value))
  );
}

function valueAt(text: string, start: number, key: string, where: "data" | "file"): KeyedSpan {
  const upTo = (stop: RegExp, from = start): number => {
    stop.lastIndex = from;
    return stop.exec(text)?.index ?? text.length;
  };
  const [quote = ""] = /^\\*["']/.exec(text.slice(start, start + 8)) ?? [];
  if (key.endsWith(">")) return { start, end: upTo(/</g) };
  if (quote.length > 1)
    return {
      start: start + quote.length,
      end: upTo(new RegExp(String.raw`(?<!\\)${quote.replaceAll("\\", "\\\\")}`, "g"), start + quote.length),
    };
  if (quote && !(key.endsWith("=") && where === "data" && /^"\s*(?:[,}\]]|$)/.test(text.slice(start, start + 8)))) {
    const end = endOfString(text, start);
    return { start: start + 1, end: text[end - 1] === quote && end > start + 1 ? end - 1 : end };
  }
  const isInFilter = /\[[\w.-]*!?=$/.test(text.slice(Math.max(0, start - 200), start));
  if (isInFilter) return { start, end: upTo(/\]|$/gm) };
  if (key.endsWith("=")) return { start, end: upTo(/[&\s"'<;#]|\\"/g) };
  if (/[[{]/.test(text.charAt(start))) return { start, end: endOfContainer(text, start), isBare: where === "data" };
  return where === "data"
    ? { start, end: upTo(/[,}\]\s]/g), isBare: true }
    : { start, end: upTo(/[,\]]|(?<!\$\{[^}]*)\}| #|$/g) };
}

function endOfContainer(text: string, start: number): number {
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    const character = text[at];
    if (character === '"') at = endOfString(text, at) - 1;
    else if (character === "{" || character === "[") depth++;
    else if ((character === "}" || character === "]") && --depth === 0) return at + 1;
  }
  return text.length;
}
