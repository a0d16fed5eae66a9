// A need as a pattern, in the matchers of docs/patterns.md.
import type { TypeName } from "../lang/value.js";
import { isMatcherKey } from "../plan/pattern.js";
import type { Need } from "./needs.js";

/** A part of a file that is to be written. A Map keeps the order of keys that look like numbers. */
export type Written = string | Written[] | Entries;
export type Entries = Map<string, Written>;

export const IS_THERE = "$exists";
export const HAS_ITEMS = "$not $empty";
const ANYTHING: Written = entry("$or", [IS_THERE, "$absent"]);

export function entry(key: string, value: Written): Entries {
  return new Map([[key, value]]);
}

/** How a pattern spells a key of a body, so that it is read as no matcher and no placeholder. */
export function escapedKey(key: string): string {
  const plain = (key.includes("%(") ? key.replaceAll("%", "%%") : key).replaceAll("${", () => "$${");
  return isMatcherKey(plain) || /^\\+\$/.test(plain) ? `\\${plain}` : plain;
}

export function typesOf({ shape }: Need): TypeName[] {
  return [...shape.types].filter((type) => type !== "null");
}

export function patternFor(need: Need, isStrict: boolean): Written {
  const choices = typesOf(need).map((type) => {
    if (type === "object") return objectPattern(need, isStrict);
    return type === "array" ? listPattern(need, isStrict) : `$type ${type}`;
  });
  const [first] = choices;
  if (first === undefined) return ANYTHING;
  const pattern = choices.length > 1 ? entry("$or", choices) : first;
  return need.isOptional ? entry("$if", [IS_THERE, pattern]) : pattern;
}

function objectPattern({ keys, shape }: Need, isStrict: boolean): Written {
  const missed = [...keys].filter(([, { isWanted }]) => isWanted);
  if (missed.length === 0) return "$type object";
  const listing = (listed: [string, Need][], strict: boolean): Entries =>
    new Map(listed.map(([key, need]) => [escapedKey(key), patternFor(need, strict)]));
  if (!isStrict) return listing(missed, false);
  if ([...shape.keys].every(([key, { isCompared }]) => keys.has(key) || !isCompared)) return listing([...keys], true);
  // `strict` would refuse the keys that may not be written, and it does not reach into a condition.
  return entry("$if", [listing(missed, false), IS_THERE, "$not $type object"]).set("$type", "object");
}

function listPattern({ items, shape, places }: Need, isStrict: boolean): Written {
  const isList = entry("$type", "array");
  if (places === 0 || !items || typesOf(items).length === 0 || (shape.wasEmpty && items.places === 0))
    return places === 0 || shape.wasEmpty ? "$type array" : isList.set("$not", "$empty");
  const all = entry("$all", patternFor(items, isStrict));
  return shape.wasEmpty ? isList.set("$if", [HAS_ITEMS, all]) : all;
}
