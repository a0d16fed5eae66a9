import { loadPackage } from "../lang/packages.js";

/** The lexer's marks, which stand for no text: a document starts, brackets are cut off, a plain text follows. */
const [DOCUMENT, CUT_OFF, PLAIN] = ["\x02", "\x18", "\x1f"];

function* tokensOf(text: string, from: number): Generator<{ token: string; start: number; depth: number }> {
  let [start, depth] = [from, 0];
  for (const token of new (loadPackage("yaml").Lexer)().lex(text.slice(from))) {
    if (token === DOCUMENT || token === PLAIN) continue;
    if (token === "{" || token === "[") depth++;
    else if (token === "}" || token === "]") depth = Math.max(0, depth - 1);
    else if (token === CUT_OFF) depth = 0;
    yield { token, start, depth };
    if (token !== CUT_OFF) start += token.length;
  }
}

/** The brackets that open at `from` as one line of the same length. Undefined if they never close. */
function onOneLine(text: string, from: number): string | undefined {
  let line = "";
  for (const { token, depth } of tokensOf(text, from)) {
    if (token === CUT_OFF) break;
    line += /^[#\r\n]/.test(token) ? " ".repeat(token.length) : token;
    if (depth === 0) return line;
  }
  return undefined;
}

/**
 * YAML wants what is inside brackets indented, but JSON is pasted in as it is, and many readers allow that.
 * This puts such brackets on one line. Every value keeps its offset, so places still point into the file.
 */
export function withBracketsJoined(text: string): string {
  let [joined, opened] = ["", 0];
  for (const { token, start, depth } of tokensOf(text, 0)) {
    if (depth === 1 && (token === "{" || token === "[")) opened = start;
    if (token !== CUT_OFF || opened < joined.length) continue;
    const line = onOneLine(text, opened);
    if (line === undefined) break;
    joined += text.slice(joined.length, opened) + line;
  }
  return joined + text.slice(joined.length);
}
