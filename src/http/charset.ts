import { bytesOfText, holdsBytes } from "../lang/bytes.js";
import { LangError } from "../lang/error.js";
import { loadPackage } from "../lang/packages.js";

/** The charset that a Content-Type names. */
export function charsetOf(type: string | undefined): string | undefined {
  return /charset\s*=\s*["']?([\w:.-]+)/i.exec(type ?? "")?.[1];
}

/** Text in a charset, UTF-8 by default. Bytes that are not text are in no charset, and stay as they are. */
export function encodeText(text: string, charset: string | undefined): Buffer {
  if (charset === undefined || /^utf-?8(?:mb4)?$/i.test(charset) || holdsBytes(text)) return bytesOfText(text);
  const iconv = loadPackage("iconv-lite");
  const hint = "Name another charset in the Content-Type, such as utf-8.";
  const unknown = `The Content-Type names the unknown charset "${charset}", and the body is not plain ASCII.`;
  // The library also takes Node's names for ways to write bytes.
  if (/^(?:base64|hex|binary)$/i.test(charset) || !iconv.encodingExists(charset)) {
    if (/^[\0-\x7f]*$/.test(text)) return Buffer.from(text);
    throw new LangError(unknown, hint);
  }
  const bytes = iconv.encode(text, charset);
  if (iconv.decode(bytes, charset) === text && !text.includes("\ufffd")) return bytes;
  const isUnicode = /^(?:utf|ucs|gb-?18030)/i.test(charset);
  const isLacking = (character: string): boolean =>
    character === "\ufffd" || iconv.decode(iconv.encode(character, charset), charset) !== character;
  const lacking = isUnicode ? undefined : [...new Set(text)].find(isLacking);
  if (lacking === undefined) return bytes;
  const code = (lacking.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  throw new LangError(`The body holds "${lacking}" (U+${code}), which the charset ${charset} does not have.`, hint);
}
