import type { Document, Node, Pair, Scalar, YAMLError } from "yaml";
import { TOO_DEEP } from "../lang/json.js";
import { MAX_NESTING } from "../lang/limits.js";
import { type Numeric, numberAsWritten, spellsNumber } from "../lang/number.js";
import { loadPackage } from "../lang/packages.js";
import { type Place, placeOf, type SourceFile } from "./place.js";
import { type Problem, type ProblemError, problem } from "./problem.js";
import { type Entry, entriesOf, itemsOf, type Parsed, repeatedKey, scalarAt, spellingOf, type Tree } from "./tree.js";
import { withBracketsJoined } from "./yaml-flow.js";

/** Aliases may add this many values to a document. */
export const aliasLimitOf = ({ text }: SourceFile): number => 100_000 + 10 * text.length;
/** A long text counts as many values. */
export const CHARACTERS_IN_A_VALUE = 20;

/** The library's own words for these quote the text, which may be a secret. */
const CAUSES: Partial<Record<YAMLError["code"], string>> = {
  BAD_DIRECTIVE: "A line that starts with % is a directive, and this one is unknown.",
  BAD_DQ_ESCAPE: "This text has a backslash that escapes nothing.",
  TAG_RESOLVE_FAILED: "This tag is unknown, or does not fit its value. Put text that starts with ! in quotes.",
  UNEXPECTED_TOKEN: "This cannot stand here.",
};

/** YAML takes these spaces for letters. */
const NO_BREAK = "[\xa0\u2007\u202f]";
const NO_BREAK_IN_LAYOUT = new RegExp(`^[ \\t-]*(?:[^\\s:]+: *)?${NO_BREAK}`, "m");
const NO_BREAK_AT_EDGE = new RegExp(`^-?${NO_BREAK}|${NO_BREAK}(?=#|$)`);
const NO_BREAK_AFTER_KEY = new RegExp(`^[^\\s:]+:${NO_BREAK}`);

/** In a file that `isProse`, a no-break space in a text is a letter, as YAML has it. */
export function parseYamlFile(file: SourceFile, isProse = false): Parsed {
  refuseDeepBrackets(file);
  const documents = parseDocuments(file);
  const [first, second] = documents.filter(({ contents }) => contents?.range[0] !== contents?.range[1]);
  if (!first) throw problem({ file, start: 0, end: 0 }, "The file holds no value.");

  const reader = new Reader(file, isProse);
  const tree = reader.read(first.contents, { file, start: 0, end: 0 }, 0);
  const faults = [...reader.faults];
  for (const { code, message, pos } of first.warnings)
    faults.push({ place: { file, start: pos[0], end: pos[1] }, message: CAUSES[code] ?? `${message}.` });
  if (second) {
    const place = { file, start: second.range[0], end: second.range[0] + 3 };
    faults.push({ place, message: "A second YAML document starts here.", hint: "Put each in a file of its own." });
  }
  return { tree, faults };
}

function parseDocuments(file: SourceFile): Document.Parsed[] {
  const parse = (text: string): Document.Parsed[] =>
    loadPackage("yaml").parseAllDocuments(text, { uniqueKeys: false, prettyErrors: false, schema: "core" });
  const errorOf = (documents: Document.Parsed[]): YAMLError | undefined => documents.flatMap(({ errors }) => errors)[0];
  const text = file.text.replace(/\r(?!\n)/g, "\n");
  let documents = parse(text);
  let error = errorOf(documents);
  if (error && error.code !== "RESOURCE_EXHAUSTION") {
    const again = parse(withBracketsJoined(text));
    const later = errorOf(again);
    if (!later || later.pos[0] > error.pos[0]) [documents, error] = [again, later];
  }
  if (error) throw syntaxError(file, error);
  return documents;
}

/** `found` ends with the space, and was sought from `from` on. */
function noBreakSpace(file: SourceFile, from: number, found: RegExpExecArray): ProblemError {
  const end = from + found.index + found[0].length;
  const hint = "Type a plain space instead. If it belongs to a text, put the text in quotes.";
  return problem(
    { file, start: end - 1, end },
    "This is a no-break space, which YAML does not take for a space.",
    hint,
  );
}

/** The library recurses, so the plainest deep nesting is refused before it starts. */
function refuseDeepBrackets(file: SourceFile): void {
  const run = new RegExp(String.raw`(?:^ *|[:-] )(?:\[ ?|- |\{ ?\w{1,20}: ){${MAX_NESTING + 1}}`, "m").exec(file.text);
  if (run) throw problem({ file, start: run.index, end: run.index + 1 }, TOO_DEEP);
}

function syntaxError(file: SourceFile, { code, message, pos: [start, end] }: YAMLError): ProblemError {
  const place = { file, start, end };
  if (code === "RESOURCE_EXHAUSTION") return problem(place, TOO_DEEP);
  // A line that is wrongly indented often shows only at the one before or after it.
  const from = file.locate(Math.max(0, file.locate(start).lineStart - 2)).lineStart;
  const space = NO_BREAK_IN_LAYOUT.exec(file.text.slice(from, end + 200));
  if (space) return noBreakSpace(file, from, space);
  const needsQuotes = code === "BAD_SCALAR_START" || code === "BLOCK_AS_IMPLICIT_KEY";
  const hint = needsQuotes ? 'Put the value in quotes if it starts with % or @, or holds ": ".' : undefined;
  return problem(place, `This is not YAML. ${CAUSES[code] ?? message.replace(/\.?$/, ".")}`, hint);
}

class Reader {
  readonly faults: Problem[] = [];
  private readonly yaml = loadPackage("yaml");
  private readonly anchors = new Map<string, { tree: Tree; values: number; height: number }>();
  private values = 0;
  private deepest = 0;

  constructor(
    private readonly file: SourceFile,
    private readonly isProse: boolean,
  ) {}

  read(node: unknown, fallback: Place, depth: number): Tree {
    // An item of !!omap or !!pairs
    if (this.yaml.isPair(node))
      return { ...placeOf(fallback), kind: "map", entries: this.entries([node], fallback, depth) };
    if (!this.yaml.isNode(node)) return scalarAt(fallback, null);
    const [start = 0, end = 0] = node.range ?? [];
    const place = start === end ? fallback : { file: this.file, start, end };
    const [valuesBefore, deepestBefore] = [this.values++, this.deepest];
    this.deepest = depth;
    const tree = this.convert(node, place, depth);
    if (this.deepest > MAX_NESTING || (depth === MAX_NESTING && tree.kind !== "scalar")) throw problem(place, TOO_DEEP);
    if (node.anchor)
      this.anchors.set(node.anchor, { tree, values: this.values - valuesBefore, height: this.deepest - depth });
    this.deepest = Math.max(this.deepest, deepestBefore);
    return tree;
  }

  private convert(node: Node, place: Place, depth: number): Tree {
    const { file, start, end } = place;
    if (this.yaml.isScalar(node)) {
      this.values += Math.floor((end - start) / CHARACTERS_IN_A_VALUE);
      return this.scalar(node, place);
    }
    if (this.yaml.isMap(node))
      return { kind: "map", entries: this.entries(node.items, place, depth), file, start, end };
    if (this.yaml.isSeq(node)) {
      return { kind: "list", items: node.items.map((item) => this.read(item, place, depth + 1)), file, start, end };
    }
    const anchor = this.anchors.get(node.source);
    if (!anchor)
      throw problem(
        place,
        "No anchor of this name is complete before this alias.",
        "Put text that starts with * in quotes.",
      );
    this.values += anchor.values;
    this.deepest += anchor.height;
    if (this.values > aliasLimitOf(file)) {
      throw problem(place, "The aliases of this file expand out of all proportion to its size, past the limit.");
    }
    return anchor.tree;
  }

  private entries(pairs: readonly Pair[], place: Place, depth: number): Map<string, Entry> {
    const entries = new Map<string, Entry>();
    const merged: [string, Entry][] = [];
    for (const pair of pairs) {
      const written = this.read(pair.key, place, depth + 1);
      const value = this.read(pair.value, written, depth + 1);
      if (written.kind !== "scalar")
        this.faults.push({ place: written, message: "A key must be text.", hint: "Put it in quotes." });
      const name = spellingOf(written) ?? "null";
      const key = scalarAt(written, name);
      const first = entries.get(name);
      if (first) this.faults.push(repeatedKey(key, first));
      if (name === "<<" && value.kind !== "scalar") merged.push(...itemsOf(value).flatMap(entriesOf));
      else entries.set(name, { key, value });
    }
    for (const [name, entry] of merged) if (!entries.has(name)) entries.set(name, entry);
    return entries;
  }

  private refuseNoBreakSpace({ file, start, end }: Place): void {
    const written = file.text.slice(start, end);
    const isValueOfKey = /:[ \t]+$/.test(file.text.slice(Math.max(0, start - 80), start));
    const space = NO_BREAK_AT_EDGE.exec(written) ?? (isValueOfKey ? null : NO_BREAK_AFTER_KEY.exec(written));
    if (space) throw noBreakSpace(file, start, space);
    // A line that is indented with them would join the text above it.
    const indent = new RegExp(`[\\r\\n] *${NO_BREAK}`).exec(written);
    if (indent) throw noBreakSpace(file, start, indent);
  }

  private scalar({ value, source = "", type }: Scalar, place: Place): Tree {
    if (type === "PLAIN" && !this.isProse && /[\xa0\u2007\u202f]/.test(source)) this.refuseNoBreakSpace(place);
    if (typeof value === "string" && type === "PLAIN" && /^[“‘].*[”’]$/.test(value)) {
      const hint = "YAML takes them as part of the text. Use straight quotes, or put straight ones around these.";
      this.faults.push({ place, message: "These are curly quotes, as word processors write them.", hint });
    }
    if (value === null || typeof value === "string" || typeof value === "boolean") return scalarAt(place, value);
    return scalarAt(place, typeof value === "number" ? numberIn(source, value) : source);
  }
}

/** YAML reads 007 as 7, and JSON has no infinity; both stay the text that was written. */
export function numberIn(source: string, value: number): Numeric | string {
  return /^[-+]?0\d+$|inf|nan/i.test(source) ? source : numberAsWritten(inJsonGrammar(source, value), source);
}

/** YAML also allows 0x1F, 0o17, +5, 01.5, .5 and 5. */
function inJsonGrammar(source: string, value: number): string {
  if (/^0[xo]/.test(source)) return BigInt(source).toString();
  const text = source
    .replace(/^\+/, "")
    .replace(/^(-?)0*(?=\d)/, "$1")
    .replace(/^(-?)\./, (_, sign: string) => `${sign}0.`)
    .replace(/\.(?!\d)/, "");
  return spellsNumber(text) ? text : String(value);
}
