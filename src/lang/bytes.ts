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
  const put = (unit: number): void => {
    units[end++] = unit & 0xff;
    units[end++] = unit >> 8;
  };
  for (let at = 0; at < bytes.length; ) {
    const length = lengthAt(bytes, at);
    let code = bytes[at++] ?? 0;
    if (length === 0) code += FIRST_ESCAPE;
    else if (length > 1) code &= 0xff >> (length + 1);
    for (let rest = length - 1; rest > 0; rest--) code = (code << 6) | ((bytes[at++] ?? 0) & 0x3f);
    if (code > 0xffff) put(0xd800 + ((code - 0x10000) >> 10));
    put(code > 0xffff ? 0xdc00 + (code & 0x3ff) : code);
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
  const bytes = Buffer.allocUnsafe(3 * text.length);
  let end = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.codePointAt(at) ?? 0;
    if (code < 0x80 || (code >= 0xdc80 && code <= 0xdcff)) bytes[end++] = code & 0xff;
    else {
      const point = code >= 0xd800 && code <= 0xdfff ? 0xfffd : code;
      const following = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
      bytes[end++] = ((0xff80 >> following) & 0xff) | (point >> (6 * following));
      for (let rest = following - 1; rest >= 0; rest--) bytes[end++] = 0x80 | ((point >> (6 * rest)) & 0x3f);
    }
    if (code > 0xffff) at++;
  }
  return bytes.subarray(0, end);
}

const HEX_DIGITS = "0123456789ABCDEF";

/** Writes each byte as %XX, but for the ASCII characters that `kept` matches. */
export function percentEncoded(bytes: Buffer, kept: RegExp): string {
  const isKept = Array.from({ length: 0x80 }, (_, code) => kept.test(String.fromCharCode(code)));
  const encoded = Buffer.allocUnsafe(3 * bytes.length);
  let end = 0;
  for (const byte of bytes) {
    if (byte < 0x80 && isKept[byte]) encoded[end++] = byte;
    else {
      encoded[end++] = 0x25;
      encoded[end++] = HEX_DIGITS.charCodeAt(byte >> 4);
      encoded[end++] = HEX_DIGITS.charCodeAt(byte & 0xf);
    }
  }
  return encoded.toString("latin1", 0, end);
}

/** A URL with each escaped byte as %XX. A URL parser would put U+FFFD there. */
export function withBytesEncoded(url: string): string {
  return url.replace(
    /(?<![\ud800-\udbff])[\udc80-\udcff]/g,
    (escaped) => `%${(escaped.charCodeAt(0) - FIRST_ESCAPE).toString(16).toUpperCase()}`,
  );
}
