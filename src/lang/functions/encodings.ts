import { bytesOfText, holdsBytes, percentEncoded, textOfBytes } from "../bytes.js";
import { unfit } from "./definition.js";

export function encodeComponent(text: string): string {
  return holdsBytes(text) ? percentEncoded(bytesOfText(text), /[\w.!~*'()-]/) : encodeURIComponent(text.toWellFormed());
}

export function unurl(text: string): string {
  if (/%(?![\da-f]{2})/i.test(text)) unfit("text with a % that two hex digits do not follow");
  const decoded = bytesOfText(text)
    .toString("latin1")
    .replace(/%(..)/g, (_, digits: string) => String.fromCharCode(Number.parseInt(digits, 16)));
  return textOfBytes(Buffer.from(decoded, "latin1"));
}

export function unbase64(text: string): string {
  const bare = text.replace(/\s+/g, "").replace(/==?$/, "");
  if (/[^\w+/-]/.test(bare) || bare.length % 4 === 1) unfit("not base64");
  return textOfBytes(Buffer.from(bare, "base64"));
}

export function unhex(text: string): string {
  if (/[^\da-f]/i.test(text) || text.length % 2) unfit("not pairs of hex digits");
  return textOfBytes(Buffer.from(text, "hex"));
}

const ENTITIES: Readonly<Record<string, string>> = { "&": "amp", "<": "lt", ">": "gt", '"': "quot", "'": "apos" };

export function escapeXml(text: string): string {
  return text.replace(/[&<>"']/g, (sign) => `&${ENTITIES[sign]};`);
}
