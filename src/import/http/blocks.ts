// The syntax of a .http file: what stands between two `###` lines, with no variable looked at.
import type { Place, SourceFile } from "../../source/place.js";
import { problem } from "../../source/problem.js";
import { DEFINITION, requestLine } from "./recognise.js";

export interface Line {
  readonly text: string;
  readonly place: Place;
}

export interface Definition extends Line {
  readonly name: string;
}

export interface Message {
  readonly method: string;
  readonly target: string;
  readonly place: Place;
  readonly headers: readonly Line[];
  /** With the comments that stand inside it. */
  readonly body: readonly Line[];
}

export interface Block {
  readonly title: string | undefined;
  /** Without their `# @`. */
  readonly directives: readonly Line[];
  /** Those above the request, and those below it. */
  readonly definitions: readonly [readonly Definition[], readonly Definition[]];
  /** Scripts, and lines that are no part of the request. A script is one line, however long. */
  readonly before: readonly Line[];
  readonly message: Message | undefined;
  readonly after: readonly Line[];
}

const SEPARATOR = /^\s*###/;
const DIRECTIVE = /^\s*(?:#+|\/\/+)\s*@(name\s*=.*|[a-z][\w-]*(?![\w-]|\s*=)(?:\s.*)?)$/is;
export const SCRIPT_START = /^\s*[<>]\s*\{%/;
const AFTER_REQUEST = /^(?:\s*[<>]\s*\{%|>\s+\S+\.js\s*$|>>!?\s+\S+\s*$|<>\s+\S|\?\?\s|\{\{(?:@[\w-]+)?\s*$)/;
export const HEADER = /^\s*((?:[\w!#$%&'*+.^`|~-]|\{\{[^{}]+\}\})+)\s*:(.*)$/s;

export const isComment = ({ text }: Line): boolean => /^\s*(?:#|\/\/)/.test(text);
export const isBlank = ({ text }: Line): boolean => text.trim() === "";

export function blocksOf(file: SourceFile): Block[] {
  const groups: Line[][] = [[]];
  for (const line of linesOf(file)) {
    if (SEPARATOR.test(line.text)) groups.push([]);
    groups.at(-1)?.push(line);
  }
  let heading: string | undefined;
  return groups.map((lines) => {
    const block = blockOf(lines, heading);
    // Of several `###` lines in a row, the first is the title and the rest explain it.
    heading = lines.length === 1 ? block.title : undefined;
    return block;
  });
}

function linesOf(file: SourceFile): Line[] {
  const lines: Line[] = [];
  const next = /([^\r\n]*)(?:\r\n?|\n|$)/y;
  while (next.lastIndex < file.text.length) {
    const start = next.lastIndex;
    let text = next.exec(file.text)?.[1] ?? "";
    if (SCRIPT_START.test(text)) {
      const end = file.text.indexOf("%}", start + text.indexOf("{%") + 2);
      if (end < 0)
        throw problem({ file, start, end: start + text.length }, "This script has no end.", "Close it with %}.");
      next.lastIndex = end + 2;
      text = file.text.slice(start, next.lastIndex);
    }
    lines.push({ text, place: { file, start, end: start + text.length } });
  }
  return lines;
}

function blockOf(lines: readonly Line[], heading: string | undefined): Block {
  const found = lines.findIndex((line) => !isComment(line) && requestLine(line.text));
  const start = found < 0 ? lines.length : found;
  const [above, rest] = [lines.slice(0, start), lines.slice(start)];
  const isCode = (line: Line): boolean => !isBlank(line) && !isComment(line) && !DEFINITION.test(line.text);
  const handler = rest.findIndex(({ text }) => AFTER_REQUEST.test(text));
  const end = (handler < 0 ? rest : rest.slice(0, handler)).findLastIndex(isCode) + 1;
  const below = rest.slice(end);
  return {
    title: heading ?? titleIn(above),
    directives: above.flatMap(({ text, place }) => {
      const directive = DIRECTIVE.exec(text)?.[1];
      return directive === undefined ? [] : [{ text: directive.trim(), place }];
    }),
    definitions: [definitionsIn(above), definitionsIn(rest)],
    before: above.filter(isCode),
    message: messageOf(rest.slice(0, end)),
    // `<>` names a response that the editor saved.
    after: below.filter((line) => isCode(line) && !line.text.startsWith("<>")),
  };
}

/** The words after `###`, or else the start of the last comment. */
function titleIn(lines: readonly Line[]): string | undefined {
  const wordsOf = (line: Line | undefined): string | undefined => {
    const words = line && isComment(line) ? /^[\s#/=*-]*(.*[^\s#=*-])?/s.exec(line.text)?.[1] : undefined;
    return words && !words.startsWith("@") && !requestLine(words) ? words : undefined;
  };
  const [first] = lines;
  const stated = first && SEPARATOR.test(first.text) ? /^[\s#=*-]*(.*[^\s#=*-])?/s.exec(first.text)?.[1] : undefined;
  if (stated) return stated;
  let at = lines.findLastIndex(wordsOf);
  while (wordsOf(lines[at - 1])) at--;
  return lines.slice(Math.max(at, 0)).some(({ text }) => DEFINITION.test(text)) && !SEPARATOR.test(first?.text ?? "")
    ? undefined
    : wordsOf(lines[at]);
}

function definitionsIn(lines: readonly Line[]): Definition[] {
  const escapes: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", "\\": "\\" };
  return lines.flatMap(({ text, place }) => {
    const [, name, value = ""] = DEFINITION.exec(text) ?? [];
    const plain = value.trim().replace(/\\([nrt\\])/g, (all, letter: string) => escapes[letter] ?? all);
    return name === undefined ? [] : [{ name, text: plain, place }];
  });
}

function messageOf([first, ...rest]: readonly Line[]): Message | undefined {
  const request = first && requestLine(first.text);
  if (!request) return undefined;
  const gap = rest.findIndex(isBlank);
  const head = (gap < 0 ? rest : rest.slice(0, gap)).filter((line) => !isComment(line));
  const parts = [request.target];
  for (const { text } of head) {
    const goesOn = /[?&]$/.test(parts.at(-1) ?? "") && /^\s*[^\s:=]+=/.test(text);
    if (!goesOn && !/^\s*[?&]|^\s+(?:\/|HTTP\/\d)/.test(text)) break;
    parts.push(text.trim());
  }
  const body = gap < 0 ? [] : rest.slice(gap);
  return {
    method: request.method,
    target: parts.map((part) => part.replace(/(?:^|\s)HTTP\/[\d.]+(?: \(Prior Knowledge\))?$/i, "").trim()).join(""),
    place: first.place,
    headers: head.slice(parts.length - 1),
    body: body.slice(
      Math.max(
        0,
        body.findIndex((line) => !isBlank(line)),
      ),
    ),
  };
}
