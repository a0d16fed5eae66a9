import nearley from "nearley";
import { LangError, type Span } from "./error.js";

/** Explains the token that a grammar could not take. The span is empty where the text ended too soon. */
export type Refusal = (text: string, span: Span) => LangError;

/** A parser that gives exactly one tree, or throws the refusal. */
export function parserFor<Syntax>(rules: nearley.CompiledRules, refuse: Refusal): (text: string) => Syntax {
  const grammar = nearley.Grammar.fromCompiled(rules);
  return (text) => {
    // nearley's own report lists every rule that could apply, which is slow and not for users.
    const parser = Object.assign(new nearley.Parser(grammar), { reportError: () => "", reportLexerError: () => "" });
    try {
      parser.feed(text);
    } catch (error) {
      const span = spanOfRefusedToken(error);
      throw span ? refuse(text, span) : error;
    }
    const [syntax, second] = parser.results;
    if (syntax === undefined) throw refuse(text, { start: text.length, end: text.length });
    if (second !== undefined) throw new Error(`The grammar is ambiguous for: ${text}`);
    return syntax;
  };
}

function spanOfRefusedToken(error: unknown): Span | undefined {
  const token = error instanceof Error && "token" in error ? error.token : undefined;
  if (typeof token !== "object" || token === null || !("offset" in token && "text" in token)) return undefined;
  const start = Number(token.offset);
  // A stray token runs to the end of the text; only its first character is at fault.
  return { start, end: start + ("type" in token && token.type === "stray" ? 1 : String(token.text).length) };
}

export function refuseLongText(text: string, most: number, what: string): void {
  if (text.length > most) throw new LangError(`${what} may be ${most.toLocaleString("en")} characters long at most.`);
}
