import { isUtf8 } from "node:buffer";

// The characters 0x80 to 0x9F of Windows-1252. Some releases of Node 20 decode them as Latin-1.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** The encoding that a byte-order mark names. */
export function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : undefined;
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

/** Whether the bytes are text in an encoding. An unknown label means UTF-8. */
export function isValidIn(bytes: Buffer, label: string): boolean {
  if (meansUtf8(label)) return isUtf8(bytes);
  try {
    new TextDecoder(label, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** Whether `decodeAs` reads this label as UTF-8. */
export function meansUtf8(label: string): boolean {
  try {
    return /^utf-?8$/i.test(label) || new TextDecoder(label).encoding === "utf-8";
  } catch {
    return true;
  }
}
