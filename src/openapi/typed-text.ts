// Headers and parameters are text. Their schemas say what that text stands for.
import { numberFrom } from "../lang/number.js";
import { isList, isObject, type Json, typeOf } from "../lang/value.js";
import { child, entriesOf, itemsOf, plainValue, stringOf, type Tree } from "../source/tree.js";
import type { ApiDocument } from "./document.js";

/** What a schema and its branches say of the kind of its value. Each part is worked out when first asked for. */
export class Shape {
  private readonly branches = new Set<Tree>();
  private readonly types = new Set<string>();

  constructor(
    schemas: readonly Tree[],
    private readonly document: ApiDocument,
  ) {
    for (const schema of schemas) this.branches.add(schema);
    // The set grows as branches are found, and takes each once.
    for (const branch of this.branches) {
      this.branches.add(document.resolve(branch));
      for (const key of ["allOf", "anyOf", "oneOf"])
        for (const inner of itemsOf(child(branch, key))) this.branches.add(inner);
    }
    for (const type of this.under("type").flatMap(itemsOf)) this.types.add(stringOf(type) ?? "null");
    for (const value of [...this.under("enum").flatMap(itemsOf), ...this.under("const")])
      this.types.add(typeOf(plainValue(value)));
    if (this.under("items").length) this.types.add("array");
    if (this.under("properties").length) this.types.add("object");
  }

  private under(key: string): Tree[] {
    return [...this.branches].flatMap((branch) => child(branch, key) ?? []);
  }

  get kind(): "array" | "object" | "scalar" {
    return this.types.has("array") ? "array" : this.types.has("object") ? "object" : "scalar";
  }

  get isUntyped(): boolean {
    return this.types.size === 0;
  }

  get propertyNames(): string[] {
    return this.under("properties").flatMap((properties) => entriesOf(properties).map(([name]) => name));
  }

  /** A number or a boolean wherever the text spells one and the schema has room for it. */
  read(value: Json): Json {
    if (isList(value)) {
      const [rest, firsts] = [new Shape(this.under("items"), this.document), this.under("prefixItems")];
      return value.map((item, index) => {
        const own = firsts.flatMap((list) => itemsOf(list)[index] ?? []);
        return (own.length ? new Shape(own, this.document) : rest).read(item);
      });
    }
    if (isObject(value))
      return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, this.property(name).read(item)]));
    if (typeof value !== "string") return value;
    const admits = (type: string): boolean => this.types.size === 0 || this.types.has(type);
    if (admits("boolean") && (value === "true" || value === "false")) return value === "true";
    const isNumber = (admits("number") || admits("integer")) && /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i.test(value);
    return isNumber ? numberFrom(value.replace(/^(-?)0+(?=\d)/, "$1")) : value;
  }

  property(name: string): Shape {
    const own = this.under("properties").flatMap((properties) => child(properties, name) ?? []);
    return new Shape(own.length ? own : this.under("additionalProperties"), this.document);
  }
}
