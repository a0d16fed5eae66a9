// Puts text into a file's own bytes, so that every byte that was there stays, whatever the encoding.
import { isAscii, isUtf8 } from "node:buffer";
import { decodeFile } from "../source/encoding.js";
import { Problems } from "../source/problem.js";
import { decodeAs, markedEncoding } from "../source/text.js";
import type { Insertion } from "./insertions.js";

const ENCODERS: Readonly<Record<string, (text: string) => Buffer>> = {
  "utf-8": (text) => Buffer.from(text),
  "utf-16le": (text) => Buffer.from(text, "utf16le"),
  "utf-16be": (text) => Buffer.from(text, "utf16le").swap16(),
};

/** Whether any character can be written. `named` is what `--encoding` names. */
export function isUnicode(bytes: Buffer, named: string | undefined): boolean {
  if (bytes.includes(0)) return true;
  return isUtf8(bytes) && !bytes.includes("\x1b$B") && !(named && isAscii(bytes));
}

/** The insertions are in order. */
export function textWith(text: string, insertions: readonly Insertion[]): string {
  const pieces = insertions.map((one, index) => text.slice(insertions[index - 1]?.at ?? 0, one.at) + one.text);
  return pieces.join("") + text.slice(insertions.at(-1)?.at ?? 0);
}

/** Undefined if no way of writing them reads back as the new text. */
export function bytesWith(
  bytes: Buffer,
  text: string,
  insertions: readonly Insertion[],
  named: string | undefined,
): Buffer | undefined {
  const wanted = textWith(text, insertions);
  const marked = markedEncoding(bytes);
  const mark = bytes.subarray(0, marked === undefined ? 0 : marked === "utf-8" ? 3 : 2);
  for (const encode of Object.values(ENCODERS))
    if (encode(text).equals(bytes.subarray(mark.length))) return Buffer.concat([mark, encode(wanted)]);
  return [named, "windows-1252", "utf-8"]
    .flatMap((label) => (label ? [spliced(bytes, insertions, label)] : []))
    .find((made) => new Problems().attempt(undefined, () => decodeFile("", made, named).text) === wanted);
}

/** For a code page, in which the new text, being ASCII, is spelt as it is anywhere. */
function spliced(bytes: Buffer, insertions: readonly Insertion[], label: string): Buffer {
  const pieces: Buffer[] = [];
  let from = 0;
  for (const { at, text } of insertions) {
    let [low, high] = [from, bytes.length];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (decodeAs(bytes.subarray(0, middle), label).length <= at) low = middle;
      else high = middle - 1;
    }
    pieces.push(bytes.subarray(from, low), Buffer.from(text));
    from = low;
  }
  return Buffer.concat([...pieces, bytes.subarray(from)]);
}
