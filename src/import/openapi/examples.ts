// A document's examples, made fit to send.
import { isList, isObject, type Json } from "../../lang/value.js";
import type { ApiDocument } from "../../openapi/document.js";
import { ifSound } from "../../openapi/schema/write-only.js";
import { isSecretName } from "../../secrets/names.js";
import { child, entriesOf, plainValue, type Tree } from "../../source/tree.js";
import type { Value } from "../draft.js";
import { credential } from "../text.js";
import type { Schema } from "./schema.js";

/** Those of a parameter or a media type. One that is only named, by `externalValue`, is not fetched. */
export function examplesOf(owner: Tree | undefined, document: ApiDocument): Json[] {
  const named = entriesOf(child(owner, "examples")).flatMap(([, { value }]) =>
    ifSound(() => [child(document.resolve(value), "value")]),
  );
  return [child(owner, "example"), ...named, child(owner, "x-example")]
    .flatMap((tree) => (tree ? [plainValue(tree)] : []))
    .filter((value) => value !== null);
}

export function withoutReadOnly(value: Json, schema: Schema): Json {
  if (!isList(value) && !isObject(value)) return value;
  const { widened } = schema;
  if (isList(value)) return value.map((item) => withoutReadOnly(item, schema.soundOf(widened.all("items"))));
  const { properties } = widened;
  const entries = Object.entries(value).flatMap(([name, item]) => {
    const inner = schema.soundOf(properties.get(name) ?? []);
    return ifSound(() => [inner.has("readOnly")])[0] ? [] : [[name, withoutReadOnly(item, inner)] as const];
  });
  return Object.fromEntries(entries);
}

/** Marks what the schema calls a password or `writeOnly`. A made-up text in a credential's place is left out. */
export function withCredentials(
  value: Json,
  schema: Schema,
  name: string,
  drawn: ReadonlySet<string>,
  secretKey: string | undefined = isSecretName(name) ? name : undefined,
): Value {
  const { widened } = schema;
  if (isList(value)) {
    const items = schema.soundOf(widened.all("items"));
    return value.map((item) => withCredentials(item, items, name, drawn, secretKey));
  }
  if (isObject(value)) {
    const { properties } = widened;
    const inner = (key: string, item: Json): Value =>
      withCredentials(item, schema.soundOf(properties.get(key) ?? []), key, drawn, isSecretName(key) ? key : secretKey);
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(key, item)]));
  }
  if (typeof value !== "string") return value;
  if (drawn.has(value)) return secretKey === undefined ? value : credential("", secretKey);
  const isMarked = widened.text("format") === "password" || ifSound(() => [schema.has("writeOnly")])[0];
  const isChoice = widened.all("enum").length > 0;
  return isSecretName(name) || (isMarked && !isChoice) ? credential(value, name || "secret") : value;
}
