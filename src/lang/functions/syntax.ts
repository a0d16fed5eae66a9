// How a call is written, in a path and in a placeholder alike. grammar/path.ne parses it.
import type { Span } from "../error.js";

export interface ArgumentSyntax extends Span {
  readonly type: "text" | "word";
}

export interface CallSyntax extends Span {
  readonly type: "call";
  readonly name: string;
  readonly given: readonly ArgumentSyntax[];
}

/** A backslash escapes only the quote that the argument stands in. */
export function unescapeArgument(text: string, quote: string): string {
  return text.replaceAll(`\\${quote}`, quote);
}

const ARGUMENT = String.raw`\s*(?:"(?:\\"|[^"])*"|'(?:\\'|[^'])*'|[^\s,()'"]+)\s*`;
const CALL = new RegExp(String.raw`[.|]\s*\w+\(${ARGUMENT}(?:,${ARGUMENT}){0,3}\)`, "y");

/** Where the call ends that the dot or bar at `at` starts, if one does. Its arguments may hold any sign. */
export function endOfCall(text: string, at: number): number | undefined {
  if (text[at] !== "." && text[at] !== "|") return undefined;
  CALL.lastIndex = at;
  return CALL.test(text) ? CALL.lastIndex : undefined;
}
