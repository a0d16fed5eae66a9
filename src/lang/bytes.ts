// Bytes travel as text. Each byte that is not UTF-8 is kept as a lone surrogate, U+DC80 to U+DCFF, which no real
// text holds and which JSON can spell.
import { isUtf8 } from "node:buffer";

const FIRST_ESCAPE = 0xdc00;

/** How many bytes the character at a place has; 0 if no valid one starts there. */
function lengthAt(bytes: Buffer, at: number): number {
  const first = bytes[at] ?? 0;
  if (first < 0x80) return 1;
  const length = first < 0xc2 || first > 0xf4 ? 0 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
  for (let index = 1; index < length; index++) if (((bytes[at + index] ?? 0) & 0xc0) !== 0x80) return 0;
  const second = bytes[at + 1] ?? 0;
  const isOverlong = (first === 0xe0 && second < 0xa0) || (first === 0xf0 && second < 0x90);
  const isOutOfRange = (first === 0xed && second > 0x9f) || (first === 0xf4 && second > 0x8f);
  return isOverlong || isOutOfRange ? 0 : length;
}

/** The text from which `bytesOfText` gives back exactly these bytes. */
export function textOfBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  const units = Buffer.allocUnsafe(2 * bytes.length);
  let end = 0;
  for (let at = 0; at < bytes.length; ) {
    const length = lengthAt(bytes, at);
    if (length > 1) end += units.write(bytes.toString("utf8", at, at + length), end, "utf16le");
    else end = units.writeUInt16LE((length ? 0 : FIRST_ESCAPE) + (bytes[at] ?? 0), end);
    at += length || 1;
  }
  return units.toString("utf16le", 0, end);
}

/** Whether a text stands for bytes that are not UTF-8. */
export function holdsBytes(text: string): boolean {
  return !text.isWellFormed() && /(?<![\ud800-\udbff])[\udc80-\udcff]/.test(text);
}

/** UTF-8, with each escaped byte as itself. */
export function bytesOfText(text: string): Buffer {
  if (!holdsBytes(text)) return Buffer.from(text);
  const bytes = Buffer.allocUnsafe(Buffer.byteLength(text));
  let end = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.codePointAt(at) ?? 0;
    if (code < 0x80 || (code >= 0xdc80 && code <= 0xdcff)) bytes[end++] = code & 0xff;
    else end += bytes.write(String.fromCodePoint(code), end);
    if (code > 0xffff) at++;
  }
  return bytes.subarray(0, end);
}
