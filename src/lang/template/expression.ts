import rules from "#grammar/expression";
import { align, type Decimal, decimalFrom, divide, multiply, remainder, toNumber } from "../decimal.js";
import { LangError, type Span, within } from "../error.js";
import { MAX_SYNTAX_LENGTH } from "../limits.js";
import { asNumber, type Numeric } from "../number.js";
import { parserFor, refuseLongText } from "../parser.js";
import { describe } from "../value.js";
import { lookUp, parseReference, type Reference, type Scope, unsetError } from "./scope.js";

interface Term extends Span {
  readonly type: "number" | "name" | "sign" | "binary";
  readonly text: string;
  readonly reference?: Reference;
}

/** Terms in postfix order. */
export type Expression = readonly Term[];

type Operation = (left: Decimal, right: Decimal) => Decimal | boolean;

function aligned(combine: (left: bigint, right: bigint) => bigint | boolean): Operation {
  return (left, right) => {
    const [a, b, scale] = align(left, right);
    const units = combine(a, b);
    return typeof units === "boolean" ? units : { units, scale };
  };
}

const OPERATIONS: Readonly<Record<string, Operation>> = {
  "+": aligned((a, b) => a + b),
  "-": aligned((a, b) => a - b),
  "*": multiply,
  "/": divide,
  "%": remainder,
  "==": aligned((a, b) => a === b),
  "!=": aligned((a, b) => a !== b),
  "<": aligned((a, b) => a < b),
  "<=": aligned((a, b) => a <= b),
  ">": aligned((a, b) => a > b),
  ">=": aligned((a, b) => a >= b),
};
const ZERO: Decimal = { units: 0n, scale: 0 };

const parseTerms = parserFor<Expression>(rules, (text, span) => {
  const hint = "It may hold numbers, variables, + - * / %, parentheses and one comparison. Write $${ for a literal ${.";
  if (span.start >= text.length) return new LangError("The arithmetic ends too soon.", hint);
  return new LangError(`Arithmetic cannot have "${text.slice(span.start, span.end)}" here.`, hint, span);
});

export function parseExpression(text: string): Expression {
  refuseLongText(text, MAX_SYNTAX_LENGTH, "An expression");
  return parseTerms(text).map((term) =>
    term.type === "name" ? { ...term, reference: within(term, () => parseReference(term.text)) } : term,
  );
}

export function calculate(expression: Expression, scope: Scope): Numeric | boolean {
  const stack: (Decimal | boolean)[] = [];
  const pop = (): Decimal => {
    const operand = stack.pop() ?? ZERO;
    if (typeof operand === "boolean") throw new LangError("Arithmetic needs numbers, and a comparison gives none.");
    return operand;
  };
  for (const term of expression) {
    const result = within(term, () => {
      if (term.reference) return operandOf(term.reference, scope, expression.length === 1);
      if (term.type === "number") return decimalFrom(term.text);
      const right = pop();
      return OPERATIONS[term.text]?.(term.type === "sign" ? ZERO : pop(), right) ?? ZERO;
    });
    stack.push(result);
  }
  const [result = ZERO] = stack;
  return typeof result === "boolean" ? result : toNumber(result);
}

function operandOf(reference: Reference, scope: Scope, alone: boolean): Decimal | boolean {
  const { name } = reference;
  const value = lookUp(reference, scope);
  if (value === undefined) {
    if (name === "counter" || name === scope.startsAtZero) return ZERO;
    throw unsetError(reference, scope);
  }
  if (alone && typeof value === "boolean") return value;
  const number = asNumber(value);
  if (number !== undefined) return decimalFrom(typeof value === "string" ? value : String(number));
  const hint = `\${...} is arithmetic. For the text of a variable, write %(${name})s.`;
  throw new LangError(`"${name}" is ${describe(value)}, which is not a number.`, hint);
}
