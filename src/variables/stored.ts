import { Pending } from "../lang/template/scope.js";
import type { Json } from "../lang/value.js";

/** Stands, in a dry run, for a value that a response would supply. */
export const PENDING: unique symbol = Symbol("pending");

/** Undefined is a variable that was unset. */
export type Stored = Json | undefined | typeof PENDING;

export function settled(value: Stored): Json | undefined {
  if (value === PENDING) throw new Pending();
  return value;
}
