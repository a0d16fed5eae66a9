import type { ErrorObject } from "ajv";
import { jsonFrom, withDoubles } from "../json.js";
import { childPath } from "../path/print.js";
import { limitingTime } from "../regex.js";
import { quote, say } from "../sentence.js";
import { isList, isObject, type Json, own } from "../value.js";
import { compileInItsDraft, type SchemaHome } from "./json-schema/compile.js";
import type { Mismatch } from "./mismatch.js";

export type SchemaCheck = (value: Json) => Mismatch[];

export function compileSchema(document: Json, home: SchemaHome): SchemaCheck {
  const { validate, hasRegex } = compileInItsDraft(document, home);
  return (value) => {
    const run = (): boolean => validate(withDoubles(value));
    const valid = hasRegex ? limitingTime("A pattern of the schema", run) : run();
    return valid ? [] : (validate.errors ?? []).map((error) => mismatchOf(error, value));
  };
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
