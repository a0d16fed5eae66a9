import { bytesOfText, holdsBytes, percentEncoded, textOfBytes } from "../bytes.js";
import { LangError } from "../error.js";
import { textOf } from "../json.js";
import { loadPackage } from "../packages.js";
import type { Json } from "../value.js";
import { suggest } from "../wording.js";

export type Filter = (value: Json | undefined) => Json | undefined;

export function encodeComponent(text: string): string {
  return holdsBytes(text) ? percentEncoded(bytesOfText(text), /[\w.!~*'()-]/) : encodeURIComponent(text.toWellFormed());
}

function unbase64(text: string): string {
  if (!/^[\w+/\s-]*={0,2}\s*$/.test(text)) throw new LangError("The value for unbase64 is not base64.");
  return textOfBytes(Buffer.from(text, "base64"));
}

const ON_TEXT = new Map<string, (text: string) => string>([
  ["url", encodeComponent],
  ["json", (text) => JSON.stringify(text).slice(1, -1)],
  ["base64", (text) => bytesOfText(text).toString("base64")],
  ["unbase64", unbase64],
  ["sha256", (text) => loadPackage("node:crypto").createHash("sha256").update(bytesOfText(text)).digest("hex")],
  ["upper", (text) => text.toUpperCase()],
  ["lower", (text) => text.toLowerCase()],
  ["trim", (text) => text.trim()],
]);

export function parseFilter(written: string): Filter {
  if (written === "raw") return (value) => value;
  if (written.startsWith("default:")) return (value) => value ?? written.slice("default:".length);
  const change = ON_TEXT.get(written);
  if (change) return (value) => (value === undefined ? undefined : change(textOf(value)));
  throw new LangError(`There is no filter "${written}".`, suggest(written, ["raw", ...ON_TEXT.keys(), "default:TEXT"]));
}
