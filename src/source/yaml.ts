import type { Node, Pair, Scalar, YAMLError } from "yaml";
import { TOO_DEEP } from "../lang/json.js";
import { MAX_NESTING } from "../lang/limits.js";
import { numberFrom, spellsNumber } from "../lang/number.js";
import { loadPackage } from "../lang/packages.js";
import type { Place, SourceFile } from "./place.js";
import { type Problem, type ProblemError, problem } from "./problem.js";
import { type Entry, entriesOf, itemsOf, type Parsed, repeatedKey, scalarAt, spellingOf, type Tree } from "./tree.js";

/** Aliases may add this many values to a document, and ten for each character of it. */
const ALIAS_ALLOWANCE = 100_000;
/** A long text counts as many values. */
const CHARACTERS_IN_A_VALUE = 20;

export function parseYamlFile(file: SourceFile): Parsed {
  refuseDeepBrackets(file);
  const documents = loadPackage("yaml").parseAllDocuments(file.text, {
    uniqueKeys: false,
    prettyErrors: false,
    schema: "core",
  });
  const error = documents.flatMap(({ errors }) => errors)[0];
  if (error) throw syntaxError(file, error);
  const [first, second] = documents.filter(({ contents }) => contents?.range[0] !== contents?.range[1]);
  if (!first) throw problem({ file, start: 0, end: 0 }, "The file holds no value.");

  const reader = new Reader(file);
  const tree = reader.read(first.contents, { file, start: 0, end: 0 }, 0);
  const faults = [...reader.faults];
  for (const { message, pos } of first.warnings)
    faults.push({ place: { file, start: pos[0], end: pos[1] }, message: `${message}.` });
  if (second) {
    const place = { file, start: second.range[0], end: second.range[0] + 3 };
    faults.push({ place, message: "A second YAML document starts here.", hint: "Put each in a file of its own." });
  }
  return { tree, faults };
}

/** The library recurses, so the plainest deep nesting is refused before it starts. */
function refuseDeepBrackets(file: SourceFile): void {
  const run = new RegExp(String.raw`(?:^ *|[:-] )(?:\[ ?|- |\{ ?\w{1,20}: ){${MAX_NESTING + 1}}`, "m").exec(file.text);
  if (run) throw problem({ file, start: run.index, end: run.index + 1 }, TOO_DEEP);
}

function syntaxError(file: SourceFile, { code, message, pos: [start, end] }: YAMLError): ProblemError {
  const place = { file, start, end };
  if (code === "RESOURCE_EXHAUSTION") return problem(place, TOO_DEEP);
  const needsQuotes = code === "BAD_SCALAR_START" || code === "BLOCK_AS_IMPLICIT_KEY";
  const hint = needsQuotes ? 'Put the value in quotes if it starts with % or @, or holds ": ".' : undefined;
  return problem(place, `This is not YAML. ${message.replace(/\.?$/, ".")}`, hint);
}

class Reader {
  readonly faults: Problem[] = [];
  private readonly yaml = loadPackage("yaml");
  private readonly anchors = new Map<string, { tree: Tree; values: number; height: number }>();
  private values = 0;
  private deepest = 0;

  constructor(private readonly file: SourceFile) {}

  read(node: unknown, fallback: Place, depth: number): Tree {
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
        `No anchor &${node.source} is complete before this alias.`,
        "Put text that starts with * in quotes.",
      );
    this.values += anchor.values;
    this.deepest += anchor.height;
    if (this.values > ALIAS_ALLOWANCE + 10 * file.text.length) {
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

  private scalar({ value, source = "", type }: Scalar, place: Place): Tree {
    if (typeof value === "string" && type === "PLAIN" && /^[“‘].*[”’]$/.test(value)) {
      const hint = "YAML takes them as part of the text. Use straight quotes, or put straight ones around these.";
      this.faults.push({ place, message: "These are curly quotes, as word processors write them.", hint });
    }
    if (value === null || typeof value === "string" || typeof value === "boolean") return scalarAt(place, value);
    // YAML reads 007 as 7, and JSON has no infinity; both stay the text that was written.
    if (typeof value !== "number" || /^[-+]?0\d+$|inf|nan/i.test(source)) return scalarAt(place, source);
    const digits = /^0[xo]/.test(source) ? BigInt(source).toString() : source.replace(/^\+/, "");
    const number = spellsNumber(digits) ? numberFrom(digits) : value;
    return { ...scalarAt(place, number), spelling: String(number) === source ? undefined : source };
  }
}
