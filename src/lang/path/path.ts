import type { Ordering } from "../compare.js";
import type { Span } from "../error.js";
import type { Call, Pieces } from "../functions/call.js";
import { textOf } from "../json.js";
import type { Json } from "../value.js";

export const SOURCES = [
  "status",
  "status_text",
  "time",
  "size",
  "url",
  "body",
  "bytes",
  "events",
  "headers",
  "header_values",
  "cookies",
  "set_cookies",
  "redirects",
  "vars",
] as const;

/** What a path reads: the JSON of the body, or an `rt:` source. */
export type Source = "json" | (typeof SOURCES)[number];

export type { Pieces };

export type Operator = "=" | "!=" | Ordering;

export interface Filter {
  readonly kind: "filter";
  readonly query: Query;
  readonly test?: { readonly operator: Operator; readonly operand: Pieces | boolean | null };
}

export type CallStep = Call & { readonly kind: "call"; readonly span: Span };

export type Step = { readonly span: Span } & (
  | { readonly kind: "key"; readonly name: Pieces }
  | { readonly kind: "index"; readonly index: number }
  | { readonly kind: "keyOrIndex"; readonly name: Pieces }
  | { readonly kind: "items" | "whole" | "first" | "last" | "all" }
  | Filter
  | CallStep
);

export interface Query {
  /** Written with `#`. */
  readonly counted: boolean;
  readonly steps: readonly Step[];
}

export interface Path extends Query {
  readonly text: string;
  readonly source: Source;
  /** Present for JSONPath, the selector for these placeholder values. Its only steps are functions and what follows them. */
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

/** Where the steps that decide the result's shape begin: after the last `.first()`, `.last()` or function of lists. */
export function shapeStart(steps: readonly Step[]): number {
  return steps.findLastIndex((step) => step.kind === "first" || step.kind === "last" || takesList(step)) + 1;
}

export function takesList(step: Step): boolean {
  return step.kind === "call" && step.definition.takes === "list";
}

export function isListPath(steps: readonly Step[]): boolean {
  return steps.slice(shapeStart(steps)).some((step, index, rest) => {
    if (step.kind === "filter") return step.test?.operator !== "=" || rest[index + 1]?.kind === "filter";
    return step.kind === "items" || (step.kind === "all" && !listsMatches(rest, index));
  });
}

/** Whether the step is the `.all()` of a search, and brackets follow: they then pick from the list of its matches. */
export function listsMatches(steps: readonly Step[], index: number): boolean {
  const [before, next] = [steps[index - 1], steps[index + 1]?.kind];
  const isOfSearch = steps[index]?.kind === "all" && before?.kind === "call" && before.definition.takes === "search";
  return isOfSearch && (next === "index" || next === "keyOrIndex" || next === "items" || next === "filter");
}

export function endsInFilter({ steps }: Query): boolean {
  return steps.at(-1)?.kind === "filter";
}
