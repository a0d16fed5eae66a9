import { bytesOfText } from "../../lang/bytes.js";
import { UNPRINTABLE } from "../terminal/text.js";

/** Also the bytes that are not UTF-8. */
const ESCAPED = new RegExp(`${UNPRINTABLE.source}|[\\udc80-\\udcff]`, "gu");

const quoted = (text: string): string => `'${text.replaceAll("'", String.raw`'\''`)}'`;

const octal = (character: string): string =>
  [...bytesOfText(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");

/** A command that writes exactly this text, NUL too. */
export function printing(text: string): string {
  const format = text
    .replace(/[\\%]/g, "$&$&")
    .replaceAll("\n", "\\n")
    .replaceAll("\t", "\\t")
    .replace(/^-/, octal)
    .replace(ESCAPED, octal);
  return `printf ${quoted(format)}`;
}

/** One word that any POSIX shell reads back exactly, on one line and with nothing that a terminal would act on. */
export function shellWord(text: string): string {
  if (/^[\w@%+=:,./-]+$/.test(text)) return text;
  // A command substitution drops line breaks at its end, so those stay literal.
  const body = text.replace(/(?<!\n)\n+$/, "");
  if (!/[\t\n]/.test(body) && body.search(ESCAPED) < 0) return quoted(text);
  return `"$(${printing(body)})"${body === text ? "" : quoted(text.slice(body.length))}`;
}

/** A path that no command takes for an option or for standard input. */
export function asFile(path: string): string {
  return path.startsWith("-") ? `./${path}` : path;
}
