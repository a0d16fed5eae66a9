// The functions in a path: reading them from its syntax, and applying them to matches.
import { LangError, type Span, within } from "../error.js";
import { applying, type Calling, callOf, type Pieces } from "../functions/call.js";
import { Unfit } from "../functions/definition.js";
import { type CallSyntax, unescapeArgument } from "../functions/syntax.js";
import { spellsNumber } from "../number.js";
import type { Json } from "../value.js";
import { type Match, trailOf } from "./match.js";
import type { CallStep, Step } from "./path.js";
import { printCall } from "./print.js";

/** `piecesOf` cuts a stretch of the text at its placeholders. */
export function readCall(call: CallSyntax, text: string, piecesOf: (span: Span) => Pieces): CallStep {
  const given = call.given.map(({ type, start, end }): Pieces => {
    if (type === "text") {
      const pieces = piecesOf({ start: start + 1, end: end - 1 });
      return pieces.map((piece) => (typeof piece === "string" ? unescapeArgument(piece, text.charAt(start)) : piece));
    }
    const [word, pieces] = [text.slice(start, end), piecesOf({ start, end })];
    if (spellsNumber(word) || pieces.every((piece) => typeof piece === "number")) return pieces;
    const hint = `Write '${word}' for the text, or '%(${word})s' for a variable.`;
    throw new LangError("An argument in a path is quoted text or a number.", hint, { start, end });
  });
  const span = { start: call.start, end: call.end };
  return { kind: "call", span, ...within(span, () => callOf(call.name, given, ["first", "last", "all"])) };
}

export function isSearch(step: Step | undefined): boolean {
  return step?.kind === "call" && step.definition.takes === "search";
}

interface Context {
  readonly values?: readonly Json[] | undefined;
  readonly calling?: Calling | undefined;
  /** The text that trails start with. */
  readonly root?: string | undefined;
}

/** The results of a call on one match. Throws Unfit, which no mode may take for a missing value. */
export function calledOn(step: CallStep, context: Context, all = false): (parent: Match) => Match[] {
  const { values = [], calling, root } = context;
  const apply = within(step.span, () => applying(step, { values, calling, all }));
  const call = printCall(step, values) + (all ? ".all()" : "");
  return (parent) => {
    try {
      const results = apply(parent.value, () => trailOf(parent, root) || "the whole value");
      const whole = { value: all ? results : (results[0] ?? null), parent, call };
      return all || results.length > 0 ? [whole] : [];
    } catch (error) {
      throw error instanceof Unfit ? new Unfit(error.message, error.hint, step.span) : error;
    }
  };
}
