// The ways in which a value is spoiled.
import { align, decimalFrom, toNumber } from "../../lang/decimal.js";
import { LangError } from "../../lang/error.js";
import { ExactNumber, isNumeric, type Numeric } from "../../lang/number.js";
import type { Match } from "../../lang/path/match.js";
import { isList, isObject, type Json } from "../../lang/value.js";

export type Fault = "status" | "missing" | "type" | "value" | "emptied";

/** A fault, and what takes the value's place; undefined takes its key away. */
export type Spoiling = readonly [fault: Fault, replacement: Json | undefined];

export function spoilingsOf({ value, key }: Match): Spoiling[] {
  if (isList(value)) return value.length > 0 ? [["emptied", []]] : [];
  if (isObject(value)) return [];
  const missing: Spoiling[] = typeof key === "string" ? [["missing", undefined]] : [];
  return value === null ? missing : [...missing, ["type", {}], ["value", otherThan(value)]];
}

export function spoiledStatus(status: number): number {
  return status >= 500 && status < 600 ? 200 : 500;
}

function otherThan(value: string | boolean | Numeric): Json {
  if (isNumeric(value)) return plusOne(value);
  if (typeof value === "boolean") return !value;
  return value === "spoiled" ? "altered" : "spoiled";
}

function plusOne(value: Numeric): Numeric {
  try {
    const text = value instanceof ExactNumber ? value.text : String(value);
    const [units, one, scale] = align(decimalFrom(text), { units: 1n, scale: 0 });
    return toNumber({ units: units + one, scale });
  } catch (error) {
    // It has too many digits to add to, so it is not 1.
    if (error instanceof LangError) return 1;
    throw error;
  }
}

/** A copy of the document with one value replaced. It shares all that is not on the way there. */
export function replaced({ parent, key }: Match, replacement: Json | undefined): Json {
  if (!parent || key === undefined) return replacement ?? null;
  const { value: holder } = parent;
  if (isList(holder)) return replaced(parent, holder.with(Number(key), replacement ?? null));
  const copy: Record<string, Json> = { ...(isObject(holder) ? holder : {}), [key]: replacement ?? null };
  if (replacement === undefined) delete copy[key];
  return replaced(parent, copy);
}
