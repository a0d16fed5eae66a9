import { ExactNumber } from "../lang/number.js";
import type { Scalar } from "../lang/value.js";
import type { Value, ValueObject } from "./draft.js";
import { Template } from "./text.js";

export function isValueList(value: Value | undefined): value is readonly Value[] {
  return Array.isArray(value);
}

export function isValueObject(value: Value | undefined): value is ValueObject {
  const isWrapped = value instanceof Template || value instanceof ExactNumber;
  return typeof value === "object" && value !== null && !Array.isArray(value) && !isWrapped;
}

export function entriesIn(object: ValueObject): [string, Value][] {
  return Object.entries(object).flatMap(([key, value]): [string, Value][] =>
    value === undefined ? [] : [[key, value]],
  );
}

export function mapEntries(object: ValueObject, change: (value: Value, key: string) => Value): ValueObject {
  return Object.fromEntries(entriesIn(object).map(([key, value]) => [key, change(value, key)]));
}

export function leavesOf(value: Value): (Scalar | Template)[] {
  if (isValueList(value)) return value.flatMap(leavesOf);
  return isValueObject(value) ? entriesIn(value).flatMap(([, item]) => leavesOf(item)) : [value];
}

export function hasKey(value: Value, test: (key: string) => boolean): boolean {
  if (isValueList(value)) return value.some((item) => hasKey(item, test));
  return isValueObject(value) && entriesIn(value).some(([key, item]) => test(key) || hasKey(item, test));
}
