import { asNumber, compareNumbers, isNumeric } from "./number.js";
import { isList, isObject, type Json, own } from "./value.js";

/** Deep equality. When `loose`, text also equals the number or boolean that it spells. */
export function equal(left: Json | undefined, right: Json | undefined, loose: boolean): boolean {
  if (left === right) return true;
  if (isNumeric(left) || isNumeric(right)) {
    if (!loose && !(isNumeric(left) && isNumeric(right))) return false;
    const [a, b] = [asNumber(left), asNumber(right)];
    if (a !== undefined && b !== undefined) return compareNumbers(a, b) === 0;
    // YAML's +15550100 is also the text that it was written as.
    return (typeof left === "string" || typeof right === "string") && String(left) === String(right);
  }
  if (isList(left) && isList(right)) {
    return left.length === right.length && left.every((item, index) => equal(item, right[index], loose));
  }
  if (isObject(left) && isObject(right)) {
    const keys = Object.keys(left);
    return keys.length === Object.keys(right).length && keys.every((key) => equal(left[key], own(right, key), loose));
  }
  if (typeof left === "boolean") return loose && right === String(left);
  return loose && typeof right === "boolean" && left === String(right);
}

/** The sign of `left - right`; undefined unless both are numbers, or both are text that spells none. */
export function order(left: Json | undefined, right: Json | undefined): number | undefined {
  const a = asNumber(left);
  const b = asNumber(right);
  if (a !== undefined && b !== undefined) return compareNumbers(a, b);
  if (a !== undefined || b !== undefined || typeof left !== "string" || typeof right !== "string") return undefined;
  return left < right ? -1 : left > right ? 1 : 0;
}

export const ORDERINGS = {
  "<": (sign: number): boolean => sign < 0,
  "<=": (sign: number): boolean => sign <= 0,
  ">": (sign: number): boolean => sign > 0,
  ">=": (sign: number): boolean => sign >= 0,
} as const;

export type Ordering = keyof typeof ORDERINGS;
