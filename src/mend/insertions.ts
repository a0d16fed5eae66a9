// A change as pieces of text to put into a file. No character of the file is taken away or moved past another.
import type { SourceFile } from "../source/place.js";
import type { ListTree, MapTree, Tree } from "../source/tree.js";
import type { Change } from "./merge.js";
import type { Entries, Written } from "./pattern.js";
import { type Manner, Printer } from "./print.js";

export interface Insertion {
  readonly at: number;
  readonly text: string;
}

const spaces = (count: number): string => " ".repeat(count);

/** What is written inside a list or map, and not brought in by an alias. */
function partsOf(tree: Tree): Tree[] {
  if (tree.kind === "scalar") return [];
  const parts =
    tree.kind === "list" ? tree.items : [...tree.entries.values()].flatMap(({ key, value }) => [key, value]);
  return parts.filter(
    ({ start, end }) => start >= tree.start && end <= tree.end && end - start < tree.end - tree.start,
  );
}

export class Editor {
  private readonly text: string;
  private readonly manner: Manner;
  private readonly lineEnd: string;

  constructor(
    private readonly file: SourceFile,
    private readonly isJson: boolean,
    onlyAscii: boolean,
  ) {
    this.text = file.text;
    const { text } = file;
    const unit = isJson
      ? /[{[][^\r\n]*[\r\n]+([ \t]+)["{[]/.exec(text)?.[1]
      : /^( *)\w+: *[\r\n]+\1( +)\w/m.exec(text)?.[2];
    const padding = /\{["\w]/.test(text) && !/\{ ["\w]/.test(text) && isJson ? "" : " ";
    this.manner = { quotes: isJson, unit: unit ?? "  ", padding, onlyAscii };
    this.lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  }

  insertionsFor(change: Change): Insertion[] {
    return this.place(change).map(({ at, text }) => ({ at, text: text.replaceAll("\n", this.lineEnd) }));
  }

  private place(change: Change): Insertion[] {
    if (change.kind === "and") return this.wrap(change);
    const { target } = change;
    const added = change.kind === "item" ? [change.added] : change.added;
    if (this.isBracketed(target)) return this.addInBrackets(target, added);
    const column = this.columnOf(target.start);
    const lines = new Printer(this.manner).block(added, spaces(column));
    return [{ at: this.endOfBlock(target, column), text: `\n${lines.join("\n")}` }];
  }

  private addInBrackets(target: MapTree | ListTree, added: Written[] | Entries): Insertion[] {
    const { text, isJson, manner } = this;
    const printer = new Printer({ ...manner, quotes: isJson || /^\{\s*"/.test(text.slice(target.start, target.end)) });
    const parts = partsOf(target);
    const { last, lineEnd } = this.tailOf(target, parts);
    const isEmpty = last === target.start + 1;
    const hasComma = text[last - 1] === ",";
    const comma = isEmpty || hasComma ? "" : ",";
    const members = printer.members(added);
    if (lineEnd === undefined) {
      // YAML has rules for the indentation inside brackets, which one line cannot break.
      const print = (item: Written, lead: string): string =>
        isJson
          ? printer.bracketed(item, this.indentOf(last), this.columnOf(last) + lead.length, Infinity)
          : printer.inline(item);
      const pieces = members.map(([lead, item]) => lead + print(item, lead)).join(", ");
      const [before, after] = isEmpty ? [manner.padding, text[last] === " " ? "" : manner.padding] : [" ", ""];
      return [{ at: last, text: `${comma}${before}${pieces}${hasComma ? "," : ""}${after}` }];
    }
    const leader = parts.find(({ start }) => this.columnOf(start) === this.indentOf(start).length);
    const indent = leader
      ? this.indentOf(leader.start)
      : spaces(isJson ? 0 : 2) + this.indentOf(target.start) + manner.unit;
    const lines = members.map(
      ([lead, item]) => indent + lead + printer.bracketed(item, indent, indent.length + lead.length),
    );
    return [
      { at: last, text: comma },
      { at: lineEnd, text: `\n${lines.join(",\n")}${hasComma ? "," : ""}` },
    ];
  }

  /** Where the content of brackets ends, and where that line does, unless they close on it. */
  private tailOf(target: Tree, parts: readonly Tree[]): { last: number; lineEnd: number | undefined } {
    const from = parts.reduce((most, { end }) => Math.max(most, end), target.start + 1);
    const pieces = this.isJson ? /(\/\/[^\r\n]*|\/\*[\s\S]*?\*\/)|[\r\n]|\S/g : /((?<=\s)#[^\r\n]*)|[\r\n]|\S/g;
    let [last, lineEnd]: [number, number | undefined] = [from, undefined];
    for (const { 0: piece, 1: comment, index } of this.text.slice(from, target.end - 1).matchAll(pieces)) {
      if (piece === "\r" || piece === "\n") lineEnd ??= from + index;
      else if (!comment) [last, lineEnd] = [from + index + 1, undefined];
    }
    return { last, lineEnd };
  }

  private wrap({ target, added, key }: Change & { kind: "and" }): Insertion[] {
    const { text, isJson, manner } = this;
    const printer = new Printer(manner);
    const source = text.slice(target.start, target.end);
    const isBlock = target.kind === "scalar" ? /^[|>]/.test(source) : !this.isBracketed(target);
    const isPlain = target.kind === "scalar" && !/^["']/.test(source);
    const isUnfit = isBlock || (isPlain && /[,[\]{}]/.test(source));
    const second = isJson
      ? printer.bracketed(added, this.indentOf(target.end), this.columnOf(target.end), Infinity)
      : printer.inline(added);
    if (!isUnfit)
      return [
        { at: target.start, text: `{${manner.padding}${printer.key("$and")}: [` },
        { at: target.end, text: `, ${second}]${manner.padding}}` },
      ];

    const startsLine = this.columnOf(target.start) === this.indentOf(target.start).length;
    const isBelowKey = key === undefined || startsLine;
    const outer = key ? this.columnOf(key.start) : this.columnOf(target.start) - 2;
    const own = this.columnOf(target.start);
    const column = isBelowKey ? Math.max(own, outer + 2) : outer + 2;
    const opening = `$and:\n${spaces(column + 2)}-`;
    const head = isBelowKey
      ? { at: target.start, text: `${spaces(column - own)}${opening} ` }
      : { at: text.indexOf(":", key.end) + 1, text: `\n${spaces(column)}${opening}` };
    const shift = spaces(target.kind === "list" ? column + 4 - own : column + 2 - outer);
    const end = this.endOfBlock(target, own);
    const laterLines = [...text.slice(target.start, end).matchAll(/[\r\n](?=[^\r\n])/g)];
    return [
      head,
      ...laterLines.map(({ index }) => ({ at: target.start + index + 1, text: shift })),
      { at: end, text: `\n${printer.block([added], spaces(column + 2)).join("\n")}` },
    ];
  }

  /** The end of a block's last line. Blank lines and comments that are not further in belong to what follows. */
  private endOfBlock(block: Tree, column: number): number {
    const { text, file } = this;
    const contentEnd = (tree: Tree): number =>
      tree.kind === "scalar" || this.isBracketed(tree)
        ? tree.end
        : partsOf(tree).reduce((most, part) => Math.max(most, contentEnd(part)), tree.start);
    const least = this.endOfLine(contentEnd(block) - 1);
    let end = this.endOfLine(block.end - 1);
    while (end > least) {
      const { lineStart } = file.locate(end);
      const line = text.slice(lineStart, end);
      if (line.trim() !== "" && !(/^\s*#/.test(line) && line.indexOf("#") <= column)) break;
      end = this.endOfLine(lineStart - 1);
    }
    return end;
  }

  private endOfLine(offset: number): number {
    const ending = /[\r\n]|$/g;
    ending.lastIndex = this.file.locate(offset).lineStart;
    return ending.exec(this.text)?.index ?? this.text.length;
  }

  private isBracketed({ start }: Tree): boolean {
    return this.text[start] === "{" || this.text[start] === "[";
  }

  private columnOf(offset: number): number {
    return offset - this.file.locate(offset).lineStart;
  }

  private indentOf(offset: number): string {
    return /^[ \t]*/.exec(this.text.slice(this.file.locate(offset).lineStart, offset))?.[0] ?? "";
  }
}
