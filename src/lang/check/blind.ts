// A search of a list that could never have found anything must not pass for a search that found nothing.
import { equal } from "../compare.js";
import { isList, isObject, type Json, own } from "../value.js";
import { slipOf } from "../wording.js";

const kindOf = (value: Json): string => (isList(value) ? "lists" : isObject(value) ? "objects" : "plain values");

/** Says so if no item has one of the sought keys, while some item has nearly that name. */
export function whyNoSuchKey(items: readonly Json[], sought: readonly string[]): string | undefined {
  const keys = new Set(items.flatMap((item) => (isObject(item) ? Object.keys(item) : [])));
  const others = [...keys].filter((key) => !sought.includes(key));
  for (const key of sought) {
    const near = keys.has(key) ? undefined : slipOf(key, others);
    if (near !== undefined) return `No item has the key "${key}". Did you mean "${near}"?`;
  }
  return undefined;
}

/** Says so if the items are of another kind than the sought value. Null may stand in any list. */
export function whyNoSuchKind(items: readonly Json[], sought: Json): string | undefined {
  const present = items.filter((item) => item !== null);
  const [first] = present;
  if (sought === null || first === undefined || present.some((item) => kindOf(item) === kindOf(sought)))
    return undefined;
  const advice = isList(first)
    ? "To look inside them, end the path in [*]."
    : isObject(first)
      ? "To look at one key of each, add it to the path, as in [*].name."
      : "";
  return `Its items are ${kindOf(first)}. ${advice}`.trim();
}

/** Why no item of a list that lacks a value could ever have been equal to it. */
export function whyNeverAmong(items: readonly Json[], sought: Json): string | undefined {
  const kind = whyNoSuchKind(items, sought);
  if (kind || !isObject(sought)) return kind;
  const keys = Object.keys(sought);
  const isLarger = (item: Json): boolean => keys.every((key) => equal(own(item, key), sought[key], true));
  if (keys.length === 0 || !items.some(isLarger)) return whyNoSuchKey(items, keys);
  return "One item has these keys and more, and only a whole item is compared. Use a filter, or $includes in an expect.";
}
