// A parameter or a response header, as either version describes it.
import { parseJson } from "../lang/json.js";
import { childPath } from "../lang/path/print.js";
import { say } from "../lang/sentence.js";
import { isList, isObject, type Json } from "../lang/value.js";
import type { Place } from "../source/place.js";
import { child, entriesOf, stringOf, type Tree } from "../source/tree.js";
import type { ApiDocument, Violation } from "./document.js";
import { isJsonType, listedContent } from "./media.js";
import { flagOf, keyPlace } from "./rule.js";
import { type Pairs, valueIn, valuesAmong, type Writing } from "./styles.js";
import { Shape } from "./typed-text.js";

/** In Swagger 2.0 the rest of a parameter is its schema. */
const NOT_OF_THE_SCHEMA = new Set(["name", "in", "required", "description", "collectionFormat", "allowEmptyValue"]);

export class Parameter {
  readonly isRequired: boolean;
  readonly requiredAt: Place;
  readonly schema: Tree | undefined;
  readonly holdsJson: boolean;
  private known: { readonly shape: Shape; readonly writing: Writing } | undefined;

  constructor(
    readonly name: string,
    readonly location: string,
    readonly tree: Tree,
    private readonly document: ApiDocument,
    private readonly side: "request" | "response",
  ) {
    this.isRequired = flagOf(tree, "required") ?? false;
    this.requiredAt = keyPlace(tree, "required");
    const [media] = listedContent(tree, document).media;
    this.holdsJson = media !== undefined && isJsonType(media.type);
    this.schema = media ? media.schema : (child(tree, "schema") ?? swaggerSchema(tree, document));
  }

  /** Left until the parameter is met, so that a fault in the schema of an absent one stops nothing. */
  private get reading(): { readonly shape: Shape; readonly writing: Writing } {
    if (this.known) return this.known;
    const { name, location, tree, document, schema } = this;
    const shape = new Shape(schema && !this.holdsJson ? [schema] : [], document);
    const usual = document.version === "2.0" ? "csv" : location === "path" || location === "header" ? "simple" : "form";
    const style = stringOf(child(tree, "style") ?? child(tree, "collectionFormat")) ?? usual;
    const explode = flagOf(tree, "explode") ?? (style === "form" || style === "multi");
    this.known = { shape, writing: { name, style, explode, kind: shape.kind, propertyNames: shape.propertyNames } };
    return this.known;
  }

  get writing(): Writing {
    return this.reading.writing;
  }

  /** Its value in a path or a header. */
  valuesIn(text: string | undefined): Json[] {
    return text === undefined ? [] : [valueIn(text, this.reading.writing, this.location === "header")];
  }

  valuesAmong(pairs: Pairs): Json[] {
    const isAllowed = ([name, text]: Pairs[number]): boolean => name === this.name && text === "";
    if (flagOf(this.tree, "allowEmptyValue") && pairs.some(isAllowed)) return [null];
    const mayBeThere = pairs.some(([name]) => name === this.name || name.startsWith(`${this.name}[`));
    return mayBeThere || (pairs.length > 0 && this.isSpread) ? valuesAmong(pairs, this.reading.writing) : [];
  }

  /** An object may be written as its properties, without its own name. */
  private get isSpread(): boolean {
    try {
      return this.reading.writing.kind === "object";
    } catch (error) {
      if (this.isRequired) throw error;
      return false;
    }
  }

  /** `value` is one that was found above, where null stands for an empty one that is allowed. */
  violations(value: Json, at: string = childPath("", this.name)): Violation[] {
    const { schema, document, side } = this;
    if (!schema || value === null) return [];
    const check = document.checkerFor(schema, side);
    if (this.holdsJson) {
      const json = parseJson(String(value));
      return json === undefined ? [{ message: say`${at} should be JSON, but is not.`, rule: schema }] : check(json, at);
    }
    const { shape } = this.reading;
    const found = check(shape.read(withLists(value, shape)), at);
    // With no type, `minimum` speaks of the number and `pattern` of the text.
    if (shape.isUntyped) return found.length > 0 ? found : check(value, at);
    // Where a schema has room for both, 12 may have been meant as text, and a list of one as its item.
    const others = [
      value,
      ...(isList(value) && value.length === 1 ? value.flatMap((one) => [one, shape.read(one)]) : []),
    ];
    return found.length > 0 && others.some((other) => check(other, at).length === 0) ? [] : found;
  }
}

/** A property that is a list looks like any other if it has one item. */
function withLists(value: Json, shape: Shape): Json {
  if (!isObject(value)) return value;
  const listed = (name: string, item: Json): Json =>
    typeof item === "string" && shape.property(name).kind === "array" ? [item] : item;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, listed(name, item)]));
}

function swaggerSchema(tree: Tree, { version }: ApiDocument): Tree | undefined {
  if (version !== "2.0" || tree.kind !== "map" || stringOf(child(tree, "type")) === "file") return undefined;
  return { ...tree, entries: new Map(entriesOf(tree).filter(([key]) => !NOT_OF_THE_SCHEMA.has(key))) };
}
