// The media types that a body may have, each with its schema.
import type { Place } from "../source/place.js";
import { child, entriesOf, itemsOf, stringOf, type Tree } from "../source/tree.js";
import type { ApiDocument } from "./document.js";
import type { Operation } from "./operations.js";
import { keyPlace } from "./rule.js";

export interface Media {
  /** As `essenceOf` gives it. */
  readonly type: string;
  readonly place: Place;
  readonly schema: Tree | undefined;
  readonly schemaKey: Place;
}

export interface Content {
  readonly place: Place;
  readonly media: readonly Media[];
}

/** A media type in lower case, without its parameters. */
export function essenceOf(type: string): string {
  return type
    .replace(/[;,].*/s, "")
    .trim()
    .toLowerCase();
}

export function isJsonType(essence: string): boolean {
  return /[/+]json$/.test(essence);
}

/** The exact type, or else the narrowest range that has it. */
export function mediaFor({ media }: Content, essence: string): Media | undefined {
  const named = (wanted: string): Media | undefined => media.find(({ type }) => type === wanted);
  return (
    named(essence) ?? named(essence.replace(/\/.*\+/, "/*+")) ?? named(essence.replace(/\/.*/, "/*")) ?? named("*/*")
  );
}

/** The `content` of a response, a request body or a parameter of OpenAPI 3. */
export function listedContent(owner: Tree, document: ApiDocument): Content {
  const media = entriesOf(child(owner, "content")).map(([type, { key, value }]) => ({
    type: essenceOf(type),
    place: key,
    schemaKey: keyPlace(value, "schema"),
    schema: child(value, "schema") ?? (child(value, "$ref") && child(document.resolve(value), "schema")),
  }));
  return { place: keyPlace(owner, "content"), media };
}

/** Swagger 2.0 has one schema, and lists the types with the operation or the document. With no list, any will do. */
export function swaggerContent(owner: Tree, list: "produces" | "consumes", { tree, document }: Operation): Content {
  const schema = child(owner, "schema");
  if (!schema) return { place: owner, media: [] };
  const lister = child(tree, list) ? tree : document.root;
  const stated = itemsOf(child(lister, list)).flatMap((type) => stringOf(type) ?? []);
  const place = keyPlace(owner, "schema");
  const types = stated.length ? stated.map(essenceOf) : ["application/json", "*/*"];
  return {
    place: stated.length ? keyPlace(lister, list) : place,
    media: types.map((type) => ({ type, place, schema, schemaKey: place })),
  };
}

/** The schema of a download says nothing of what is in the file, which may well be JSON. */
export function isFileSchema(schema: Tree | undefined, document: ApiDocument): boolean {
  const tree = schema && document.resolve(schema);
  return stringOf(child(tree, "type")) === "file" || stringOf(child(tree, "format")) === "binary";
}
