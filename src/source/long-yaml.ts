// An API's description may have megabytes of YAML. js-yaml reads those ten times as fast as yaml, which has the better
// messages, and so still reads any file with a syntax error, a tag, a key that is no text, or several documents.
import type { Event, ScalarEvent } from "js-yaml";
import { MAX_NESTING } from "../lang/limits.js";
import { loadPackage } from "../lang/packages.js";
import type { Scalar } from "../lang/value.js";
import type { SourceFile } from "./place.js";
import type { Problem } from "./problem.js";
import { type Entry, entriesOf, itemsOf, type Parsed, repeatedKey, scalarAt, type Tree } from "./tree.js";
import { aliasLimitOf, CHARACTERS_IN_A_VALUE, numberIn, parseYamlFile } from "./yaml.js";

/** YAML's core schema. */
const WORDS = new Map<string, Scalar>([
  ...["", "~", "null", "Null", "NULL"].map((word): [string, Scalar] => [word, null]),
  ...["true", "True", "TRUE"].map((word): [string, Scalar] => [word, true]),
  ...["false", "False", "FALSE"].map((word): [string, Scalar] => [word, false]),
]);
const NUMBER = /^(?:[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?|0o[0-7]+|0x[\da-fA-F]+)$/;

class Unusual extends Error {}

/** A no-break space in a text is a letter here, as YAML has it: descriptions are full of them. */
export function parseLongYaml(file: SourceFile): Parsed {
  const { parseEvents, YAMLException } = loadPackage("js-yaml");
  try {
    return new EventReader(file, parseEvents(file.text, {})).document();
  } catch (error) {
    if (error instanceof Unusual || error instanceof YAMLException) return parseYamlFile(file, true);
    throw error;
  }
}

class EventReader {
  private readonly yaml = loadPackage("js-yaml");
  private readonly faults: Problem[] = [];
  private readonly anchors = new Map<string, { tree: Tree; values: number; height: number }>();
  private next = 1;
  private values = 0;
  private deepest = 0;
  /** Where the last scalar ended. Events give no end for a list or a map. */
  private end = 0;

  constructor(
    private readonly file: SourceFile,
    private readonly events: readonly Event[],
  ) {}

  document(): Parsed {
    const tree = this.read(0);
    if (tree.kind !== "map" || this.next + 1 !== this.events.length) throw new Unusual();
    return { tree, faults: this.faults };
  }

  private read(depth: number): Tree {
    const { file } = this;
    const { ALIAS, SCALAR, MAPPING } = this.yaml.EVENT_ID;
    const event = this.events[this.next++];
    if (!event || !("anchorStart" in event)) throw new Unusual();
    const name = event.anchorStart < 0 ? "" : file.text.slice(event.anchorStart, event.anchorEnd);
    if (event.type === ALIAS) return this.alias(name, event.anchorEnd, depth);
    if (event.tagStart >= 0) throw new Unusual();

    const [valuesBefore, deepestBefore] = [this.values++, this.deepest];
    this.deepest = depth;
    const tree =
      event.type === SCALAR
        ? this.scalar(event)
        : event.type === MAPPING
          ? this.map(event.start, depth)
          : this.list(event.start, depth);
    if (name) this.anchors.set(name, { tree, values: this.values - valuesBefore, height: this.deepest - depth });
    this.deepest = Math.max(this.deepest, deepestBefore);
    return tree;
  }

  private alias(name: string, end: number, depth: number): Tree {
    const anchor = this.anchors.get(name);
    if (!anchor) throw new Unusual();
    this.end = end;
    this.values += anchor.values;
    this.deepest = Math.max(this.deepest, depth + anchor.height);
    if (this.values > aliasLimitOf(this.file) || this.deepest >= MAX_NESTING) throw new Unusual();
    return anchor.tree;
  }

  private closes(): boolean {
    const isLast = this.events[this.next]?.type === this.yaml.EVENT_ID.POP;
    if (isLast) this.next++;
    return isLast;
  }

  private list(start: number, depth: number): Tree {
    const items: Tree[] = [];
    this.end = start + 1;
    while (!this.closes()) items.push(this.read(depth + 1));
    return { kind: "list", items, file: this.file, start, end: this.end };
  }

  private map(start: number, depth: number): Tree {
    const entries = new Map<string, Entry>();
    const merged: [string, Entry][] = [];
    this.end = start + 1;
    while (!this.closes()) {
      const written = this.read(depth + 1);
      if (written.kind !== "scalar") throw new Unusual();
      const name = String(written.value);
      const key = written.value === name ? written : scalarAt(written, name);
      const value = this.read(depth + 1);
      const first = entries.get(name);
      if (first) this.faults.push(repeatedKey(key, first));
      if (name === "<<" && value.kind !== "scalar") merged.push(...itemsOf(value).flatMap(entriesOf));
      else entries.set(name, { key, value });
    }
    for (const [name, entry] of merged) if (!entries.has(name)) entries.set(name, entry);
    return { kind: "map", entries, file: this.file, start, end: this.end };
  }

  private scalar(event: ScalarEvent): Tree {
    const { file } = this;
    const { PLAIN, SINGLE_QUOTED, DOUBLE_QUOTED } = this.yaml.SCALAR_STYLE;
    if (event.valueStart < 0)
      return { kind: "scalar", value: event.style === PLAIN ? null : "", file, start: this.end - 1, end: this.end };
    const text = this.yaml.getScalarValue(file.text, event);
    const quotes = event.style === SINGLE_QUOTED || event.style === DOUBLE_QUOTED ? 1 : 0;
    this.end = event.valueEnd + quotes;
    this.values += Math.floor(text.length / CHARACTERS_IN_A_VALUE);
    const value = event.style === PLAIN ? plainScalar(text) : text;
    return { kind: "scalar", value, file, start: event.valueStart - quotes, end: this.end };
  }
}

function plainScalar(text: string): Scalar {
  const word = text.length <= 5 ? WORDS.get(text) : undefined;
  if (word !== undefined) return word;
  return NUMBER.test(text) ? numberIn(text, Number(text)) : text;
}
