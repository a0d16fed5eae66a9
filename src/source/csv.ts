import { messageOf } from "../lang/error.js";
import { loadPackage } from "../lang/packages.js";
import type { Json } from "../lang/value.js";
import { plural } from "../lang/wording.js";
import type { Place, SourceFile } from "./place.js";
import { problem } from "./problem.js";

interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

const DELIMITERS = [",", ";", "\t", "|"];

/** A table as spreadsheets save it, as a list of objects of text keyed by the header. */
export function parseCsv(file: SourceFile): Json[] {
  const stated = /^"?sep=(.)"?[,;\t]*(?=[\r\n])/i.exec(file.text);
  const text = file.text.slice(stated?.[0].length);
  const [header, ...rows] = readRows(file, text, stated?.[1] ?? guessDelimiter(text));
  if (!header) throw problem(undefined, `${file.path} has no header row.`);

  const names = header.cells.map((name) => name.trim());
  const repeated = names.find((name, index) => name !== "" && names.indexOf(name) !== index);
  if (repeated) throw problem(lineAt(file, header.line), `The column "${repeated}" is repeated.`);
  const needed = names.findLastIndex((name) => name !== "") + 1;

  return rows.map(({ cells, line }) => {
    const nameless = cells.findIndex((cell, index) => cell.trim() !== "" && !names[index]);
    if (nameless >= 0) {
      const hint = `The first row, on line ${header.line}, must name every column. Quote a value that holds the separator.`;
      throw problem(lineAt(file, line), `Column ${nameless + 1} of this row has a value, but no name.`, hint);
    }
    if (cells.length < needed) {
      throw problem(lineAt(file, line), `This row has ${plural(cells.length, "column")}, and the header ${needed}.`);
    }
    return Object.fromEntries(names.flatMap((name, index) => (name ? [[name, cells[index] ?? ""]] : [])));
  });
}

/** The sign that splits the first rows into equally many cells; of several, the one that makes most. */
function guessDelimiter(text: string): string {
  const unquoted = text.slice(0, 65_536).replace(/"[^"]*"/g, "x");
  const lines = unquoted
    .split(/[\r\n]+/)
    .filter((line) => /[^\s,;|]/.test(line))
    .slice(0, 10);
  const score = (sign: string): number => {
    const [cells = 1, ...others] = lines.map((line) => line.split(sign).length);
    return cells > 1 && others.every((count) => count === cells) ? 10_000 + cells : cells;
  };
  return DELIMITERS.reduce((best, sign) => (score(sign) > score(best) ? sign : best));
}

function readRows(file: SourceFile, text: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  // If the header has a space after each separator, the spaces belong to the separator.
  const [, ...laterNames] = (/\S.*/.exec(text)?.[0] ?? "").split(delimiter);
  const isSpaced = laterNames.length > 0 && laterNames.every((name) => /^ \S/.test(name));
  const { parse, CsvError } = loadPackage("csv-parse/sync");
  try {
    parse(text.replace(/\r\n?/g, "\n").replace(/\x1a$/, ""), {
      delimiter: isSpaced ? [`${delimiter} `, delimiter] : delimiter,
      relax_column_count: true,
      relax_quotes: true,
      on_record(cells: string[], { lines }) {
        if (cells.some((cell) => cell.trim() !== "")) rows.push({ cells, line: lines });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause = error.code === "CSV_QUOTE_NOT_CLOSED" ? "A quote in this row is never closed." : messageOf(error);
    throw problem(lineAt(file, (rows.at(-1)?.line ?? 0) + 1), cause);
  }
  return rows;
}

function lineAt(file: SourceFile, line: number): Place {
  const found = [...file.text.matchAll(/(?<=^|\n|\r(?!\n))[^\r\n]*/g)][line - 1];
  const start = found?.index ?? 0;
  return { file, start, end: start + (found?.[0].length ?? 0) };
}
