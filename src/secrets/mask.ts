import type { Span } from "../lang/error.js";
import { parseJson } from "../lang/json.js";
import { isSecretHeader, isSecretName } from "../lang/secret-name.js";
import { isList, isObject, type Json } from "../lang/value.js";
import { type KeyedSpan, keyedValues, urlPasswords } from "./secret-keys.js";
import { Secrets } from "./secrets.js";

export const MASK = "***";

/** How far past the cut a text is searched, so that a secret that lies across it is still found. */
const OVERLAP = 64 * 1024;

/** The one place where text is masked, and the only one where it is shortened: always in that order. */
export class Mask {
  /** With no secrets at all, as under --show-secrets, it only shortens. */
  constructor(private readonly secrets: readonly Secrets[]) {}

  get isOn(): boolean {
    return this.secrets.length > 0;
  }

  /** A mask that also knows these values, and those under secret keys in these texts, wherever else they show. */
  knowing(texts: readonly string[], values: readonly Json[]): Mask {
    if (!this.isOn) return this;
    const learned = new Secrets();
    for (const value of values) learned.add(value);
    for (const text of texts) {
      for (const { start, end, isBare } of keyedValues(text)) {
        const written = text.slice(start, end);
        learned.add([
          written.length < 4000 && (readJson(isBare ? written : `"${written}"`) ?? written),
          decodeForm(written),
        ]);
      }
    }
    return new Mask([...this.secrets, learned]);
  }

  text(text: string, most = 2000): string {
    return this.apply(text, most, () => []);
  }

  /** A body, a URL or JSON text, in which a value under a secret key is masked too. */
  data(text: string, most: number): string {
    return this.apply(text, most, keyedValues);
  }

  lines(text: string, mostInLine = 400, mostLines = 2000): string {
    // A secret may hold line breaks, so the text is masked whole first.
    const lines = this.text(text, Math.max(4 * OVERLAP, mostInLine)).split("\n");
    const shown = lines
      .slice(0, mostLines)
      .map((line) => (line.length > mostInLine ? `${line.slice(0, mostInLine).toWellFormed()}…` : line));
    return [...shown, ...(lines.length > mostLines ? ["…"] : [])].join("\n");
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

  header(name: string, value: string): string {
    if (!this.isOn) return this.text(value, OVERLAP);
    if (name === "cookie") return value.replace(/(^|;\s*)([^;=]*=)?[^;]+/g, `$1$2${MASK}`);
    if (name === "set-cookie") return this.text(value.replace(/^([^;=]*=)?[^;]*/, `$1${MASK}`));
    if (isSecretHeader(name)) return `${/^(?:Bearer|Basic|Digest|Token) /i.exec(value)?.[0] ?? ""}${MASK}`;
    return this.secrets.some((secrets) => secrets.isWhole(value)) && value.length > 1
      ? MASK
      : this.data(value, OVERLAP);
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
    for (const secrets of this.secrets) spans = spans.concat(secrets.spansIn(text));
    return spans.length > 1 ? spans.sort((a, b) => a.start - b.start) : spans;
  }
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

function readJson(text: string): Json | undefined {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}

function decodeForm(text: string): string {
  return new URLSearchParams(`v=${text.replaceAll("&", "%26")}`).get("v") ?? text;
}
