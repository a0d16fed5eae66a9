import type { Ajv, ErrorObject, ValidateFunction } from "ajv";
import { LangError, messageOf } from "../error.js";
import { jsonFrom, toJson, withDoubles } from "../json.js";
import { loadPackage } from "../packages.js";
import { childPath } from "../path/print.js";
import { compileRegex, limitingTime } from "../regex.js";
import { quote, say } from "../sentence.js";
import { describe, isList, isObject, type Json, own } from "../value.js";
import { nearest } from "../wording.js";
import type { Mismatch } from "./mismatch.js";

export type SchemaCheck = (value: Json) => Mismatch[];

/** Gives the schema that a `$ref` names, by its path relative to the first schema. */
export type ReadReference = (path: string) => Json;

const DRAFTS = {
  "2020-12": (): typeof Ajv => loadPackage("ajv/dist/2020.js").Ajv2020,
  "2019-09": (): typeof Ajv => loadPackage("ajv/dist/2019.js").Ajv2019,
  "draft-07": (): typeof Ajv => loadPackage("ajv").Ajv,
};

export function compileSchema(schema: Json, readReference: ReadReference): SchemaCheck {
  const validate = compileInItsDraft(schema, readReference);
  const hasRegex = /"pattern(?:Properties)?"/.test(toJson(schema));
  return (value) => {
    const run = (): boolean => validate(withDoubles(value));
    const valid = hasRegex ? limitingTime("A pattern of the schema", run) : run();
    return valid ? [] : (validate.errors ?? []).map((error) => mismatchOf(error, value));
  };
}

function compileInItsDraft(schema: Json, readReference: ReadReference): ValidateFunction {
  const stated = own(schema, "$schema");
  const drafts = Object.entries(DRAFTS).filter(([name]) => stated === undefined || String(stated).includes(name));
  let firstError: unknown = new LangError(
    `The schema's draft is ${describe(stated)}.`,
    "Use draft-07, 2019-09 or 2020-12.",
  );
  // A schema that names no draft is read in the newest one that it is valid in.
  for (const [index, [, load]] of drafts.entries()) {
    try {
      return compileWith(load(), schema, readReference);
    } catch (error) {
      if (index === 0) firstError = error;
      if (!messageOf(error).startsWith("schema is invalid")) break;
    }
  }
  if (firstError instanceof LangError || (firstError instanceof Error && "problems" in firstError)) throw firstError;
  throw new LangError(`This is not a JSON Schema: ${messageOf(firstError).replace("schema is invalid: data", "")}.`);
}

function compileWith(Draft: typeof Ajv, schema: Json, readReference: ReadReference): ValidateFunction {
  const warnings: string[] = [];
  const note = (message: unknown): void => void warnings.push(String(message));
  const regExp = Object.assign((source: string) => compileRegex(source), { code: "compileRegex" });
  const logger = { log: note, warn: note, error: note };
  const ajv = new Draft({
    allErrors: true,
    ownProperties: true,
    strict: false,
    strictSchema: "log",
    logger,
    code: { regExp },
  });
  loadPackage("ajv-formats").default(ajv);
  const root = forAjv(schema);
  for (const added = new Set<string>(); ; ) {
    try {
      const validate = ajv.compile(root);
      refuseMisspellings(warnings, [...Object.keys(ajv.RULES.keywords)], Object.keys(ajv.formats));
      return validate;
    } catch (error) {
      const missing = error instanceof Error && "missingSchema" in error ? String(error.missingSchema) : "";
      if (!missing || added.has(missing) || /^\w+:\/\//.test(missing)) throw error;
      added.add(missing);
      ajv.addSchema(forAjv(readReference(missing)), missing);
    }
  }
}

function forAjv(schema: Json): boolean | Record<string, unknown> {
  const rounded = withDoubles(schema);
  if (typeof rounded === "boolean") return rounded;
  if (!isObject(rounded)) throw new LangError(`A JSON Schema is an object, and this is ${describe(schema)}.`);
  // The draft is already chosen, and an asynchronous validator's promise would count as a pass.
  const { $schema: _draft, $async: _async, ...rest } = rounded;
  return rest;
}

/** JSON Schema ignores what it does not know, so a misspelt keyword would let everything pass. */
function refuseMisspellings(warnings: readonly string[], keywords: string[], formats: string[]): void {
  for (const warning of warnings) {
    const [, kind, word = ""] = /unknown (keyword|format):? "([^"]*)"/.exec(warning) ?? [];
    const near = kind && word !== "example" && nearest(word, kind === "keyword" ? keywords : formats);
    if (near) throw new LangError(`The schema has the unknown ${kind} "${word}".`, `Did you mean "${near}"?`);
  }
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
