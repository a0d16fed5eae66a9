import type { Span } from "../lang/error.js";

export class SourceFile {
  private lineStarts: number[] | undefined;

  /** `path` is as the user would type it. */
  constructor(
    readonly path: string,
    readonly text: string,
  ) {}

  /** Lines are indexed on first use: a run that passes seldom needs them. */
  locate(offset: number): { line: number; lineStart: number } {
    this.lineStarts ??= [0, ...Array.from(this.text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
    let [low, high] = [0, this.lineStarts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((this.lineStarts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, lineStart: this.lineStarts[low] ?? 0 };
  }
}

export interface Place extends Span {
  readonly file: SourceFile;
}

export function placeOf({ file, start, end }: Place): Place {
  return { file, start, end };
}

/**
 * Where a span of a text value stands in the file. Quotes, escapes and folding make the two differ, so the
 * value's characters are followed through the source. If they are not there, the whole value is meant.
 */
export function placeWithin(place: Place, value: string, span: Span | undefined): Place {
  if (!span) return place;
  const source = place.file.text.slice(place.start, place.end);
  let at = /^[|>]/.test(source) ? source.indexOf("\n") : /^["']/.test(source) ? 1 : 0;
  let start: number | undefined;
  let end: number | undefined;
  for (let index = 0; index < value.length; index++) {
    const character = value.charAt(index);
    if (/\s/.test(character)) continue;
    const found = source.indexOf(character, at);
    if (found < 0 || !/^(?:\s|\\[nrt]?|')*$/.test(source.slice(at, found))) return place;
    at = found + 1;
    if (index >= span.start) start ??= found;
    if (index < span.end) end = at;
  }
  start ??= Math.max(0, at - 1);
  return { file: place.file, start: place.start + start, end: place.start + Math.max(end ?? 0, start + 1) };
}
