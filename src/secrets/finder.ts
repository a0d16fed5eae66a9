import type { Span } from "../lang/error.js";

/** A longer text is sought in pieces, so that a part of it is found too, as at the cut of a shortened body. */
export const LONGEST_PIECE = 256;
const BITS_OF_A_CHARACTER = 5;

const slotOf = (hash: number): number => Math.imul(hash, 0x9e3779b1) >>> 16;

/** Finds any number of texts in one pass, by a rolling hash of their first characters. */
export class Finder {
  private readonly texts = new Set<string>();
  private readonly lengthsByStart = new Map<number, Set<number>>();
  /** Rules out most places more cheaply than the map can. */
  private slots: Uint8Array | undefined;
  private readonly window: number;

  /** No text may be shorter than `shortest`, which is 6 at most. */
  constructor(readonly shortest: number) {
    this.window = 2 ** (BITS_OF_A_CHARACTER * shortest) - 1;
  }

  add(text: string): void {
    const length = Math.min(text.length, LONGEST_PIECE);
    for (let from = 0; from < text.length; from += length) {
      const start = Math.min(from, text.length - length);
      let hash = 0;
      for (let at = start; at < start + this.shortest; at++) hash = this.rolled(hash, text.charCodeAt(at));
      this.texts.add(text.slice(start, start + length));
      this.lengthsByStart.set(hash, (this.lengthsByStart.get(hash) ?? new Set()).add(length));
      this.slots ??= new Uint8Array(2 ** 16);
      this.slots[slotOf(hash)] = 1;
    }
  }

  private rolled(hash: number, code: number): number {
    return ((hash << BITS_OF_A_CHARACTER) ^ code) & this.window;
  }

  spansIn(text: string): Span[] {
    const { slots, shortest } = this;
    const spans: Span[] = [];
    if (!slots) return spans;
    for (let at = 0, hash = 0; at < text.length; at++) {
      hash = this.rolled(hash, text.charCodeAt(at));
      if (slots[slotOf(hash)] === 0 || at + 1 < shortest) continue;
      const start = at + 1 - shortest;
      for (const length of this.lengthsByStart.get(hash) ?? []) {
        const end = start + length;
        if (end <= text.length && this.texts.has(text.slice(start, end))) spans.push({ start, end });
      }
    }
    return spans;
  }
}
