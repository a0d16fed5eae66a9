import { loadPackage } from "../lang/packages.js";
import { escapeRegex } from "../lang/regex.js";
import type { Json } from "../lang/value.js";
import { plural } from "../lang/wording.js";
import type { SourceFile } from "./place.js";
import { problem } from "./problem.js";
import { withheld } from "./withheld.js";

interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

interface Fault {
  readonly line: number;
  readonly message: string;
  readonly hint?: string;
}

/** A file as one separator splits it. */
interface Reading {
  readonly separator: string;
  readonly rows: readonly Row[];
  /** Quotes inside cells, which is also what a wrong separator makes of quoted cells. */
  readonly hasLooseQuotes: boolean;
  readonly fault: Fault | undefined;
}

/** Of two that fit a file equally well, the earlier is less likely to be part of a value. */
const SEPARATORS = ["\t", ";", ",", "|"];

/** A table as spreadsheets save it, as a list of objects of text keyed by the header. */
export function parseCsv(file: SourceFile): Json[] {
  const stated = /^"?sep=(.)"?[,;\t]*(?=[\r\n])/i.exec(file.text);
  const text = file.text.slice(stated?.[0].length).replace(/\r\n?/g, "\n").replace(/\x1a$/, "");
  const { separator, rows, fault } = stated?.[1] ? readWith(stated[1], text) : bestReading(text);
  if (fault) {
    const found = [...file.text.matchAll(/(?<=^|\n|\r(?!\n))[^\r\n]*/g)][fault.line - 1];
    const start = found?.index ?? 0;
    const place = withheld({ file, start, end: start + (found?.[0].length ?? 0) }, `${separator}"`);
    throw problem(place, fault.message, fault.hint);
  }
  if (rows.length === 0) throw problem(undefined, `${file.path} has no header row.`);
  const names = namesOf(rows);
  return rows
    .slice(1)
    .map(({ cells }) => Object.fromEntries(names.flatMap((name, index) => (name ? [[name, cells[index] ?? ""]] : []))));
}

const namesOf = ([header]: readonly Row[]): string[] => header?.cells.map((name) => name.trim()) ?? [];

function bestReading(text: string): Reading {
  const start = Math.max(0, text.search(/[^\s,;|"]/));
  const fromHeader = text.slice(text.lastIndexOf("\n", start) + 1);
  const header = /^(?:(?<=^|[\t;,|] *)"[^"]*(?:""[^"]*)*"|[^\n])*/.exec(fromHeader.slice(0, 65_536))?.[0] ?? "";
  const readings = SEPARATORS.filter((separator) => header.includes(separator))
    .map((separator) => readWith(separator, text))
    .filter(({ rows, fault }) => (rows.length === 0 ? fault : namesOf(rows).length > 1));
  const [first, ...others] = readings;
  return first ? others.reduce((best, next) => (isBetter(next, best) ? next : best), first) : oneColumn(text);
}

function isBetter(next: Reading, best: Reading): boolean {
  const merits = ({ rows, fault, hasLooseQuotes }: Reading): number[] => [
    fault?.line ?? Number.MAX_SAFE_INTEGER,
    Number(!hasLooseQuotes),
    Number(isEven(rows)),
    // Only between a semicolon and a comma does the number of columns say nothing, since decimals have commas.
    next.separator === "|" || fault ? namesOf(rows).length : 0,
  ];
  const others = merits(best);
  const lead = merits(next).map((merit, index) => merit - (others[index] ?? 0));
  return (lead.find((difference) => difference !== 0) ?? 0) > 0;
}

const isEven = (rows: readonly Row[]): boolean => rows.every(({ cells }) => cells.length === rows[0]?.cells.length);

/** A title above a table looks like the header of a single column. */
function oneColumn(text: string): Reading {
  const reading = readWith(",", text);
  const [title, next] = reading.rows;
  if (!title || !next) return reading;
  const looksLikeTitle = /\S\s+\S/.test(title.cells[0] ?? "") || next.line > title.line + 1;
  const headsTable = (separator: string): boolean => {
    const below = text.includes(separator) ? readWith(separator, text).rows.slice(1) : [];
    return below.length > 1 && namesOf(below).length > 1 && isEven(below);
  };
  if (!(looksLikeTitle ? SEPARATORS : ["\t"]).some(headsTable)) return reading;
  const hint = 'Remove a title above the header. If the file does have one column, start it with the line "sep=,".';
  return {
    ...reading,
    fault: { line: title.line, message: "This row has one column, and those below it have more.", hint },
  };
}

function readWith(separator: string, text: string): Reading {
  const { tidied, hasLooseQuotes, unclosed } = checkQuotes(separator, text);
  // If the header has a space after each separator, the spaces belong to the separator.
  const [, ...laterNames] = (/\S.*/.exec(text)?.[0] ?? "").split(separator);
  const isSpaced = laterNames.length > 0 && laterNames.every((name) => /^ \S/.test(name));
  const rows: Row[] = [];
  loadPackage("csv-parse/sync").parse(tidied, {
    delimiter: isSpaced ? [`${separator} `, separator] : separator,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    skip_records_with_error: true,
    on_record(cells: string[], { lines }) {
      if (cells.some((cell) => cell.trim() !== "")) rows.push({ cells, line: lines });
      return null;
    },
  });
  return { separator, rows, hasLooseQuotes, fault: unclosed ?? faultOf(rows) };
}

/** Drops the spaces around quoted cells, and finds a quote that would swallow the cells after it. */
function checkQuotes(separator: string, text: string): { tidied: string; hasLooseQuotes: boolean; unclosed?: Fault } {
  if (!text.includes('"')) return { tidied: text, hasLooseQuotes: false };
  const edge = `\\n|${escapeRegex(separator)}`;
  const quoted = new RegExp(`(?<=^|${edge}) *("[^"]*(?:""[^"]*)*"(?!")|")(?: *(?=(${edge}|$))|)`, "g");
  let [tidied, end, hasLooseQuotes] = ["", 0, false];
  for (const { 0: written, 1: cell = "", 2: atEdge, index } of text.matchAll(quoted)) {
    const between = text.slice(end, index);
    const isWhole = atEdge !== undefined && cell !== '"';
    // Only text that goes on after a short quotation, as in `"Big" lamp`, can be taken as it is.
    if (!isWhole && (/^"$|\n|\\"$/.test(cell) || cell.includes(separator))) {
      const line = text.slice(0, index).split("\n").length;
      const hint = 'Close it at the end of its cell, and write a quote inside the cell as "".';
      const unclosed = { line, message: "A quote in this row is never closed.", hint };
      return { tidied: tidied + between, hasLooseQuotes: true, unclosed };
    }
    hasLooseQuotes ||= !isWhole || between.includes('"');
    tidied += between + (isWhole ? cell : written);
    end = index + written.length;
  }
  return { tidied: tidied + text.slice(end), hasLooseQuotes: hasLooseQuotes || text.includes('"', end) };
}

/** No message quotes a cell: it may be a password, even in the first row. */
function faultOf(rows: readonly Row[]): Fault | undefined {
  const names = namesOf(rows);
  const headerLine = rows[0]?.line ?? 1;
  const repeated = names.findIndex((name, index) => name !== "" && names.indexOf(name) !== index);
  if (repeated >= 0) {
    const first = names.indexOf(names[repeated] ?? "");
    return { line: headerLine, message: `The name of column ${first + 1} is repeated in column ${repeated + 1}.` };
  }
  const needed = names.findLastIndex((name) => name !== "") + 1;
  for (const { cells, line } of rows) {
    const nameless = cells.findIndex((cell, index) => cell.trim() !== "" && !names[index]);
    if (nameless >= 0) {
      const hint = `The first row, on line ${headerLine}, must name every column. Quote a value that holds the separator.`;
      return { line, message: `Column ${nameless + 1} of this row has a value, but no name.`, hint };
    }
    if (cells.length < needed)
      return { line, message: `This row has ${plural(cells.length, "column")}, and the header ${needed}.` };
  }
  return undefined;
}
