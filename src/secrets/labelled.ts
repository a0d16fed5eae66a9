// Finds values that a secret name labels in markup and plain text, where no `"key":` or `key=` leads up to them.

import type { Span } from "../lang/error.js";
import { SECRET_ENDING } from "./names.js";

const NAME = String.raw`[\w:.[-]{0,100}?${SECRET_ENDING}`;
const QUOTE = String.raw`\\{0,7}["']`;
const ANY_LABEL = new RegExp(`${SECRET_ENDING}|bearer |authorization`, "i");

// In each of these, the one group that takes part is the value.
const ELEMENT = new RegExp(
  String.raw`<${NAME}(?:\s[^<>]{0,500})?>(?:\s*<!\[CDATA\[([^]*?)(?:\]\]>|$)|([^<]*)</${NAME}>)`,
  "dgi",
);
const LINE = new RegExp(String.raw`^[ \t]*(?:- )?${NAME}: (.*)`, "dgim");
const ECHOED_HEADER = new RegExp(
  String.raw`authorization${QUOTE}: ?\[?${QUOTE}(?:Bearer|Basic|Token) ([\w.~+/=-]+)`,
  "dgi",
);
/** The digit tells a credential from prose such as "Bearer authentication". */
const BEARER = /\bBearer (?=[\w.~+/-]*\d)([\w.~+/=-]{8,})/dg;
const FIELD_VALUE = /\s(?:value|content)=(?:\\*"([^"]*?)(?:\\{0,7}"|$)|'([^']*)|([^\s"']+))/dgi;

const FIELD = /<(?:input|meta)\s[^<>]*/gi;
const SECRET_FIELD = new RegExp(String.raw`\sname=(?:${QUOTE})?${NAME}\]?(?:${QUOTE}|\s|$)`, "i");

export function hasLabel(text: string): boolean {
  return ANY_LABEL.test(text);
}

export function labelledValues(text: string): Span[] {
  if (!hasLabel(text)) return [];
  const inFields = [...text.matchAll(FIELD)].flatMap(({ 0: tag, index }) =>
    SECRET_FIELD.test(tag) ? valuesOf(FIELD_VALUE, tag, index) : [],
  );
  // One line alone, such as a title, is prose.
  const patterns = [ELEMENT, ECHOED_HEADER, BEARER, ...(text.includes("\n") ? [LINE] : [])];
  return inFields.concat(patterns.flatMap((pattern) => valuesOf(pattern, text, 0)));
}

/** Where the one group that takes part stands in each match. The pattern has the flags d and g. */
export function valuesOf(pattern: RegExp, text: string, offset: number): Span[] {
  return Array.from(text.matchAll(pattern), ({ indices }) => {
    const [from, to] = indices?.slice(1).find(Boolean) ?? [0, 0];
    const value = text.slice(from, to);
    const start = offset + to - value.trimStart().length;
    return { start, end: start + value.trim().length };
  });
}
