import type { Span } from "../lang/error.js";
import { escapeRegex } from "../lang/regex.js";
import { isSecretName, SHORTEST_SOUGHT_SECRET } from "../lang/secret-name.js";
import { encodeComponent } from "../lang/template/filters.js";
import { type Json, scalarsOf } from "../lang/value.js";

const LONGEST_AS_PATTERN = 4000;
/** With more texts of one length than this, sliding along the text is quicker than searching for each. */
const FEW = 64;
const JSON_ESCAPES = new Map(Object.entries({ "\n": "n", "\r": "r", "\t": "t", "\b": "b", "\f": "f" }));
const ENTITIES = new Map(Object.entries({ "&": "amp", '"': "quot", "'": "apos", "<": "lt", ">": "gt" }));

/** A secret with signs that have many spellings. Its regular expression is dear, and only made if it is needed. */
interface Encodable {
  readonly text: string;
  /** Its longest run of letters and digits, which every spelling has. */
  readonly core: string;
  regex?: RegExp;
}

/** The secrets of a run, and where they stand in a text, in any encoding. */
export class Secrets {
  private readonly values = new Set<string>();
  private readonly variables = new Set<string>();
  private readonly byLength = new Map<number, Set<string>>();
  private readonly patterns: Encodable[] = [];

  add(value: Json, variable?: string): void {
    if (variable !== undefined) this.variables.add(variable);
    for (const scalar of scalarsOf(value)) {
      if (scalar !== null && typeof scalar !== "boolean")
        for (const text of [String(scalar), String(scalar).trim()]) this.addText(text);
    }
  }

  private addText(text: string): void {
    if (text === "" || this.values.has(text)) return;
    this.values.add(text);
    if (text.length < SHORTEST_SOUGHT_SECRET) return;
    for (const form of new Set([text, text.toUpperCase(), text.toLowerCase(), ...base64Forms(text)])) {
      const written = [form, JSON.stringify(form).slice(1, -1), encodeComponent(form)];
      for (const one of written) this.byLength.set(one.length, (this.byLength.get(one.length) ?? new Set()).add(one));
      if (/^[\w.-]+$/.test(form) || form.length > LONGEST_AS_PATTERN) continue;
      const core = form.split(/[^A-Za-z\d]+/).reduce((longest, run) => (run.length > longest.length ? run : longest));
      this.patterns.push({ text: form, core });
    }
  }

  isSecretVariable(name: string): boolean {
    return this.variables.has(name) || isSecretName(name);
  }

  /** Whether the text is a secret, however short. */
  isWhole(text: string): boolean {
    return this.values.has(text);
  }

  isIn(text: string): boolean {
    return this.isWhole(text) || this.spansIn(text).length > 0;
  }

  spansIn(text: string): Span[] {
    const spans: Span[] = [];
    for (const [length, forms] of this.byLength) {
      if (length > text.length) continue;
      if (forms.size > FEW) {
        for (let start = 0; start + length <= text.length; start++) {
          if (forms.has(text.slice(start, start + length))) spans.push({ start, end: start + length });
        }
      } else {
        for (const form of forms) {
          for (let start = text.indexOf(form); start >= 0; start = text.indexOf(form, start + 1))
            spans.push({ start, end: start + length });
        }
      }
    }
    let rest: string | undefined;
    for (const pattern of this.patterns) {
      if (pattern.text.length > text.length) continue;
      rest ??= outside(spans, text);
      if (!rest.includes(pattern.core)) continue;
      pattern.regex ??= new RegExp([...pattern.text].map(spellings).join(""), "g");
      for (const found of text.matchAll(pattern.regex))
        spans.push({ start: found.index, end: found.index + found[0].length });
    }
    return spans;
  }
}

/** What no span covers. */
function outside(spans: readonly Span[], text: string): string {
  let [rest, at] = ["", 0];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    if (start > at) rest += `${text.slice(at, start)} `;
    at = Math.max(at, end);
  }
  return rest + text.slice(at);
}

/** The text in base64: alone, and at each of the three offsets that it can have inside a longer text. */
function base64Forms(text: string): string[] {
  const bytes = Buffer.from(text);
  const inside = [0, 1, 2].map((offset) => {
    const encoded = Buffer.concat([Buffer.alloc(offset), bytes]).toString("base64");
    return encoded.slice(Math.ceil((offset * 4) / 3), Math.floor(((offset + bytes.length) * 4) / 3));
  });
  const whole = bytes.toString("base64");
  const forms = [whole, whole.replace(/=+$/, ""), ...inside.filter((form) => form.length >= 6)];
  return [...new Set(forms.flatMap((form) => [form, form.replaceAll("+", "-").replaceAll("/", "_")]))];
}

/** A character as it is, URL-encoded or JSON-escaped once or twice, or as an HTML entity. */
function spellings(character: string): string {
  if (/[A-Za-z\d]/.test(character)) return character;
  const hex = (code: number, width: number): string =>
    code
      .toString(16)
      .padStart(width, "0")
      .replace(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`);
  const code = character.codePointAt(0) ?? 0;
  const backslash = String.raw`(?:\\|%5[cC]){1,4}`;
  const forms = [
    character
      .split("")
      .map((unit) => `${backslash}u${hex(unit.charCodeAt(0), 4)}`)
      .join(""),
    `(?:${backslash})?${[...Buffer.from(character)].map((byte) => `%(?:25)?${hex(byte, 2)}`).join("")}`,
    `&(?:#0*${code}|#x${hex(code, 1)}|${ENTITIES.get(character) ?? "#"});`,
    ...(JSON_ESCAPES.has(character) ? [`${backslash}${JSON_ESCAPES.get(character)}`] : []),
    ...(character === " " ? [String.raw`\+`] : []),
    character === "\\" ? String.raw`\\\\\\\\|\\\\|\\` : `(?:${backslash})?${escapeRegex(character)}`,
  ];
  return `(?:${forms.join("|")})`;
}
