import type { Ordering } from "../compare.js";
import type { Span } from "../error.js";
import { textOf } from "../json.js";
import type { Json } from "../value.js";

export const SOURCES = [
  "status",
  "time",
  "size",
  "url",
  "body",
  "bytes",
  "events",
  "headers",
  "cookies",
  "set_cookies",
  "redirects",
  "vars",
] as const;

/** What a path reads: the JSON of the body, or an `rt:` source. */
export type Source = "json" | (typeof SOURCES)[number];

/** Literal pieces, and the numbers of placeholders. Their values come with each evaluation, never through the parser. */
export type Pieces = readonly (string | number)[];

export type Operator = "=" | "!=" | Ordering;

export interface Filter {
  readonly kind: "filter";
  readonly query: Query;
  readonly test?: { readonly operator: Operator; readonly operand: Pieces | boolean | null };
}

export type Step = { readonly span: Span } & (
  | { readonly kind: "key"; readonly name: Pieces }
  | { readonly kind: "index"; readonly index: number }
  | { readonly kind: "keyOrIndex"; readonly name: Pieces }
  | { readonly kind: "items" | "whole" | "first" | "last" | "all" }
  | Filter
);

export interface Query {
  /** Written with `#`. */
  readonly counted: boolean;
  readonly steps: readonly Step[];
}

export interface Path extends Query {
  readonly text: string;
  readonly source: Source;
  /** Present for JSONPath, which has no steps: the selector for these placeholder values. */
  readonly jsonPath?: (values: readonly Json[]) => string;
}

export function joinPieces(pieces: Pieces, values: readonly Json[]): string {
  return pieces.map((piece) => (typeof piece === "string" ? piece : textOf(values[piece] ?? null))).join("");
}

export function operandValue(operand: Pieces | boolean | null, values: readonly Json[]): Json {
  if (operand === null || typeof operand === "boolean") return operand;
  const [only] = operand;
  return operand.length === 1 && typeof only === "number" ? (values[only] ?? null) : joinPieces(operand, values);
}

/** Where the steps that decide the result's shape begin: after the last `.first()` or `.last()`. */
export function shapeStart(steps: readonly Step[]): number {
  return steps.findLastIndex(({ kind }) => kind === "first" || kind === "last") + 1;
}

export function isListPath(steps: readonly Step[]): boolean {
  return steps.slice(shapeStart(steps)).some((step, index, rest) => {
    if (step.kind === "filter") return step.test?.operator !== "=" || rest[index + 1]?.kind === "filter";
    return step.kind === "items" || step.kind === "all";
  });
}

export function endsInFilter({ steps }: Query): boolean {
  return steps.at(-1)?.kind === "filter";
}
