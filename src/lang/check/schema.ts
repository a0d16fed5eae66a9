import type { ErrorObject, ValidateFunction } from "ajv";
import { jsonFrom, withDoubles } from "../json.js";
import { childPath } from "../path/print.js";
import { limitingTime } from "../regex.js";
import { quote, say } from "../sentence.js";
import { isList, isObject, type Json, own } from "../value.js";
import { compileInItsDraft, type SchemaHome } from "./json-schema/compile.js";
import type { Mismatch } from "./mismatch.js";

/** Of one of many copies of a large body, only the verdict is told, and what they share is judged once. */
export type SchemaCheck = (value: Json, isCopy?: boolean) => Mismatch[];

export function compileSchema(document: Json, home: SchemaHome): SchemaCheck {
  const files = new Map<string, Json | undefined>();
  const read: SchemaHome["read"] = (path, isOptional) => {
    if (!files.has(path)) files.set(path, home.read(path, isOptional));
    return files.get(path);
  };
  const { validate, hasRegex, isDynamic } = compileInItsDraft(document, { ...home, read });
  const inTime = (run: () => boolean): boolean => (hasRegex ? limitingTime("A pattern of the schema", run) : run());
  const doubles = new WeakMap<object, Json>();
  let ofCopies: ValidateFunction | undefined;
  return (value, isCopy) => {
    if (!isCopy || isDynamic)
      return inTime(() => validate(withDoubles(value)))
        ? []
        : (validate.errors ?? []).map((one) => mismatchOf(one, value));
    ofCopies ??= compileInItsDraft(document, { ...home, read, warn: () => {} }, true).validate;
    const meets = ofCopies;
    return inTime(() => meets(sharingDoubles(value, doubles)))
      ? []
      : [{ message: "The body does not meet its schema." }];
  };
}

/** As `withDoubles`, but a list or an object that was met before gives the same one again. */
function sharingDoubles(value: Json, known: WeakMap<object, Json>): Json {
  if (!isList(value) && !isObject(value)) return withDoubles(value);
  const made =
    known.get(value) ??
    (isList(value)
      ? value.map((item) => sharingDoubles(item, known))
      : Object.fromEntries(Object.entries(value).map(([key, item]) => [key, sharingDoubles(item, known)])));
  known.set(value, made);
  return made;
}

function mismatchOf({ instancePath, message, params }: ErrorObject, root: Json): Mismatch {
  let actual: Json | undefined = root;
  let path = "";
  for (const escaped of instancePath.split("/").slice(1)) {
    const key = escaped.replaceAll("~1", "/").replaceAll("~0", "~");
    path = childPath(path, isList(actual) ? Number(key) : key);
    actual = isList(actual) ? actual[Number(key)] : own(actual, key);
  }
  const key = params.additionalProperty ?? params.unevaluatedProperty;
  const allowed = params.allowedValues ?? params.allowedValue;
  const detail =
    key === undefined ? allowed !== undefined && quote(jsonFrom(allowed), path, "json") : JSON.stringify(key);
  const value = quote(actual, path);
  const came = isObject(actual) ? "" : say`, but is ${value}`;
  return {
    message: say`${path || "The body"} ${message ?? ""}${detail ? say` (${detail})` : ""}${came}.`,
    actual: value,
  };
}
