// Parses QTL, and says where in the file each part of it stands.
import rules from "#grammar/qtl";
import { LangError, type Span } from "../../lang/error.js";
import { parserFor } from "../../lang/parser.js";
import { didYouMean } from "../../lang/wording.js";
import { type Place, placeWithin } from "../../source/place.js";
import { at } from "../../source/problem.js";
import { stringOf, type Tree } from "../../source/tree.js";

export interface Token extends Span {
  readonly type: "variable" | "word" | "quoted" | "sign";
}

export type Value = Span &
  (
    | { readonly type: "run"; readonly tokens: readonly Token[] }
    | { readonly type: "list"; readonly items: readonly Value[] }
  );

/** A source, a selection, an assignment or an expectation. */
export interface Part {
  readonly variable: Token;
  readonly value?: Value;
  readonly term?: Token;
  readonly ifExists?: boolean;
}

const KEYWORDS = ["FROM", "SELECT", "SELECT_ALL", "SET", "EXPECT", "EXPECT_ALL"] as const;

export interface Clause extends Span {
  readonly keyword: (typeof KEYWORDS)[number];
  readonly parts: readonly Part[];
}

export type Statement = readonly Clause[];

const parseProgram = parserFor<Statement[]>(rules, (text, span) => {
  if (span.start >= text.length) {
    const end = text.trimEnd().length;
    return new LangError("This QTL ends too soon.", "Every statement ends with a semicolon.", { start: end - 1, end });
  }
  const found = text.slice(span.start, span.end);
  const before = text.slice(0, span.start).trimEnd();
  const hint =
    didYouMean(found, [...KEYWORDS, "AND", "AS", "IF_EXISTS"]) ??
    (found === '"' ? "This quote is never closed." : undefined) ??
    (/SELECT(?:_ALL)?\s(?!.*\b(?:AS|SET|EXPECT)\s)/s.test(before.slice(before.lastIndexOf(";") + 1))
      ? "A selection is written PATH AS ${var.name}."
      : undefined) ??
    (/(?:^|;)$/.test(before)
      ? "A statement starts with SELECT, SELECT_ALL, FROM, SET or EXPECT."
      : "Is an AND or a semicolon missing before it?");
  return new LangError(`QTL cannot have "${found}" here.`, hint, span);
});

/** The text of an `execute` block. */
export class Qtl {
  private readonly source: string;

  constructor(readonly tree: Tree) {
    this.source = stringOf(tree) ?? "";
  }

  parse(): readonly Statement[] {
    return this.source.trim() === "" ? [] : at(this.tree, () => parseProgram(this.source), this.source);
  }

  text({ start, end }: Span): string {
    return this.source.slice(start, end);
  }

  place(first: Span, last: Span = first): Place {
    return placeWithin(this.tree, this.source, { start: first.start, end: last.end });
  }
}
