import { LangError } from "../../error.js";
import { isList, isObject, type Json, own } from "../../value.js";
import { listed, suggest } from "../../wording.js";

export function isApiDescription(document: Json): boolean {
  const isVersion = (key: string): boolean => /^(?:string|number)$/.test(typeof own(document, key));
  return isVersion("openapi") || isVersion("swagger");
}

const escaped = (key: string): string => key.replaceAll("~", "~0").replaceAll("/", "~1");
const keysOf = (value: Json | undefined): string[] => (isObject(value) ? Object.keys(value) : []);

function decoded(step: string): string {
  try {
    return decodeURIComponent(step);
  } catch {
    return step;
  }
}

/** The schema that a JSON Pointer names in the file at `path`, and the pointer as a URI writes it. */
export function schemaAt(document: Json, pointer: string, path: string): { schema: Json; fragment: string } {
  const steps = pointer.split("/").slice(1).map(decoded);
  let schema = document;
  for (const step of steps) {
    const key = step.replaceAll("~1", "/").replaceAll("~0", "~");
    const next = isList(schema) ? schema[Number(key)] : own(schema, key);
    if (next === undefined) {
      const names = keysOf(schema).map(escaped);
      const hint = names.length > 0 ? suggest(step, names) : undefined;
      throw new LangError(`${path} has nothing at #${pointer}: there is no "${step}".`, hint);
    }
    schema = next;
  }
  const isSchema = /\/(?:schemas|definitions|\$defs)\/[^/]|\/schema(?:\/|$)|^\/x-/.test(pointer);
  if (isApiDescription(document) && !isSchema && !(pointer === "" && own(document, "$ref")))
    throw notASchema(document, pointer, path);
  return { schema, fragment: steps.map((step) => `/${encodeURIComponent(step)}`).join("") };
}

const COLLECTIONS = ["$defs", "definitions", "schemas", "properties", "patternProperties"];
const LABELS = ["$schema", "$id", "id", "$comment", "title", "description"];

/** Refuses to check a body against what only holds schemas by name, since every body would pass. */
export function refuseCollection(document: Json, pointer: string, path: string): void {
  const { schema } = schemaAt(document, pointer, path);
  // A property may itself be called "properties".
  const isCollection = pointer
    .split("/")
    .reduce((isInOne, step) => !isInOne && COLLECTIONS.includes(decoded(step)), false);
  const keys = keysOf(schema).filter((key) => !LABELS.includes(key));
  const onlyDefines = keys.every((key) => key === "$defs" || key === "definitions");
  const [inner] = isCollection || !onlyDefines ? [] : keys;
  const held = inner ? own(schema, inner) : isCollection ? schema : undefined;
  const names = keysOf(held);
  if (names.length === 0 || !names.every((name) => isObject(own(held, name)))) return;
  throw new LangError(
    `${path}${pointer && `#${pointer}`} only holds schemas by name, so every body would pass.`,
    `Point at one of them: "${path}#${pointer}${inner ? `/${inner}` : ""}/${escaped(names[0] ?? "")}".`,
  );
}

function notASchema(document: Json, pointer: string, path: string): LangError {
  const isSwagger = own(document, "swagger") !== undefined;
  const home = isSwagger ? "definitions" : "components/schemas";
  const names = keysOf(isSwagger ? own(document, "definitions") : own(own(document, "components"), "schemas"));
  const what = pointer ? `#${pointer} is a part of an` : "is a whole";
  return new LangError(
    `${path}${pointer ? "" : " "}${what} OpenAPI document, not a schema, so every body would pass.`,
    `Point at one schema in it: "${path}#/${home}/${escaped(names[0] ?? "NAME")}".${names.length > 1 ? ` It has: ${listed(names, 20)}.` : ""}`,
  );
}
