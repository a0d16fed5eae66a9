import type { Key, KeyTable, Shape } from "../keys.js";

export const ANY: Shape = {};
export const TEXT: Shape = { kinds: ["string"] };
/** Text that may be written as a number. */
export const LABEL: Shape = { kinds: ["string", "number"], label: "text" };
export const SCALAR: Shape = { kinds: ["string", "number", "boolean", "null"], label: "text" };
export const BOOLEAN: Shape = { kinds: ["boolean"] };
export const LIST: Shape = { kinds: ["array"] };
export const OBJECT: Shape = { kinds: ["object"] };
export const STATUS: Shape = { kinds: ["number", "string", "array", "object"] };
export const VARIABLES: Shape = { ...OBJECT, computed: "entries" };
export const TEXTS: Shape = { kinds: ["string", "array"], items: TEXT };
export const ACTIONS: Shape = { kinds: ["array"], items: "action", label: "a list of actions" };

// These also take text, since it may be a placeholder.
export const SWITCH: Shape = { kinds: ["boolean", "string"], label: "true or false" };
export const COUNT: Shape = { kinds: ["number", "string"], label: "a whole number" };
export const DURATION: Shape = { kinds: ["number", "string"], label: "a duration such as 500 or 5s" };
export const ENTRIES: Shape = { kinds: ["object", "string"], label: "an object" };

export function key(shape: Shape, about: string): Key {
  return { ...shape, about };
}

export function required(shape: Shape, about?: string): Key {
  return { ...shape, about, required: true };
}

export function objectOf(keys: KeyTable): Shape {
  return { kinds: ["object"], keys };
}

export function wordOf(words: readonly string[]): Shape {
  return { kinds: ["string"], words };
}

export const RETRY_KEYS = {
  retries: key(COUNT, "After a failure, tries again this many more times."),
  retry_for: key(DURATION, "After a failure, tries again until this long has passed."),
  interval: key(DURATION, "The pause between attempts."),
};
