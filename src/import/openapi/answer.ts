// What an operation answers when it works, and where in that answer a new id stands.
import { childPath } from "../../lang/path/print.js";
import { isList, isObject, type Json } from "../../lang/value.js";
import { essenceOf, isJsonType } from "../../openapi/media.js";
import type { Operation } from "../../openapi/operations.js";
import { decoded } from "../../openapi/path-template.js";
import { ifSound } from "../../openapi/schema/write-only.js";
import { child, entriesOf, plainValue, stringOf, type Tree } from "../../source/tree.js";
import { examplesOf } from "./examples.js";
import { keyOf } from "./names.js";
import { Schema } from "./schema.js";

/** As a field reads it. */
export interface Capture {
  readonly path: string;
  readonly regex?: string;
}

const LAST_OF_LOCATION: Capture = { path: "rt:headers.location", regex: "([^/?#]+)/?(?:[?#].*)?$" };
const WRAPPERS = ["data", "result", "item", "payload"];

/** The first success that is described, or else the first redirect. */
export function successOf({ responses }: Operation): string | undefined {
  const keys = [...responses.keys()];
  return keys.find((key) => key.startsWith("2")) ?? keys.find((key) => /^3(?!04)/.test(key));
}

function responseOf(operation: Operation): Tree | undefined {
  const written = operation.responses.get(successOf(operation) ?? "default")?.value;
  return written && ifSound(() => [operation.document.resolve(written)])[0];
}

export interface Link {
  readonly target: Operation;
  readonly parameter: string;
  readonly capture: Capture;
}

/** The links of the success that pass on a part of it. */
export function linksOf(operation: Operation, operations: readonly Operation[]): Link[] {
  return entriesOf(child(responseOf(operation), "links")).flatMap(([, { value }]) =>
    ifSound(() => {
      const link = operation.document.resolve(value);
      const [id, ref = ""] = [stringOf(child(link, "operationId")), stringOf(child(link, "operationRef"))];
      const [, , path, method] = stepsOf(decoded(ref));
      const target = operations.find((one) =>
        id === undefined
          ? one.path === path && one.method === method?.toUpperCase()
          : stringOf(child(one.tree, "operationId")) === id,
      );
      return entriesOf(child(link, "parameters")).flatMap(([name, { value: expression }]) => {
        const capture = captureOf(stringOf(expression) ?? "");
        const parameter = name.replace(/^(?:path|query|header|cookie)\./, "");
        return target && capture ? [{ target, parameter, capture }] : [];
      });
    }),
  );
}

function stepsOf(pointer: string): string[] {
  return pointer.split("/").map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
}

function captureOf(expression: string): Capture | undefined {
  const [whole, header, pointer = ""] =
    /^\{?\$response\.(?:header\.([\w-]+)|body(#[^{}]*)?)\}?$/.exec(expression) ?? [];
  if (whole === undefined) return undefined;
  if (header) return /^location$/i.test(header) ? LAST_OF_LOCATION : { path: `rt:headers.${header}` };
  const steps = stepsOf(pointer).slice(1);
  return { path: steps.reduce((path, step) => childPath(path, /^\d+$/.test(step) ? Number(step) : step), "") || "*" };
}

/** The schema and the example of a part of the body. */
interface Part {
  readonly path: string;
  readonly schema: Schema;
  readonly example: Json | undefined;
}

/** Where the body has one of these keys: at its top, or inside a wrapper such as `data` or the noun itself. */
export function keyInBody(operation: Operation, keys: readonly string[], noun: string): Capture | undefined {
  let part = bodyOf(operation);
  for (let depth = 0; part && depth < 3; depth++) {
    const { path, schema, example }: Part = firstOf(part);
    const { properties } = schema.widened;
    const names: string[] = [...new Set([...properties.keys(), ...(isObject(example) ? Object.keys(example) : [])])];
    const among = (wanted: readonly string[]): string | undefined =>
      wanted.flatMap((key) => names.filter((name) => keyOf(name) === key))[0];
    const inner = (name: string): Part => ({
      path: childPath(path, name),
      schema: schema.soundOf(properties.get(name) ?? []),
      example: isObject(example) ? example[name] : undefined,
    });
    const found = among(keys);
    if (found !== undefined && inner(found).schema.types[0] !== "object") return { path: childPath(path, found) };
    const wrapper = among([noun, `${noun}s`, ...WRAPPERS]) ?? (names.length === 1 ? names[0] : undefined);
    part = wrapper === undefined ? undefined : inner(wrapper);
  }
  return undefined;
}

/** Some APIs answer with a list of the one thing that they made. */
function firstOf(part: Part): Part {
  const { path, schema, example } = part;
  if (schema.types[0] !== "array" && !isList(example)) return part;
  const items = schema.soundOf(schema.all("items"));
  return { path: childPath(path, 0), schema: items, example: isList(example) ? example[0] : undefined };
}

/** A body that is the id and nothing else. */
export function wholeBody(operation: Operation): Capture | undefined {
  const schema = bodyOf(operation)?.schema;
  return schema?.types[0] === "integer" || schema?.text("format") === "uuid" ? { path: "*" } : undefined;
}

/** For JSON of which the document says nothing more. */
export function idOfAnyObject(operation: Operation): Capture | undefined {
  const { schema, example } = bodyOf(operation) ?? {};
  const isOpen = schema && schema.trees.length > 0 && schema.widened.properties.size === 0 && example === undefined;
  return isOpen && (schema.types[0] ?? "object") === "object" ? { path: "id" } : undefined;
}

export function locationOf(operation: Operation): Capture | undefined {
  const headers = entriesOf(child(responseOf(operation), "headers"));
  return headers.some(([name]) => /^location$/i.test(name)) ? LAST_OF_LOCATION : undefined;
}

function bodyOf(operation: Operation): Part | undefined {
  const { document } = operation;
  const response = responseOf(operation);
  const inJson = (types: Tree | undefined): Tree | undefined =>
    entriesOf(types).find(([type]) => isJsonType(essenceOf(type)) || type === "*/*")?.[1].value;
  const media = document.version === "2.0" ? response : inJson(child(response, "content"));
  const swaggerExample = inJson(child(response, "examples"));
  const schema = new Schema([], document).soundOf([child(media, "schema") ?? []].flat());
  const example = swaggerExample ? plainValue(swaggerExample) : (examplesOf(media, document)[0] ?? schema.examples[0]);
  return media && { path: "", schema, example };
}
