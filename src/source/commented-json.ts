// JSON that JSON.parse refuses: it has comments, trailing commas, or a mistake.
import { type ParseErrorCode, printParseErrorCode, visit } from "jsonc-parser";
import type { SourceFile } from "./place.js";
import type { Visitor } from "./plain-json.js";
import { type ProblemError, problem } from "./problem.js";

export function visitCommentedJson(file: SourceFile, visitor: Visitor): void {
  const onError = (code: ParseErrorCode, start: number, length: number): never => {
    throw syntaxError(file, code, start, length);
  };
  visit(file.text, { ...visitor, onError }, { allowTrailingComma: true });
}

const CAUSES: Readonly<Record<string, string>> = {
  InvalidNumberFormat: "This is not a number.",
  UnexpectedEndOfNumber: "This number is not finished.",
  PropertyNameExpected: "A key in double quotes should come here.",
  ValueExpected: "A value should come here.",
  ColonExpected: "A colon should come between the key and its value.",
  CommaExpected: "A comma is missing before this.",
  CloseBraceExpected: "A } is missing.",
  CloseBracketExpected: "A ] is missing.",
  EndOfFileExpected: "The document has ended, and more follows.",
  UnexpectedEndOfComment: "This comment is never closed.",
  UnexpectedEndOfString: "This text has no closing quote on its line.",
  InvalidUnicode: String.raw`\u must be followed by four hex digits.`,
  InvalidEscapeCharacter: String.raw`This text has a backslash that escapes nothing. Write \\ for a backslash.`,
  InvalidCharacter: String.raw`This text has a tab or another control character. Write \t for a tab.`,
};

const SLIPS: readonly [RegExp, string][] = [
  [/^\S*[“”„‘’«»]/, 'These are curly quotes, as word processors write them. JSON needs straight ones: ".'],
  [
    /^[\u00a0\u2000-\u200d\u202f\u2060\u3000\ufeff]/,
    "An invisible character is here, such as a no-break space. Delete it.",
  ],
  [/^[–—−]/, "This is a dash from a word processor. A minus is written -."],
  [/^'/, "JSON needs double quotes, not single ones."],
  [/^(?:True|False|None)\b/, "JSON writes true, false and null in lower case."],
  [/^(?:%\(|\$\{?)/, 'A placeholder goes inside quotes. "%(name)j" keeps the type of its value.'],
  [/^#/, "A comment in JSON starts with //."],
  [/^(?:<{7}|={7}|>{7})/, "This is a marker of a merge conflict."],
];

function syntaxError(file: SourceFile, code: ParseErrorCode, start: number, length: number): ProblemError {
  const name = printParseErrorCode(code);
  const rest = file.text.slice(start, start + 80);
  const place = { file, start: Math.min(start, Math.max(0, file.text.trimEnd().length - 1)), end: start + length };
  if (/^\d/.test(rest) && file.text[start - 1] === "0") {
    return problem(place, "A number cannot start with 0.", 'To keep the zeros, write it as text: "007".');
  }
  const curly = name === "UnexpectedEndOfString" && /[“”]/.test(file.text.slice(start, start + length));
  const slip = curly ? SLIPS[0] : SLIPS.find(([sign]) => sign.test(rest));
  const hint = slip?.[1] ?? (name === "InvalidSymbol" ? "Keys and text go in double quotes." : undefined);
  return problem(place, CAUSES[name] ?? "This is not JSON.", hint);
}
