import { isList, isObject } from "../value.js";
import type { Match } from "./match.js";

export function addItem(parent: Match, index: number, found: Match[]): boolean {
  if (!isList(parent.value)) return false;
  const key = index < 0 ? parent.value.length + index : index;
  const value = parent.value[key];
  return value !== undefined && found.push({ value, parent, key }) > 0;
}

export function addChildren(parent: Match, found: Match[]): boolean {
  const entries = isList(parent.value)
    ? parent.value.entries()
    : isObject(parent.value) && Object.entries(parent.value);
  if (!entries) return false;
  for (const [key, value] of entries) found.push({ value, parent, key });
  return true;
}
