// JavaScript's operators and built-in functions, on terms.
import { isList, isObject } from "../../lang/value.js";
import { concat, filtered, isPlaceholder, isText, piecesOf, type Text, typed, variable } from "../text.js";
import * as claims from "./claims.js";
import { type Claim, called, literal, numberIn, refuse, subjectIn, type Term, textIn } from "./terms.js";

const ORDERS: ReadonlyMap<string, readonly [claims.Order, swapped: claims.Order]> = new Map([
  [">", ["GT", "LT"]],
  [">=", ["GTE", "LTE"]],
  ["<", ["LT", "GT"]],
  ["<=", ["LTE", "GTE"]],
]);

export function textOf(term: Term | undefined): Text {
  if (term?.kind === "literal" && !isList(term.value) && !isObject(term.value)) return String(term.value);
  if (term?.kind === "computed" && isText(term.value))
    return concat(piecesOf(term.value).map((piece) => (isPlaceholder(piece) ? { ...piece, conversion: "s" } : piece)));
  return variable(subjectIn(term).variable ?? refuse());
}

export function joined(parts: readonly Text[]): Term {
  const value = concat(parts);
  return typeof value === "string" ? literal(value) : { kind: "computed", value, type: "string" };
}

function isString(term: Term): boolean {
  return term.kind === "literal" ? typeof term.value === "string" : term.kind === "computed" && term.type === "string";
}

export function binary(operator: string, left: Term, right: Term): Term {
  if (operator === "+") return isString(left) || isString(right) ? joined([textOf(left), textOf(right)]) : refuse();
  if (operator === "in") return claims.hasKey(subjectIn(right), textIn(left));
  const rank = (term: Term): number =>
    term.kind === "subject"
      ? term.variable === undefined
        ? 2
        : 1
      : term.kind === "typeof" || term.kind === "claim"
        ? 2
        : 0;
  const isSwapped = rank(right) > rank(left);
  const [actual, expected] = isSwapped ? [right, left] : [left, right];
  const order = ORDERS.get(operator)?.[isSwapped ? 1 : 0];
  if (order) return claims.ordered(subjectIn(actual), order, numberIn(expected), true);
  if (!/^[!=]==?$/.test(operator)) refuse();
  const equality = equalityOf(actual, expected, operator.length === 3);
  return operator.startsWith("!") ? claims.not(equality) : equality;
}

function equalityOf(actual: Term, expected: Term, isStrict: boolean): Claim {
  if (actual.kind === "typeof") return claims.ofTypeName(actual.of, textIn(expected));
  if (actual.kind === "claim" && expected.kind === "literal" && typeof expected.value === "boolean")
    return expected.value ? actual : claims.not(actual);
  return isStrict ? claims.equal(subjectIn(actual), expected, false) : claims.looselyEqual(subjectIn(actual), expected);
}

function number(term: Term | undefined, filters: string): Term {
  const text = filtered(textOf(term), filters);
  const [piece, more] = typeof text === "string" ? [] : text.pieces;
  if (typeof piece !== "object" || !("name" in piece) || more) return refuse();
  return { kind: "computed", value: typed(piece.name), type: "number" };
}

export function builtIn(name: string, [first, second]: readonly Term[]): Term {
  if (name === "parseInt" && (!second || numberIn(second) === 10))
    return number(first, String.raw`regex('^\s*-?\d+')|number`);
  if (second) refuse();
  if (name === "Number" || name === "parseFloat") return number(first, "number");
  if (name === "String") return joined([textOf(first)]);
  if (name === "Array.isArray") return claims.ofType(subjectIn(first), "array");
  if (name === "Number.isInteger") return claims.ofType(subjectIn(first), "integer");
  if (name === "JSON.stringify" && first?.kind === "literal") return literal(JSON.stringify(first.value));
  return refuse();
}

export function method(target: Term, name: string, [first, second]: readonly Term[]): Term {
  if (second) refuse();
  if (target.kind === "regex" && name === "test") return claims.matches(subjectIn(first), target);
  if (target.kind === "literal" && name === "includes") return claims.oneOf(subjectIn(first), target);
  if (name === "toString" && !first) return joined([textOf(target)]);
  const subject = subjectIn(target);
  if (name === "hasOwnProperty") return claims.hasKey(subject, textIn(first));
  if (name === "includes" || (name === "has" && subject.path === "rt:body")) return claims.includes(subject, first);
  if (name === "startsWith") return claims.onText(subject, "STARTS_WITH", textOf(first));
  if (name === "endsWith") return claims.onText(subject, "ENDS_WITH", textOf(first));
  return subject.type === "string" && name === "toLowerCase" ? called(subject, "lower()", "string") : refuse();
}
