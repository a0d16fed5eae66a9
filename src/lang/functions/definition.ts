import { LangError } from "../error.js";
import type { Json, JsonObject } from "../value.js";

/** A value of the wrong kind, or text that a function cannot read. Its message never quotes the value. */
export class Unfit extends LangError {}

/** Completes "x is ..." and throws it. The caller knows what x is called. */
export function unfit(what: string, hint?: string): never {
  throw new Unfit(what, hint);
}

/** What has been worked out from the texts of one response, so that each document is parsed once. */
export class Memo {
  private readonly results = new Map<unknown, Map<unknown, unknown>>();

  of<Input, Result>(work: (input: Input) => Result, input: Input): Result {
    const known = this.results.get(work) ?? new Map<unknown, unknown>();
    this.results.set(work, known);
    if (!known.has(input)) known.set(input, work(input));
    return known.get(input) as Result;
  }
}

export interface Parameter {
  readonly name: string;
  readonly isOptional?: true;
  readonly isSecret?: true;
  /** Throws if the argument can never work. */
  readonly check?: (argument: string) => void;
  /** For an argument that is a language: spells a placeholder's value as data, given the text before it. */
  readonly insert?: (value: string, before: string) => string;
}

export type Arguments = readonly string[];

export type Definition = {
  readonly parameters?: readonly Parameter[];
  /** What the result can give away of a secret in the value: pieces, all in another form, or nothing. */
  readonly shows: "parts" | "all" | "nothing";
} & (
  | { readonly takes: "text"; readonly apply: (text: string, given: Arguments, memo: Memo) => Json }
  | { readonly takes: "number"; readonly apply: (text: string) => Json }
  | { readonly takes: "any"; readonly apply: (value: Json) => Json | undefined }
  | { readonly takes: "object"; readonly apply: (object: JsonObject) => Json }
  | { readonly takes: "list"; readonly apply: (items: readonly Json[], given: Arguments) => Json | undefined }
  /** Searches a text. Without `all`, the first match is enough. */
  | {
      readonly takes: "search";
      readonly apply: (text: string, given: Arguments, memo: Memo, all: boolean) => readonly Json[];
    }
);
