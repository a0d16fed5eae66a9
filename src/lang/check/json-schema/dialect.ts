// Rewrites what draft-04 and OpenAPI 3.0 say in their own way as the later drafts say it.
import { isList, isObject, type Json, type JsonObject } from "../../value.js";

/** Keys whose values are data, and keys whose values hold schemas under names that the author chose. */
const DATA = new Set(["const", "enum", "default", "example", "examples"]);
const NAMED = new Set([
  ...["properties", "patternProperties", "dependentSchemas", "dependencies", "dependentRequired"],
  ...["$defs", "definitions", "schemas", "responses", "parameters", "headers"],
]);
const COMBINING = ["$ref", "allOf", "anyOf", "oneOf"];

/** `visit` sees every object that may be a schema. */
export function modernised(schema: Json, visit: (schema: JsonObject) => void): Json {
  if (isList(schema)) return schema.map((item) => modernised(item, visit));
  if (!isObject(schema)) return schema;
  const inner = (key: string, value: Json): Json => {
    if (DATA.has(key)) return value;
    if (!NAMED.has(key) || !isObject(value)) return modernised(value, visit);
    return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, modernised(item, visit)]));
  };
  const keys = new Map(Object.entries(schema).map(([key, value]) => [key, inner(key, value)]));
  moveBound(keys, "minimum", "exclusiveMinimum");
  moveBound(keys, "maximum", "exclusiveMaximum");
  allowNull(keys);
  const result = Object.fromEntries(keys);
  visit(result);
  return result;
}

function moveBound(keys: Map<string, Json>, inclusive: string, exclusive: string): void {
  const [bound, isExclusive] = [keys.get(inclusive), keys.get(exclusive)];
  if (isExclusive === false) keys.delete(exclusive);
  if (isExclusive !== true || bound === undefined) return;
  keys.set(exclusive, bound);
  keys.delete(inclusive);
}

/** The validator knows `nullable: true` beside a `type`, and refuses it elsewhere. */
function allowNull(keys: Map<string, Json>): void {
  const nullable = keys.get("nullable");
  if (typeof nullable !== "boolean") return;
  if (!nullable || !keys.has("type")) keys.delete("nullable");
  const combining = [...keys].filter(([key]) => COMBINING.includes(key));
  if (!nullable || combining.length === 0 || keys.has("if")) return;
  for (const [key] of combining) keys.delete(key);
  keys.set("if", { type: "null" }).set("else", Object.fromEntries(combining));
}
