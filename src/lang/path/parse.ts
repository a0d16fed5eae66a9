import rules from "#grammar/path";
import { LangError, type Span, within } from "../error.js";
import type { CallSyntax } from "../functions/syntax.js";
import { MAX_CALL_DEPTH, MAX_SYNTAX_LENGTH } from "../limits.js";
import { parserFor, refuseLongText } from "../parser.js";
import { suggest } from "../wording.js";
import { isSearch, readCall } from "./calls.js";
import { endOfJsonPath, isJsonPath, parseJsonPath } from "./jsonpath.js";
import { type Operator, type Path, type Pieces, type Query, SOURCES, type Step, shapeStart } from "./path.js";
import { isBareKey } from "./print.js";
import { refusePath } from "./refusal.js";

interface Token extends Span {
  readonly type: "key" | "star" | "pick" | "quoted" | "bare";
}
interface Brackets extends Span {
  readonly type: "brackets";
  readonly inner: Syntax;
  readonly operator?: Operator | "==";
  readonly value?: Token;
}
interface Syntax {
  readonly counted: boolean;
  readonly steps: readonly (Token | Brackets | CallSyntax)[];
}

const parseSyntax = parserFor<Syntax>(rules, refusePath);
const CONSTANTS = new Map(
  Object.entries({ true: true, True: true, false: false, False: false, null: null, None: null }),
);
const ESCAPES = new Map(Object.entries({ n: "\n", r: "\r", t: "\t", b: "\b", f: "\f" }));

/** `holes` are the placeholders in `text`. The grammar sees each as plain letters. */
export function parsePath(text: string, holes: readonly Span[] = []): Path {
  refuseLongText(text, MAX_SYNTAX_LENGTH, "A path");
  const counted = text.startsWith("#");
  const start = counted ? 1 : 0;
  if (isJsonPath(text.slice(start))) {
    const end = endOfJsonPath(blanked(text, holes));
    const inside = shift(
      holes.filter((hole) => hole.start < end),
      start,
    );
    const jsonPath = within({ start, end }, () => parseJsonPath(text.slice(start, end), inside));
    if (end === text.length) return { text, source: "json", counted, steps: [], jsonPath };
    // The selector is read as a first key, whose place a step that does nothing then takes.
    const selector = { start: 0, end };
    const [, ...rest] = new Reader(blanked(text, [selector]), holes).query(
      parseSyntax(blanked(text, [selector, ...holes])),
      0,
    ).steps;
    return { text, source: "json", counted, steps: [{ kind: "whole", span: { start, end } }, ...rest], jsonPath };
  }
  const isRuntime = text.startsWith("rt:", start);
  // The source is read as a first key, in which the colon stands as a letter.
  const keyed = isRuntime ? text.replace(":", "_") : text;
  const { steps } = new Reader(keyed, holes).query(parseSyntax(blanked(keyed, holes)), 0);
  if (!isRuntime) return { text, source: "json", counted, steps };

  const span = { start: start + 3, end: steps[0]?.span.end ?? text.length };
  const name = text.slice(span.start, span.end);
  const source = SOURCES.find((known) => known === name);
  if (!source) throw new LangError(`There is no source "rt:${name}".`, suggest(name, SOURCES), span);
  return { text, source, counted, steps: steps.slice(1) };
}

function blanked(text: string, spans: readonly Span[]): string {
  return spans.reduce((plain, { start, end }) => plain.slice(0, start).padEnd(end, "_") + plain.slice(end), text);
}

function shift(spans: readonly Span[], by: number): Span[] {
  return spans.map(({ start, end }) => ({ start: start - by, end: end - by }));
}

/** Gives a syntax tree its meaning. */
class Reader {
  constructor(
    private readonly text: string,
    private readonly holes: readonly Span[],
  ) {}

  query({ counted, steps: nodes }: Syntax, depth: number): Query {
    if (depth > MAX_CALL_DEPTH) throw new LangError(`Filters may be nested ${MAX_CALL_DEPTH} deep at most.`);
    const steps: Step[] = [];
    for (const node of nodes) {
      const span = { start: node.start, end: node.end };
      if (node.type === "brackets") steps.push(this.brackets(node, span, depth));
      else if (node.type === "call") steps.push(readCall(node, this.text, (part) => this.cut(part)));
      else if (node.type === "star") steps.push({ kind: node === nodes.at(-1) ? "whole" : "items", span });
      else if (node.type === "pick") steps.push(this.pick(span, steps));
      else steps.push({ kind: "key", name: this.key(node), span });
    }
    return { counted, steps };
  }

  private brackets({ inner, operator, value }: Brackets, span: Span, depth: number): Step {
    const [only] = inner.steps;
    if (!operator && only && inner.steps.length === 1 && !inner.counted) {
      const written = this.text.slice(only.start, only.end);
      if (only.type === "star") return { kind: "items", span };
      if (only.type === "quoted") return { kind: "key", name: this.key(only), span };
      if (/^-?\d{1,15}$/.test(written)) return { kind: "index", index: Number(written) || 0, span };
      if (/^-?\d+$/.test(written)) throw new LangError("No list is long enough for this index.", undefined, span);
      const name = only.type === "key" ? this.key(only) : [];
      if (name.length === 1 && typeof name[0] === "number") return { kind: "keyOrIndex", name, span };
    }
    const query = this.query(inner, depth + 1);
    if (!operator || !value) return { kind: "filter", query, span };
    const constant = value.type === "bare" ? CONSTANTS.get(this.text.slice(value.start, value.end)) : undefined;
    const operand = constant === undefined ? this.pieces(value) : constant;
    return { kind: "filter", query, test: { operator: operator === "==" ? "=" : operator, operand }, span };
  }

  private pick(span: Span, before: readonly Step[]): Step {
    const written = this.text.slice(span.start, span.end);
    const hasMany = before
      .slice(shapeStart(before))
      .some(({ kind }) => kind === "filter" || kind === "items" || kind === "all");
    if (!hasMany && !isSearch(before.at(-1))) {
      const hint = "For the ends of a plain list, write [0] or [-1].";
      throw new LangError(`${written} needs a filter or [*] before it.`, hint, span);
    }
    return { kind: written === ".first()" ? "first" : written === ".last()" ? "last" : "all", span };
  }

  private key(token: Token): Pieces {
    const pieces = this.pieces(token);
    const odd = token.type === "key" && pieces.find((piece) => typeof piece === "string" && !isBareKey(piece));
    if (typeof odd !== "string") return pieces;
    const start = this.text.indexOf([...odd].find((letter) => !isBareKey(letter)) ?? "", token.start);
    throw refusePath(this.text, { start, end: start + 1 });
  }

  private pieces(token: Token): Pieces {
    if (token.type !== "quoted") return this.cut(token);
    const pieces = this.cut({ start: token.start + 1, end: token.end - 1 });
    return pieces.map((piece) => (typeof piece === "string" ? unescapeQuoted(piece) : piece));
  }

  private cut({ start, end }: Span): Pieces {
    const literal = (from: number, to: number): string[] => (from < to ? [this.text.slice(from, to)] : []);
    const pieces: (string | number)[] = [];
    let at = start;
    for (const [number, hole] of this.holes.entries()) {
      if (hole.start < at || hole.end > end) continue;
      pieces.push(...literal(at, hole.start), number);
      at = hole.end;
    }
    return [...pieces, ...literal(at, end)];
  }
}

function unescapeQuoted(text: string): string {
  return text.replace(/\\(?:u([\da-fA-F]{4})|(.))/gs, (_, code: string | undefined, letter: string) =>
    code ? String.fromCharCode(Number.parseInt(code, 16)) : (ESCAPES.get(letter) ?? letter),
  );
}

/** A path for a document that stands alone, with no exchange or variables around it. */
export function parseDocumentPath(text: string): Path {
  const path = parsePath(text);
  if (path.source === "json") return path;
  throw new LangError("An rt: path reads an exchange, and there is none here.", undefined, {
    start: 0,
    end: text.length,
  });
}
