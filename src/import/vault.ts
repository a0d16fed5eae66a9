// The credentials of one source: their names, and the other places where their values turn up.
import type { Span } from "../lang/error.js";
import { keyedValues, urlPasswords } from "../secrets/keyed.js";
import { valuesOf } from "../secrets/labelled.js";
import { MASK } from "../secrets/mask.js";
import { SECRET_ENDING } from "../secrets/names.js";
import { Secrets, SHORTEST_DISTINCT } from "../secrets/secrets.js";
import { viewsOf } from "../secrets/spellings.js";
import { IN_COMMAND, IN_MULTIPART, IN_PROSE, IN_RECIPE, inCode } from "./spots.js";
import { concat, type Piece, type Text, variable, variableName } from "./text.js";

/** What manuals put in a credential's place. Elsewhere, as in `grant_type=password`, it is just a word. */
const STAND_IN = /^(?:password|username|secret|string|(?:(?:access|refresh|client|api)[_-]?)?(?:token|secret|key))$/i;
const REFERENCE = /\{\{ *([^{}\s]+) *\}\}|\$\{?([A-Za-z_]\w*)/g;

export class Vault {
  /** The names that stand for credentials. */
  readonly names = new Set<string>();
  private readonly byKey = new Map<string, string>();
  private readonly byValue = new Map<string, string>();
  private readonly lastCount = new Map<string, number>();
  private readonly all = new Secrets();
  /** Those that would not stand in a request by chance. */
  private readonly distinct = new Secrets();

  /** `taken` are the names of the source's own variables. */
  constructor(private readonly taken: ReadonlySet<string>) {}

  /** The name for a value that stands under a key or a header. */
  nameFor(value: string, key: string): string {
    const words = key
      .replace(/([a-z\d])([A-Z])/g, "$1_$2")
      .toLowerCase()
      .match(/[\p{L}\d]+/gu);
    const base = words?.join("_") ?? "secret";
    const name = this.byKey.get(`${base} ${value}`) ?? this.freeName(base);
    this.byKey.set(`${base} ${value}`, name);
    this.keep(value, name);
    return name;
  }

  freeName(base: string): string {
    for (let count = this.lastCount.get(base) ?? 1; ; count++) {
      const name = count === 1 ? base : `${base}_${count}`;
      this.lastCount.set(base, count);
      if (!this.taken.has(name) && !this.names.has(name)) return name;
    }
  }

  keep(value: string, name: string): void {
    this.names.add(name);
    if (!this.byValue.has(value)) this.byValue.set(value, name);
    this.hide(value);
  }

  hide(value: string): void {
    if (STAND_IN.test(value)) return;
    this.all.add(value);
    const isOdd = value.length >= 6 && /\d/.test(value) && /[a-z]/i.test(value);
    if (value.length >= SHORTEST_DISTINCT || isOdd) this.distinct.add(value);
  }

  /** A text that is sent or compared, with a placeholder for each credential in it. */
  swept(text: string): Text {
    if (this.distinct.size === 0) return text;
    return replaced(text, this.distinct.spansIn(viewsOf(text)), (found) => {
      for (const [filter, value] of readingsOf(found)) {
        const name = this.byValue.get(value);
        if (name) return variable(name + filter);
      }
      return variable(this.nameFor(found, "secret"));
    });
  }

  /** A title, in which a word such as "token:" is prose. */
  maskedTitle(text: string): string {
    const patterns = [IN_PROSE, ...IN_RECIPE, ...(/\bcurl |^-/.test(text) ? IN_COMMAND : [])];
    const labelled = patterns.flatMap((pattern) => valuesOf(pattern, text, 0));
    return masked(text, [...this.spansIn(text), ...urlPasswords(text), ...keyedValues(text), ...labelled]);
  }

  /** Original text or code. What only computes a credential, or names a variable, stays readable. */
  masked(text: string): string {
    const isLiteral = ({ start, end }: Span): boolean => {
      const value = text.slice(start, end);
      const isCode =
        /[\s=]/.test(text.charAt(start - 1)) &&
        /^(?:=|[a-z_$][\w$]*\(|(?:pm|postman|response|client|request|JSON|json\w*|data|body|res)[.[])/.test(value);
      return !isCode && !/^(?:\w+ )?(?:\{\{[^{}]*\}?\}?|\$\{?[A-Za-z_]+\}?)?["']?$/.test(value);
    };
    return masked(text, [...this.spansIn(text), ...urlPasswords(text), ...this.keyedIn(text).filter(isLiteral)]);
  }

  /** The variables that original text has where a credential stands. */
  carriersIn(text: string): string[] {
    if (text.search(REFERENCE) < 0) return [];
    const spans = [...urlPasswords(text), ...this.keyedIn(text)];
    return [...text.matchAll(REFERENCE)]
      .filter(({ index }) => spans.some(({ start, end }) => start <= index && index < end))
      .map(([, inBraces, inShell]) => variableName(inBraces ?? inShell ?? ""));
  }

  private keyedIn(text: string): Span[] {
    const names = [
      SECRET_ENDING,
      "authorization",
      "cookie",
      ...[...this.names].map((name) => name.replace(/\W/g, ".")),
    ];
    const patterns = [...inCode(names.join("|")), ...IN_COMMAND, ...IN_RECIPE, IN_MULTIPART];
    const quoted = patterns.flatMap((pattern) => valuesOf(pattern, text, 0));
    // A header in quotes ends with them, and not with its line.
    const inLines = keyedValues(text, "file").map(({ start, end }) => {
      const isBare = !/["']/.test(text.charAt(start - 1)) && !/[[{]/.test(text.charAt(start));
      const quote = isBare ? text.slice(start, end).search(/["'](?:\s+(?:-|http|\\|["'$])|\s*$)/) : -1;
      return { start, end: quote < 0 ? end : start + quote };
    });
    return [...quoted, ...keyedValues(text), ...inLines];
  }

  private spansIn(text: string): Span[] {
    return this.all.size === 0 ? [] : this.all.spansIn(viewsOf(text));
  }
}

/** What a text may be a spelling of, each with the function that spells it so. */
function readingsOf(text: string): [filter: string, value: string][] {
  const attempt = (read: () => string): string => {
    try {
      return read();
    } catch {
      return text;
    }
  };
  return [
    ["", text],
    ["|url", attempt(() => decodeURIComponent(text.replaceAll("+", " ")))],
    ["|json", attempt(() => String(JSON.parse(`"${text}"`)))],
    ["|base64", Buffer.from(text, "base64").toString()],
  ];
}

function masked(text: string, spans: readonly Span[]): string {
  return String(replaced(text, spans, () => MASK));
}

/** Spans that touch are replaced as one. */
export function replaced(text: string, spans: readonly Span[], replace: (found: string, start: number) => Text): Text {
  const merged: { start: number; end: number }[] = [];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else if (end > start) merged.push({ start, end });
  }
  const parts: (Text | Piece)[] = [];
  let at = 0;
  for (const { start, end } of merged) {
    parts.push(text.slice(at, start), replace(text.slice(start, end), start));
    at = end;
  }
  return concat([...parts, text.slice(at)]);
}
