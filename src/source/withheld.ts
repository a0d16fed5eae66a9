import { type Place, SourceFile } from "./place.js";

/**
 * The same place in a file whose lines there are starred out, all but the characters in `kept`.
 * A broken line of a table or of variables may have a password anywhere.
 */
export function withheld({ file, start, end }: Place, kept = ""): Place {
  const { lineStart } = file.locate(start);
  const lineEnd = end + file.text.slice(end).search(/[\r\n]|$/);
  const before = file.text.slice(0, lineStart).replace(/[^\r\n]+/g, (line) => " ".repeat(line.length));
  const shown = file.text.slice(lineStart, lineEnd).replace(/[^\r\n]/g, (sign) => (kept.includes(sign) ? sign : "*"));
  return { file: new SourceFile(file.path, before + shown), start, end };
}
