import { bytesOfText, holdsBytes } from "../lang/bytes.js";
import type { Span } from "../lang/error.js";
import { toJson } from "../lang/json.js";
import { LONGEST_QUOTE, type Quote, type Words, written } from "../lang/sentence.js";
import { isList, isObject, type Json, mapScalars, scalarsOf } from "../lang/value.js";
import { LONGEST_PIECE } from "./finder.js";
import { type KeyedSpan, keyedValues, urlPasswords } from "./keyed.js";
import {
  decidingPart,
  headerAt,
  isCookieAttribute,
  isCookiePath,
  isSecretHeader,
  isSecretName,
  isSecretPath,
} from "./names.js";
import { Secrets, SHORTEST_DISTINCT } from "./secrets.js";
import { isSetCookiePath, mapCookieValues } from "./set-cookies.js";
import { viewsOf } from "./spellings.js";

export const MASK = "***";
/** Each secret of an exchange is masked where it stands. This many are also sought where it repeats them. */
export const MOST_LEARNED = 10_000;

/** How far past the cut a text is searched, so that a secret that lies across it is found, however it is escaped. */
const OVERLAP = 32 * LONGEST_PIECE;
const LONGEST_HEADER = 64 * 1024;
/** How much of a text is shown before the place that a message means. */
const LEAD = 60;
const [LONGEST_LINE, MOST_LINES] = [400, 2000];

/** The one place where anything is masked, and the only one where it is shortened: always in that order. */
export class Mask {
  /** With no secrets at all, as under --show-secrets, it only shortens. */
  constructor(private readonly secrets: readonly Secrets[]) {}

  get isOn(): boolean {
    return this.secrets.length > 0;
  }

  /** A mask that also knows these values, wherever they show. */
  knowing(values: readonly Json[]): Mask {
    if (!this.isOn || values.length === 0) return this;
    const learned = new Secrets();
    learned.add(scalarsOf(values).slice(0, MOST_LEARNED));
    return new Mask([...this.secrets, learned]);
  }

  /** A mask for a message about a line of a file, which may repeat what the line hides. */
  knowingLine(line: string): Mask {
    const values = keyedValues(line, "file").map(({ start, end }) => line.slice(start, end));
    return this.knowing(values.filter(({ length }) => length >= SHORTEST_DISTINCT));
  }

  text(text: string, most = 2000): string {
    return this.apply(text, most, () => []);
  }

  /** A body, a URL or JSON text, in which a value under a secret key is masked too. */
  data(text: string, most: number): string {
    return this.apply(text, most, keyedValues);
  }

  /** Data that was cut off, and so may end with the start of a secret. */
  unfinished(text: string, most: number): string {
    if (text.length > most + OVERLAP) return this.data(text, most);
    const begun = this.secrets.flatMap((secrets) => secrets.begunAtEndOf(text));
    return this.apply(text, most, (searched) => [...keyedValues(searched), ...begun]);
  }

  /** A message. Each value in it is masked as a value, and restest's own words are left alone. */
  words(words: Words): string {
    if (typeof words === "string") return this.lines(words);
    const shown = words.parts.map((part) =>
      typeof part === "string" ? this.lines(part) : "own" in part ? part.own : this.quote(part),
    );
    return shown.join("");
  }

  private lines(text: string): string {
    // A secret may hold line breaks, so the text is masked whole first.
    const lines = this.data(text, Number.POSITIVE_INFINITY).split("\n");
    // What makes a line long is a value in its middle. The reason stands at one of its ends.
    const half = LONGEST_LINE / 2;
    const shown = lines
      .slice(0, MOST_LINES)
      .map((line) =>
        line.length > LONGEST_LINE ? `${line.slice(0, half)}…${line.slice(-half)}`.toWellFormed() : line,
      );
    return [...shown, ...(lines.length > MOST_LINES ? ["…"] : [])].join("\n");
  }

  private quote({ value, at, style, around = 0 }: Quote): string {
    const isNamedByKind = value === undefined || (style !== "json" && (isList(value) || isObject(value)));
    if (isNamedByKind) return written({ value, at, style });
    const veiled = this.veiled(value, at);
    if (typeof veiled !== "string") return this.data(written({ value: veiled, at, style }), LONGEST_QUOTE);
    if (holdsBytes(veiled)) return `${bytesOfText(veiled).length} bytes that are not text`;
    return written({ value: this.excerpt(veiled, veiled === value ? around : 0), at, style });
  }

  private excerpt(text: string, around: number): string {
    if (around <= LEAD || text.length <= LONGEST_QUOTE) return this.data(text, LONGEST_QUOTE);
    const [from, to] = [around - LEAD, Math.min(text.length, around + 2 * LEAD)];
    // A value under a secret key may have begun anywhere before.
    const spans = this.spans(text.slice(0, to + OVERLAP), keyedValues)
      .filter(({ end }) => end > from)
      .map((span) => ({ ...span, start: Math.max(0, span.start - from), end: span.end - from }));
    return `…${join(text.slice(from), spans, to - from).toWellFormed()}${to < text.length ? "…" : ""}`;
  }

  /** The JSON text of the value at a path. */
  json(value: Json, at: string, most: number, indent = 0): string {
    return this.data(toJson(this.veiled(value, at), indent), most);
  }

  /** A value with its shape kept. */
  value(value: Json): Json {
    if (isList(value)) return value.map((item) => this.value(item));
    if (isObject(value)) {
      return Object.fromEntries(
        Object.entries(value).map(([key, item]) => [key, this.isOn && isSecretName(key) ? MASK : this.value(item)]),
      );
    }
    const masked = this.text(String(value), Number.POSITIVE_INFINITY);
    return masked === String(value) ? value : masked;
  }

  /** Hides what is secret for the path that it stands at. That a value is empty, or a constant, gives nothing away. */
  private veiled(value: Json, path: string): Json {
    if (!this.isOn) return value;
    const at = decidingPart(path);
    if (isSetCookiePath(at)) return mapCookieValues(at, value, (one) => this.veiled(one, "rt:cookies"));
    if (isList(value) && this.spellsSecret(value)) return [MASK];
    const header = headerAt(at);
    if (header === undefined && !isCookiePath(at) && !isSecretPath(at)) return value;
    if (header === "" && isObject(value))
      return Object.fromEntries(
        Object.entries(value).map(([name, text]) => [name, mapScalars(text, (one) => this.header(name, String(one)))]),
      );
    return mapScalars(value, (scalar) => {
      if (scalar === null || scalar === "" || typeof scalar === "boolean") return scalar;
      if (header === undefined) return MASK;
      return isSecretHeader(header) ? this.header(header, String(scalar)) : scalar;
    });
  }

  /** Whether a list has a secret letter by letter, as `split('')` leaves it. */
  private spellsSecret(items: readonly Json[]): boolean {
    if (items.length < 2 || !items.every((item) => typeof item === "string" && item.length <= 2)) return false;
    const text = items.join("");
    return this.data(text, Number.POSITIVE_INFINITY) !== text;
  }

  header(name: string, value: string): string {
    return this.data(this.isOn ? withoutCredential(name.toLowerCase(), value) : value, LONGEST_HEADER);
  }

  /** A line of a user's file, and where `span` lies in it once it is masked. */
  sourceLine(line: string, span: Span): { text: string } & Span {
    const spans = this.spans(line, (text) => keyedValues(text, "file"));
    const moved = (offset: number): number => join(line, spans, offset).length;
    const covering = spans.find(({ start, end }) => start < span.start && span.start < end);
    return { text: join(line, spans, line.length), start: moved(covering?.start ?? span.start), end: moved(span.end) };
  }

  private apply(text: string, most: number, more: (text: string) => KeyedSpan[]): string {
    const masked = join(text, this.spans(text.slice(0, most + OVERLAP), more), Math.min(most, text.length));
    return text.length > most ? `${masked.toWellFormed()}…` : masked;
  }

  private spans(text: string, more: (text: string) => KeyedSpan[]): KeyedSpan[] {
    if (!this.isOn) return [];
    let spans = more(text).concat(urlPasswords(text));
    const known = this.secrets.filter(({ size }) => size > 0);
    const views = known.length > 0 ? viewsOf(text) : [];
    for (const secrets of known) spans = spans.concat(secrets.spansIn(views));
    return spans.length > 1 ? spans.sort((a, b) => a.start - b.start) : spans;
  }
}

/** The names of cookies, their attributes and the scheme of a credential stay, as they tell what went wrong. */
function withoutCredential(name: string, value: string): string {
  if (name === "cookie") return value.replace(/(^|;\s*)([^;=]*=)?[^;]+/g, `$1$2${MASK}`);
  if (name === "set-cookie") {
    const cookie = /(^|,\s*(?=[^;,]*=))([^;=]*=)?(?:[^;,]|,(?![^;,]*=))+/g;
    return value.replace(cookie, (whole, lead: string, start = "") =>
      isCookieAttribute(whole) || (whole.endsWith("=") && whole === lead + start) ? whole : lead + start + MASK,
    );
  }
  if (!isSecretHeader(name) || /^(?:Bearer|Basic|Digest|Token) *$/i.test(value)) return value;
  return `${/^(?:Bearer|Basic|Digest|Token) /i.exec(value)?.[0] ?? ""}${MASK}`;
}

/** The text up to `limit`, with one mask for each run of spans that touch. */
function join(text: string, spans: readonly KeyedSpan[], limit: number): string {
  let masked = "";
  let at = 0;
  for (const { start, end, isBare } of spans) {
    if (start >= limit) break;
    if (start > at || masked === "") masked += text.slice(at, start) + (isBare ? `"${MASK}"` : MASK);
    at = Math.max(at, end);
  }
  return masked + text.slice(at, Math.max(at, limit));
}
