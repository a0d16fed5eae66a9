// Other tools write a placeholder as {{id}}. Here that is plain text, and worth a warning if id is set.
import type { Place, SourceFile } from "../source/place.js";

export interface Lookalike {
  readonly place: Place;
  readonly name: string;
}

const BRACED_NAME = /\{\{ {0,8}([\p{L}_][\p{L}\p{N}_.-]{0,200}) {0,8}\}\}/gu;

/** Collects them while a file is compiled. */
export class Lookalikes {
  private ofFile: Lookalike[] = [];
  /** Undefined once the files are compiled. */
  private current: Lookalike[] | undefined;

  note(place: Place, text: string): void {
    if (!text.includes("{{")) return;
    for (const [, name = ""] of text.matchAll(BRACED_NAME)) this.current?.push({ place, name });
  }

  /** A file that is one text. */
  noteFile(file: SourceFile): void {
    for (const { 0: written, 1: name = "", index: start } of file.text.matchAll(BRACED_NAME))
      this.current?.push({ place: { file, start, end: start + written.length }, name });
  }

  inFile<T>(compile: () => T): T {
    const { ofFile, current } = this;
    this.ofFile = [];
    this.current = this.ofFile;
    try {
      return compile();
    } finally {
      [this.ofFile, this.current] = [ofFile, current];
    }
  }

  /** Those of a step, after those of its file's `system` and `vars`, which any step may use. */
  inStep<T>(compile: () => T): { result: T; found: readonly Lookalike[] } {
    const { current } = this;
    const own: Lookalike[] = [];
    this.current = own;
    try {
      return { result: compile(), found: own.length > 0 ? [...this.ofFile, ...own] : this.ofFile };
    } finally {
      this.current = current;
    }
  }
}
