import { LangError, type Span, within } from "../error.js";
import type { Pieces } from "../functions/call.js";
import { endOfCall } from "../functions/syntax.js";
import { MAX_SYNTAX_LENGTH } from "../limits.js";
import { refuseLongText } from "../parser.js";
import { type Expression, parseExpression } from "./expression.js";
import { type Filter, parseFilters, splitAtBars } from "./filters.js";
import { type Format, parseFormat } from "./format.js";
import { parseReference, type Reference } from "./scope.js";

interface Written extends Span {
  readonly source: string;
}

export interface Variable extends Written {
  readonly kind: "variable";
  readonly reference: Reference;
  readonly filters: readonly Filter[];
  /** The placeholders and variables in the arguments of its functions. */
  readonly holes: readonly Placeholder[];
  readonly format: Format;
  /** Has `|raw` or ends in `|url`: it goes into a URL or a regular expression as it is. */
  readonly raw: boolean;
  /** Has `|raw` or `|xml`: it goes into XML as it is. */
  readonly isMarkup: boolean;
  readonly hasDefault: boolean;
}

export interface Arithmetic extends Written {
  readonly kind: "arithmetic";
  readonly expression: Expression;
}

export interface Literal extends Written {
  readonly kind: "literal";
  readonly text: string;
}

export type Placeholder = Variable | Arithmetic;
export type Template = readonly (Literal | Placeholder)[];

export function mayHoldPlaceholder(text: string): boolean {
  return text.includes("%(") || text.includes("${");
}

/** In code and shell commands `${` belongs to that language, so `arithmetic` is off there. */
export function parseTemplate(text: string, arithmetic = true): Template {
  const parts: (Literal | Placeholder)[] = [];
  const literal = (start: number, end: number, meaning?: string): Literal => {
    const source = text.slice(start, end);
    return { kind: "literal", start, end, source, text: meaning ?? source };
  };
  const percent = text.includes("%(") ? String.raw`%%|%\(` : "(?!)";
  const opening = new RegExp(arithmetic ? String.raw`${percent}|\$\$?\{` : percent, "g");
  let at = 0;
  for (let found = opening.exec(text); found; found = opening.exec(text)) {
    const { 0: sign, index } = found;
    if (index > at) parts.push(literal(at, index));
    const part =
      sign === "%("
        ? parseVariable(text, index)
        : sign === "${"
          ? parseArithmetic(text, index)
          : literal(index, index + sign.length, sign.slice(1));
    parts.push(part);
    at = part.end;
    opening.lastIndex = at;
  }
  if (at < text.length) parts.push(literal(at, text.length));
  return parts;
}

function parseArithmetic(text: string, start: number): Arithmetic {
  const close = text.indexOf("}", start);
  if (close < 0)
    throw new LangError("This ${ is never closed.", "Write $${ for a literal ${.", { start, end: start + 2 });
  const expression = within({ start: start + 2, end: close }, () => parseExpression(text.slice(start + 2, close)));
  return { kind: "arithmetic", expression, start, end: close + 1, source: text.slice(start, close + 1) };
}

function parseVariable(text: string, start: number): Variable {
  const close = closingParenthesis(text, start + 2);
  if (close < 0)
    throw new LangError("This %( is never closed.", "Write %%( for a literal %(.", { start, end: start + 2 });
  const inside = text.slice(start + 2, close);
  const span = { start, end: close + 1 };
  const formatted = parseFormat(text, close + 1);
  if (!formatted) {
    throw new LangError(`%(${inside}) needs a conversion letter after it.`, `Write %(${inside})s.`, span);
  }
  return within(span, () => {
    refuseLongText(inside, MAX_SYNTAX_LENGTH, "A placeholder");
    const [name = "", ...written] = splitAtBars(inside);
    if (name.trim() === "") throw new LangError("This placeholder has no name.");
    const holes: Placeholder[] = [];
    // A fault in an argument is shown at the whole placeholder.
    const whole = { start: 0, end: span.end - start };
    const readArgument = (argument: string, isVariable: boolean): Pieces =>
      parseTemplate(isVariable ? `%(${argument})s` : argument).map((part) =>
        part.kind === "literal" ? part.text : holes.push({ ...part, ...whole }) - 1,
      );
    const filters = parseFilters(written, readArgument);
    return {
      kind: "variable",
      reference: parseReference(name.trim()),
      filters,
      holes,
      format: formatted.format,
      raw: filters.some((filter) => filter.name === "raw") || filters.at(-1)?.name === "url",
      isMarkup: filters.some((filter) => filter.name === "raw" || filter.name === "xml"),
      hasDefault: filters.some((filter) => filter.name === "default"),
      start,
      end: formatted.end,
      source: text.slice(start, formatted.end),
    };
  });
}

function closingParenthesis(text: string, from: number): number {
  let depth = 0;
  for (let at = from; at < text.length; at++) {
    const afterCall = endOfCall(text, at);
    if (afterCall !== undefined) at = afterCall - 1;
    else if (text[at] === "(") depth++;
    else if (text[at] === ")" && depth-- === 0) return at;
  }
  return -1;
}

/** The variables that must be set for a template to be filled. */
export function referencesOf(template: Template): Reference[] {
  return template.flatMap((part) => {
    if (part.kind === "variable") return [...(part.hasDefault ? [] : [part.reference]), ...referencesOf(part.holes)];
    return part.kind === "arithmetic" ? part.expression.flatMap(({ reference }) => reference ?? []) : [];
  });
}

/** The one placeholder that is the whole template, if so. */
export function wholePlaceholder(template: Template): Placeholder | undefined {
  const [only] = template;
  return template.length === 1 && only?.kind !== "literal" ? only : undefined;
}
