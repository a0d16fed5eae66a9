// Readings of a value as the kind that a key or a flag needs. Each refuses what does not fit.
import { LangError } from "./error.js";
import { asNumber } from "./number.js";
import { describe, isList, isObject, type Json, type JsonObject } from "./value.js";
import { suggest } from "./wording.js";

/** Timers cannot wait longer. */
const LONGEST_MS = 2 ** 31 - 1;
const MILLISECONDS = new Map(Object.entries({ "": 1, ms: 1, s: 1000, m: 60_000, h: 3_600_000 }));
const BYTES = new Map(Object.entries({ "": 1, b: 1, kb: 1024, mb: 1024 ** 2, gb: 1024 ** 3 }));

function measure(value: Json, units: ReadonlyMap<string, number>): number | undefined {
  const number = asNumber(value);
  if (typeof number === "number") return number >= 0 ? number : undefined;
  const parts = typeof value === "string" ? value.trim().split(/(?<=[a-z])(?=\d)/i) : [""];
  let total = 0;
  for (const part of parts) {
    const [, amount, unit = ""] = /^(\d+(?:\.\d+)?) ?([a-z]*)$/i.exec(part) ?? [];
    total += Number(amount) * (units.get(unit.toLowerCase()) ?? Number.NaN);
  }
  return Number.isNaN(total) ? undefined : total;
}

export function toDuration(value: Json): number {
  const ms = measure(value, MILLISECONDS);
  if (ms !== undefined && ms <= LONGEST_MS) return ms;
  if (ms !== undefined) throw new LangError(`${describe(value)} is longer than 24 days, which is the limit.`);
  throw new LangError(`${describe(value)} is not a duration.`, "Give milliseconds, or text such as 500ms, 5s or 2m.");
}

export function toTimeLimit(value: Json): number {
  const ms = toDuration(value);
  if (ms === 0) throw new LangError("A time limit of 0 can never be met.", "Give a longer one, such as 5s.");
  return ms;
}

export function toSize(value: Json): number {
  const bytes = measure(value, BYTES);
  if (bytes !== undefined && bytes >= 1) return Math.floor(bytes);
  throw new LangError(`${describe(value)} is not a size.`, "Give bytes, or text such as 64KB or 10MB.");
}

export function toCount(value: Json, least = 0): number {
  const count = asNumber(value);
  if (typeof count === "number" && Number.isSafeInteger(count) && count >= least) return count;
  throw new LangError(`${describe(value)} is not a whole number of ${least} or more.`);
}

export function toBoolean(value: Json): boolean {
  if (typeof value === "boolean") return value;
  if (typeof value === "string" && /^(true|false)$/i.test(value)) return value.toLowerCase() === "true";
  throw new LangError(`${describe(value)} is neither true nor false.`);
}

export function toText(value: Json): string {
  if (value === null || isList(value) || isObject(value)) throw new LangError(`${describe(value)} is not text.`);
  return String(value);
}

export function toList(value: Json): readonly Json[] {
  if (isList(value)) return value;
  throw new LangError(`A list is needed here, and this is ${describe(value)}.`);
}

export function toObject(value: Json): JsonObject {
  if (isObject(value)) return value;
  throw new LangError(`An object is needed here, and this is ${describe(value)}.`);
}

/** One of `words`, in any case. */
export function toWord<Word extends string>(value: Json, words: readonly Word[], what: string): Word {
  const text = toText(value);
  const word = words.find((candidate) => candidate.toLowerCase() === text.toLowerCase());
  if (word !== undefined) return word;
  throw new LangError(`${describe(value)} is not ${what}.`, suggest(text, words));
}
