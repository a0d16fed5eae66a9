// A pattern as text, in the manner of the file that it goes into.
import { isMatcherKey } from "../plan/pattern.js";
import type { Entries, Written } from "./pattern.js";

const WIDTH = 100;
const MOST_KEYS_ON_A_LINE = 3;
const YAML_WORDS = /^(?:true|false|null|yes|no|on|off|y|n)$/i;
/** Control characters and those that cannot be seen. */
const UNSEEN = /[^\p{L}\p{N}\p{M}\p{P}\p{S} ]/gu;

export interface Manner {
  /** Keys and texts are in double quotes, as JSON has them. */
  readonly quotes: boolean;
  /** One level of indentation. */
  readonly unit: string;
  /** What stands inside the braces of a one-line object. */
  readonly padding: string;
  /** For a file whose encoding may not have a character. */
  readonly onlyAscii: boolean;
}

const escaped = (text: string): string =>
  text.replace(/[\s\S]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** The most keys of a body that any one object in it names. */
function mostKeys(value: Written): number {
  if (typeof value === "string") return 0;
  const own = Array.isArray(value) ? 0 : [...value.keys()].filter((key) => !isMatcherKey(key)).length;
  return [...value.values()].reduce((most, inner) => Math.max(most, mostKeys(inner)), own);
}

export class Printer {
  constructor(private readonly manner: Manner) {}

  key(name: string): string {
    const { quotes, onlyAscii } = this.manner;
    const quoted = JSON.stringify(name).replace(onlyAscii ? /[^ -~]/g : UNSEEN, escaped);
    const isPlain = /^[\p{L}_$][\p{L}\d_$-]*$/u.test(name) && !YAML_WORDS.test(name) && quoted === `"${name}"`;
    return isPlain && !quotes ? name : quoted;
  }

  inline(value: Written): string {
    const { quotes, padding } = this.manner;
    if (typeof value === "string") return quotes ? JSON.stringify(value) : value;
    if (Array.isArray(value)) return `[${value.map((item) => this.inline(item)).join(", ")}]`;
    return `{${padding}${[...value].map(([key, inner]) => `${this.key(key)}: ${this.inline(inner)}`).join(", ")}${padding}}`;
  }

  /** In brackets, on one line if it is small. `indent` is that of the line it starts on, and `column` where. */
  bracketed(value: Written, indent: string, column: number, mostOnALine = MOST_KEYS_ON_A_LINE): string {
    const line = this.inline(value);
    if (typeof value === "string" || (column + line.length <= WIDTH && mostKeys(value) <= mostOnALine)) return line;
    const inner = indent + this.manner.unit;
    const [open, close] = Array.isArray(value) ? "[]" : "{}";
    const lines = this.members(value).map(
      ([lead, item]) => lead + this.bracketed(item, inner, inner.length + lead.length),
    );
    return `${open}\n${inner}${lines.join(`,\n${inner}`)}\n${indent}${close}`;
  }

  /** Each value, and what stands before it inside brackets. */
  members(value: Written[] | Entries): [lead: string, value: Written][] {
    return Array.isArray(value)
      ? value.map((item) => ["", item])
      : [...value].map(([key, item]) => [`${this.key(key)}: `, item]);
  }

  /** The lines of a YAML block, each with its indentation. */
  block(value: Written[] | Entries, indent: string): string[] {
    return this.members(value).flatMap(([lead, item]) => {
      const line = indent + (lead || "- ") + this.inline(item);
      if (typeof item === "string" || (line.length <= WIDTH && mostKeys(item) === 0)) return line;
      if (lead) return [indent + lead.trimEnd(), ...this.block(item, indent + this.manner.unit)];
      return this.block(item, `${indent}  `).map((one, index) => (index === 0 ? `${indent}- ${one.trimStart()}` : one));
    });
  }
}
