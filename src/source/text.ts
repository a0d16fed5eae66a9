import { isUtf8 } from "node:buffer";

// The characters 0x80 to 0x9F of Windows-1252. Some releases of Node 20 decode them as Latin-1.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** The encoding that a byte-order mark names. */
export function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : undefined;
}

/** Text in UTF-16 has a zero in every other byte of its ASCII characters. A stray zero or two is not that. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const start = bytes.subarray(0, 4096);
  if (!start.includes(0)) return undefined;
  const zeros = (parity: number): number => start.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.abs(odd - even) < start.length / 8 && isUtf8(bytes)) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

/** Decodes by an encoding's label, and drops a byte-order mark. An unknown label means UTF-8. */
export function decodeAs(bytes: Buffer, label: string): string {
  if (/^utf-?8$/i.test(label)) return bytes.toString("utf8", markedEncoding(bytes) === "utf-8" ? 3 : 0);
  try {
    const decoder = new TextDecoder(label);
    if (decoder.encoding !== "windows-1252") return decoder.decode(bytes);
    return bytes.toString("latin1").replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
  } catch {
    return decodeAs(bytes, "utf-8");
  }
}

/** A character past ASCII in UTF-8, or else one byte past ASCII, in bytes read as Latin-1. */
const PAST_ASCII = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Windows-1252; or UTF-8 with a few bytes of it pasted in, which must not garble the rest. */
function decodeLegacy(bytes: Buffer): string {
  const latin1 = bytes.toString("latin1");
  let lead = 0;
  for (const [found] of latin1.matchAll(PAST_ASCII)) lead += found.length > 1 ? 1 : -1;
  if (lead <= 0) return decodeAs(bytes, "windows-1252");
  return latin1.replace(PAST_ASCII, (found) =>
    decodeAs(Buffer.from(found, "latin1"), found.length > 1 ? "utf-8" : "windows-1252"),
  );
}

export function isEncoding(label: unknown): label is string {
  try {
    return typeof label === "string" && new TextDecoder(label).encoding !== "";
  } catch {
    return false;
  }
}

/** A file's text, however an editor or a spreadsheet saved it. `named` is the encoding of one that is not Unicode. */
export function decodeText(bytes: Buffer, named?: string): string {
  const encoding = markedEncoding(bytes) ?? unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? "utf-8" : named);
  return encoding ? decodeAs(bytes, encoding) : decodeLegacy(bytes);
}
