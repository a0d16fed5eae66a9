import { LangError, within } from "../error.js";
import { escapeRegex } from "../regex.js";
import { isList, isObject, type Json } from "../value.js";
import { calculate } from "./expression.js";
import { applyFilters } from "./filters.js";
import { applyFormat, isPlain } from "./format.js";
import { type Placeholder, type Template, wholePlaceholder } from "./parse.js";
import { lookUp, Pending, type Scope, unsetError } from "./scope.js";

export interface Filled {
  /** The value with its type; the text, if a format shaped it. */
  readonly value: Json;
  readonly text: string;
  readonly pending?: true;
}

export function fillPlaceholder(part: Placeholder, scope: Scope): Filled {
  try {
    if (part.kind === "arithmetic") {
      const value = within({ start: part.start + 2, end: part.end - 1 }, () => calculate(part.expression, scope));
      return { value, text: String(value) };
    }
    return within(part, () => {
      const { reference, filters, format } = part;
      const values = part.holes.map((hole) => fillPlaceholder(hole, scope).text);
      const value = applyFilters(filters, lookUp(reference, scope), reference.name, values, scope);
      if (value === undefined) throw unsetError(reference, scope);
      const text = applyFormat(format, value, reference.name);
      return { value: isPlain(format) && "sj".includes(format.conversion) ? value : text, text };
    });
  } catch (error) {
    if (error instanceof Pending && scope.showsPending) return { value: part.source, text: part.source, pending: true };
    throw error;
  }
}

/** `insert` may encode or refuse what a placeholder gives. */
export function fillText(
  template: Template,
  scope: Scope,
  insert: (filled: Filled, part: Placeholder) => string = ({ text }) => text,
): string {
  let text = "";
  for (const part of template) text += part.kind === "literal" ? part.text : insert(fillPlaceholder(part, scope), part);
  return text;
}

/** Text, unless one placeholder is the whole template and keeps its value's type. */
export function fillValue(template: Template, scope: Scope): Json {
  const whole = wholePlaceholder(template);
  if (!whole) return fillText(template, scope);
  const { value, text } = fillPlaceholder(whole, scope);
  const keepsType = whole.kind === "arithmetic" || whole.format.conversion === "j" || isList(value) || isObject(value);
  return keepsType ? value : text;
}

/** A placeholder inside a regular expression matches its text; one that is the whole expression supplies it. */
export function fillRegex(template: Template, scope: Scope): string {
  return fillText(template, scope, ({ text }, part) =>
    template.length === 1 || (part.kind === "variable" && part.raw) ? text : escapeRegex(text),
  );
}

/** Only text that no language reads as syntax may go into code; `otherWay` says how else to reach a variable. */
export function fillCode(template: Template, scope: Scope, otherWay: (name: string) => string): string {
  const harmless = String.raw`^[\p{L}\p{N}_.:/@-]*$`;
  return fillText(template, scope, ({ text, pending }, part) => {
    if (pending || new RegExp(harmless, "u").test(text)) return text;
    const name = part.kind === "variable" ? part.reference.root : "name";
    throw new LangError(
      `${part.source} holds other signs than letters, digits and _ - . : / @, which could be run as code.`,
      `Read it from ${otherWay(name)}.`,
      part,
    );
  });
}
