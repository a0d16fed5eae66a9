import { textOf } from "../json.js";
import type { Json } from "../value.js";
import { type CallStep, type Filter, joinPieces, operandValue, type Path, type Query, type Step } from "./path.js";

export function isBareKey(text: string): boolean {
  if (/^[\w$@-]+$/.test(text)) return true;
  // Built here because a literal with Unicode classes would be checked at every start-up.
  const unicode = String.raw`^[\p{L}\p{M}\p{N}_$@-]+$`;
  return /[^\0-\x7f]/.test(text) && new RegExp(unicode, "u").test(text);
}

/** The path to a key or an index of the value at `parent`; "" is the root. */
export function childPath(parent: string, key: string | number): string {
  if (typeof key === "number") return `${parent}[${key}]`;
  if (!isBareKey(key) || (parent === "" && key === "$")) return `${parent}[${JSON.stringify(key)}]`;
  return parent ? `${parent}.${key}` : key;
}

/** A query as text that parses back to it, with its placeholders filled. */
export function printQuery({ counted, steps }: Query, values: readonly Json[] = [], root = ""): string {
  return (counted ? "#" : "") + steps.reduce((text, step) => printStep(text, step, values), root);
}

function printStep(text: string, step: Step, values: readonly Json[]): string {
  const dot = text ? "." : "";
  switch (step.kind) {
    case "key":
      return childPath(text, joinPieces(step.name, values));
    case "keyOrIndex":
      return `${text}[${joinPieces(step.name, values)}]`;
    case "index":
      return childPath(text, step.index);
    case "items":
      return `${text}[*]`;
    case "whole":
      return `${text}${dot}*`;
    case "filter":
      return `${text}${dot}[${printFilter(step, values)}]`;
    case "call":
      return `${text}${dot}${printCall(step, values)}`;
    default:
      return `${text}.${step.kind}()`;
  }
}

export function printCall({ name, given, definition }: CallStep, values: readonly Json[]): string {
  const written = given.map((pieces, index) => {
    const parameter = definition.parameters?.[index];
    return parameter?.isSecret ? parameter.name : `'${joinPieces(pieces, values).replaceAll("'", "\\'")}'`;
  });
  return `${name}(${written.join(", ")})`;
}

function printFilter({ query, test }: Filter, values: readonly Json[]): string {
  const inner = printQuery(query, values);
  // Alone in brackets, an integer would be read as an index.
  if (!test) return /^-?\d+$/.test(inner) ? `["${inner}"]` : inner;
  const operand = operandValue(test.operand, values);
  return inner + test.operator + (needsQuotes(operand) ? JSON.stringify(operand) : textOf(operand));
}

export function needsQuotes(operand: Json): boolean {
  return typeof operand === "string" && !/^(?!(?:[tT]rue|[fF]alse|null|None)$)[\w.@-]+$/.test(operand);
}

/** The text that the trails of a path's matches start with. */
export function rootOf({ source = "json" }: Partial<Path>): string {
  return source === "json" || source === "vars" ? "" : `rt:${source}`;
}
