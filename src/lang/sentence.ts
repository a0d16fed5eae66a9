// A message that still knows its values, so that each can be masked and shortened before it is written out.
import type { Span } from "./error.js";
import { toJson } from "./json.js";
import { describe, type Json } from "./value.js";

const STYLES = {
  /** A list or an object is only named by its kind. */
  named: describe,
  json: (value: Json | undefined): string => (value === undefined ? describe(value) : toJson(value)),
  /** Text has no quotes. */
  bare: (value: Json | undefined): string => (typeof value === "string" && value ? value : describe(value)),
};

export interface Quote {
  readonly value: Json | undefined;
  /** The path at which the value stands or is expected, which may make it a secret; "" if it has none. */
  readonly at: string;
  readonly style: keyof typeof STYLES;
  /** The place to show of a long text; by default its start. */
  readonly around?: number | undefined;
}

/** Of a longer text, a message shows only a part. */
export const LONGEST_QUOTE = 300;

/** The value that a check names. */
export interface Wanted extends Quote {
  /** What the check asks about it, such as "be greater than"; absent for equality. */
  readonly relation?: string | undefined;
  /** The check asks for anything but this. */
  readonly isNegated?: boolean | undefined;
}

export function quote(value: Json | undefined, at = "", style: Quote["style"] = "named"): Quote {
  return { value, at, style };
}

export function written({ value, style }: Quote): string {
  return STYLES[style](value);
}

/** restest's own words, text from elsewhere such as a path or a title, or a value. */
export type Part = { readonly own: string } | string | Quote;

export class Sentence {
  constructor(readonly parts: readonly Part[]) {}

  toString(): string {
    return this.parts
      .map((part) => (typeof part === "string" ? part : "own" in part ? part.own : written(part)))
      .join("");
  }
}

export type Words = string | Sentence;

type Inserted = Words | Quote | number;

function partsOf(inserted: Inserted | undefined): readonly Part[] {
  if (inserted === undefined) return [];
  if (typeof inserted === "number") return [{ own: String(inserted) }];
  return inserted instanceof Sentence ? inserted.parts : [inserted];
}

export function say(own: TemplateStringsArray, ...inserted: readonly Inserted[]): Sentence {
  return new Sentence(own.flatMap((text, index) => [{ own: text }, ...partsOf(inserted[index])]));
}

export function joined(items: readonly Inserted[], between: string): Sentence {
  return new Sentence(items.flatMap((item, index) => [{ own: index > 0 ? between : "" }, ...partsOf(item)]));
}

/** What is wrong, what to do about it, and which part of a path or template is meant. */
export interface Explanation {
  readonly message: Words;
  readonly hint?: Words | undefined;
  readonly span?: Span | undefined;
}

export function ownWords(own: string): Sentence {
  return new Sentence([{ own }]);
}
