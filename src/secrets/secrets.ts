import type { Span } from "../lang/error.js";
import { type Json, scalarsOf } from "../lang/value.js";
import { Finder } from "./finder.js";
import { isSecretName, underSecretKeys } from "./names.js";
import { encodedForms, folded, inOriginal, type View, viewsOf } from "./spellings.js";

/** A shorter value turns up inside other words by chance. */
export const SHORTEST_DISTINCT = 8;

/** Fewer characters of a secret give little away, and end many a text by chance. */
const SHORTEST_START = 4;

const CONSTANT = /^(?:true|false|null)$/i;
const IN_A_WORD = /[\w\u00c0-\u052f]/;

/** The secrets of a run, and where they stand in a text, in any spelling. */
export class Secrets {
  private readonly values = new Set<string>();
  /** Too short to be sought, but what is made of them is secret again. */
  private readonly letters = new Set<string>();
  private readonly variables = new Set<string>();
  /** Most runs that pass never search a long text, so spellings are only worked out when one is searched. */
  private readonly waiting: string[] = [];
  private readonly anywhere = new Finder(6);
  private readonly asWords = new Finder(2);

  /** `neverSaved` follows the `--secret` values alone, and what functions make of them. */
  constructor(readonly neverSaved?: Secrets) {}

  /** It grows whenever a text might be masked otherwise than before. */
  get size(): number {
    return this.values.size;
  }

  add(value: Json): void {
    for (const scalar of scalarsOf(value)) {
      for (const text of [String(scalar), String(scalar).trim()]) {
        if (text.length < 2 || CONSTANT.test(text) || this.values.has(text)) continue;
        this.values.add(text);
        this.waiting.push(text);
      }
    }
  }

  /** Adds what a function made of a secret. */
  addPieces(value: Json): void {
    this.add(value);
    for (const piece of scalarsOf(value)) if (String(piece).length < 2) this.letters.add(String(piece));
  }

  has(text: string): boolean {
    return this.values.has(text) || this.letters.has(text);
  }

  /** A value is secret by its mark or its variable's name; so is any part of it under a key with such a name. */
  addVariable(name: string, value: Json, isMarked: boolean): void {
    if (isMarked) this.variables.add(name);
    this.add(isMarked || isSecretName(name) ? value : underSecretKeys(value));
  }

  isSecretVariable(name: string): boolean {
    return this.variables.has(name) || isSecretName(name);
  }

  isIn(text: string): boolean {
    return this.size > 0 && this.spansIn(viewsOf(text)).length > 0;
  }

  spansIn(views: readonly View[]): Span[] {
    for (const text of this.waiting.splice(0)) this.index(text);
    return views.flatMap((view) => {
      const { text } = view;
      const isEdge = (at: number): boolean => !IN_A_WORD.test(text.charAt(at - 1)) || !IN_A_WORD.test(text.charAt(at));
      const words = this.asWords.spansIn(text).filter(({ start, end }) => isEdge(start) && isEdge(end));
      return [...this.anywhere.spansIn(text), ...words].map((span) => inOriginal(view, span));
    });
  }

  /** Where a text ends with the start of a secret. */
  begunAtEndOf(text: string): Span[] {
    const views = this.size > 0 ? viewsOf(text) : [];
    return [...this.values].map(folded).flatMap((secret) =>
      views.flatMap((view) => {
        // The cut may also have gone through a character.
        const kept = view.text.replace(/\ufffd{1,3}$/, "");
        const head = secret.slice(0, SHORTEST_START);
        let start = kept.indexOf(head, kept.length - secret.length);
        while (start >= 0 && !secret.startsWith(kept.slice(start))) start = kept.indexOf(head, start + 1);
        return start < 0 || secret.length < SHORTEST_DISTINCT ? [] : { start: view.origin(start), end: text.length };
      }),
    );
  }

  private index(secret: string): void {
    const seek = (forms: readonly string[], isDistinct: boolean): void => {
      for (const { text } of [...new Set(forms)].flatMap(viewsOf)) {
        const finder = isDistinct && text.length >= this.anywhere.shortest ? this.anywhere : this.asWords;
        if (text.length >= finder.shortest) finder.add(text);
      }
    };
    seek([secret, secret.toUpperCase(), JSON.stringify(secret).slice(1, -1)], secret.length >= SHORTEST_DISTINCT);
    seek(encodedForms(secret), true);
  }
}
