import { ExactNumber, isNumeric, type Numeric } from "./number.js";
import { plural } from "./wording.js";

export type Scalar = null | boolean | Numeric | string;
export type Json = Scalar | readonly Json[] | JsonObject;
export interface JsonObject {
  readonly [key: string]: Json;
}
export type TypeName = "null" | "boolean" | "number" | "string" | "array" | "object";

export function isList(value: Json | undefined): value is readonly Json[] {
  return Array.isArray(value);
}

export function isObject(value: Json | undefined): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof ExactNumber);
}

/** Only a document's own keys count, so `constructor` is a name like any other. */
export function own(value: Json | undefined, key: string): Json | undefined {
  return isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined;
}

export function childrenOf(value: Json): readonly Json[] {
  return isList(value) ? value : isObject(value) ? Object.values(value) : [];
}

/** A copy with every scalar replaced. */
export function mapScalars(value: Json, change: (scalar: Scalar) => Json): Json {
  if (isList(value)) return value.map((item) => mapScalars(item, change));
  if (!isObject(value)) return change(value);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapScalars(item, change)]));
}

export function scalarsOf(value: Json): Scalar[] {
  return isList(value) || isObject(value) ? childrenOf(value).flatMap(scalarsOf) : [value];
}

export function typeOf(value: Json): TypeName {
  if (value === null) return "null";
  if (isNumeric(value)) return "number";
  if (typeof value === "string") return "string";
  if (typeof value === "boolean") return "boolean";
  return isList(value) ? "array" : "object";
}

/** Items of a list, keys of an object, or characters of a text. */
export function lengthOf(value: Json | undefined): number | undefined {
  if (typeof value === "string") return value.length - (value.match(/[\ud800-\udbff][\udc00-\udfff]/g)?.length ?? 0);
  if (isList(value)) return value.length;
  return isObject(value) ? Object.keys(value).length : undefined;
}

/** A value as a message names it. Never shortened here: reports mask secrets first. */
export function describe(value: Json | undefined): string {
  if (value === undefined) return "missing";
  if (isList(value)) return value.length ? `a list of ${plural(value.length, "item")}` : "an empty list";
  if (isObject(value)) return "an object";
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}
