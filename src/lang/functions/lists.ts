import { order } from "../compare.js";
import { align, type Decimal, decimalFrom, toNumber } from "../decimal.js";
import { asNumber, isNumeric } from "../number.js";
import { isList, isObject, type Json } from "../value.js";
import { unfit } from "./definition.js";

/** The same text for values that are exactly equal, whatever the order of their keys or the spelling of a number. */
function identityOf(value: Json): string {
  if (isList(value)) return `[${value.map(identityOf)}]`;
  if (isObject(value)) {
    const entries = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}:${identityOf(item)}`);
    return `{${entries.sort()}}`;
  }
  if (!isNumeric(value)) return JSON.stringify(value);
  const [, sign, whole, fraction = "", exponent = "0"] =
    /^(-?)(\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(String(asNumber(value))) ?? [];
  const digits = (whole + fraction).replace(/^0+/, "");
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return end ? `${sign}${digits.slice(0, end)}e${Number(exponent) - fraction.length + digits.length - end}` : "0";
}

/** For each item, the index of the first that equals it. */
export function firstPlaces(items: readonly Json[]): number[] {
  const places = new Map<string, number>();
  return items.map((item, index) => {
    const identity = identityOf(item);
    if (!places.has(identity)) places.set(identity, index);
    return places.get(identity) ?? index;
  });
}

export function unique(items: readonly Json[]): Json[] {
  const places = firstPlaces(items);
  return items.filter((_, index) => places[index] === index);
}

type Comparer = (left: Json, right: Json) => number;

/** By number if every item is or spells one, else by text; undefined if the items have no one order. */
export function comparerFor(items: readonly Json[]): Comparer | undefined {
  if (items.every((item) => asNumber(item) !== undefined)) return (left, right) => order(left, right) ?? 0;
  if (items.some((item) => typeof item !== "string")) return undefined;
  return (left, right) => (left === right ? 0 : String(left) < String(right) ? -1 : 1);
}

export function sorted(items: readonly Json[]): Json[] {
  return items.toSorted(comparerFor(items) ?? unfit("a list whose items are not all numbers, nor all text"));
}

export function sum(items: readonly Json[]): Json {
  let total: Decimal = { units: 0n, scale: 0 };
  for (const [index, item] of items.entries()) {
    const number = asNumber(item) ?? unfit(`a list whose item [${index}] is not a number`);
    const [left, right, scale] = align(total, decimalFrom(String(number)));
    total = { units: left + right, scale };
  }
  return toNumber(total);
}

export function join(items: readonly Json[], between: string): string {
  const odd = items.findIndex((item) => item === null || isList(item) || isObject(item));
  return odd < 0 ? items.join(between) : unfit(`a list whose item [${odd}] is not text or a number`);
}
