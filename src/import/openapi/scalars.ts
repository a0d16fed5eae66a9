// Texts and numbers that may meet a schema, the most readable first. The checker has the last word.
import { LangError } from "../../lang/error.js";
import { MAX_SAMPLE_LENGTH } from "../../lang/limits.js";
import { loadPackage } from "../../lang/packages.js";
import { compileRegex } from "../../lang/regex.js";
import { ifSound } from "../../openapi/schema/write-only.js";
import { wordsOf } from "./names.js";
import type { Schema } from "./schema.js";

/** By format. `n` counts from 1, for the items of a list that must differ. */
const FORMATS: readonly (readonly [RegExp, (n: number) => string])[] = [
  [/^(?:idn-)?email$/, (n) => `user${n}@example.com`],
  [/^(?:[ui]r[il](?:-\w+)?|website)$/, (n) => `https://example.com/${n}`],
  [/^(?:idn-)?hostname$/, (n) => `host${n}.example.com`],
  [/^[ug]uid\d?$/, (n) => `00000000-0000-4000-8000-${String(n).padStart(12, "0")}`],
  [/^date-?time$/, (n) => `${2029 + n}-01-15T09:30:00Z`],
  [/^date$/, (n) => `${2029 + n}-01-15`],
  [/^time$/, (n) => `09:30:${String((n - 1) % 60).padStart(2, "0")}Z`],
  [/^duration$/, (n) => `P${n}D`],
  [/^ip(?:v4)?$/, (n) => `192.0.2.${n}`],
  [/^ipv6$/, (n) => `2001:db8::${n}`],
  [/^(?:byte|base64)$/, (n) => Buffer.from(`example ${n}`).toString("base64")],
  [/^json-pointer$/, (n) => `/items/${n}`],
  [/^phone$/, (n) => `+1202555${String(99 + n).padStart(4, "0")}`],
  [/^(?:u?int\d*|decimal|number|snowflake|id|relative-json-pointer)$/, String],
];

export function* textsFor(schema: Schema, name: string, n: number): Generator<string> {
  const words = wordsOf(name);
  const least = Math.min(Math.max(0, ...schema.numbers("minLength")), MAX_SAMPLE_LENGTH);
  const most = Math.min(...schema.numbers("maxLength"));
  for (const hint of [schema.text("format"), schema.text("contentEncoding"), words.at(-1)]) {
    const write = FORMATS.find(([format]) => format.test(hint ?? ""))?.[1];
    if (write) yield write(n);
  }
  const count = n > 1 ? String(n) : "";
  const isProse = /^(?:name|title|description|summary|text|body|message|comment|note|label)$/.test(words.at(-1) ?? "");
  const first = isProse ? ["Example", ...words, count].join(" ").trim() : undefined;
  if (first) yield first.padEnd(least, "x");
  for (const word of ["example", "EXAMPLE", "Example-1a", "1234567"])
    yield word.padEnd(least - count.length, word).slice(0, Math.max(0, most - count.length)) + count;
  const pattern = schema.text("pattern");
  for (let turn = 0; pattern !== undefined && turn < 24; turn++)
    for (const text of ifSound(() => [matching(pattern, turn, n, Math.min(most, Math.max(least, 3)))]))
      yield* text.length < least ? [text.padEnd(least, text.at(-1) ?? "a")] : [text];
}

/** The first turns take the first of each choice, and repeats of about `length`. Later ones choose by a fixed series. */
function matching(pattern: string, turn: number, n: number, length: number): string {
  const regex = compileRegex(pattern);
  const readable = regex.source
    .replace(/\\p\{Lu\}/g, "A")
    .replace(/\\p\{N\w*\}/g, "1")
    .replace(/\\p\{\w+\}/g, "a");
  let [state, spent] = [turn * 7919 + n, 0];
  try {
    const source = new (loadPackage("randexp"))(readable);
    if (turn % 2 === 0) source.defaultRange.subtract(32, 47).subtract(58, 64).subtract(91, 96).subtract(123, 126);
    source.max = length;
    source.randInt = (min, max) => {
      state = (state * 48271) % 2147483647;
      const choice =
        turn < 2 ? Math.min(max, Math.max(min, n)) : min + (state % (Math.min(max - min, length + 25) + 1));
      spent += min + 1;
      if (spent > 4 * MAX_SAMPLE_LENGTH) throw new LangError("The text would be too long.");
      return choice;
    };
    const text = source.gen();
    if (text.length > MAX_SAMPLE_LENGTH) throw new LangError("The text would be too long.");
    return text;
  } catch (error) {
    throw error instanceof SyntaxError || error instanceof RangeError ? new LangError(error.message) : error;
  }
}

export function numbersFor(schema: Schema, isWhole: boolean, n: number): number[] {
  const least = Math.max(...schema.numbers("minimum"), ...schema.numbers("exclusiveMinimum"));
  const most = Math.min(...schema.numbers("maximum"), ...schema.numbers("exclusiveMaximum"));
  const steps = schema.numbers("multipleOf");
  const step = steps.reduce((product, one) => product * one, 1);
  const start = Math.ceil(Math.min(Math.max(1, least), most) / step);
  const near = [n - 1, n, -n, n + 1, -n - 1, ...(isWhole ? [2, 3, 4, 5, 6, 7, 8, 9].map((more) => n + more) : [])];
  const multiples = near.map((offset) => (start + offset) * step);
  return [...multiples, least + (most - least) / (n + 1), least, most]
    .map((number) => (Number.isInteger(number) ? number + 0 : Number(number.toPrecision(15))))
    .filter((number) => Number.isFinite(number) && number >= least && number <= most)
    .filter((number) => !isWhole || Number.isInteger(number));
}
