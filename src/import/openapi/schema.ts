// All that a document says of one value, read as one schema.
import { isNumeric } from "../../lang/number.js";
import type { Json } from "../../lang/value.js";
import type { ApiDocument } from "../../openapi/document.js";
import { ifSound } from "../../openapi/schema/write-only.js";
import { type Problem, Problems } from "../../source/problem.js";
import { child, entriesOf, itemsOf, plainValue, spellingOf, stringOf, type Tree } from "../../source/tree.js";

const SIGNS_OF_TYPES = [
  ["object", ["properties", "required", "additionalProperties", "minProperties"]],
  ["array", ["items", "prefixItems", "minItems"]],
  ["number", ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"]],
  ["string", ["format", "pattern", "minLength", "maxLength", "contentMediaType"]],
] as const;

export class Schema {
  readonly parts: readonly Tree[];

  /** All of `trees` hold. Throws a ProblemError if a `$ref` leads nowhere. */
  constructor(
    readonly trees: readonly Tree[],
    readonly document: ApiDocument,
  ) {
    this.parts = [...new Set(trees.flatMap((tree) => [...document.lineageOf(tree)]))];
  }

  of(trees: readonly Tree[]): Schema {
    return new Schema(trees, this.document);
  }

  all(keyword: string): Tree[] {
    return this.parts.flatMap((part) => child(part, keyword) ?? []);
  }

  text(keyword: string): string | undefined {
    return stringOf(this.all(keyword)[0]);
  }

  numbers(keyword: string): number[] {
    return this.all(keyword)
      .map(plainValue)
      .flatMap((value) => (isNumeric(value) ? Number(String(value)) : []));
  }

  /** Those that every part allows, with null last. Where none is stated, the one that the keywords imply. */
  get types(): string[] {
    const lists = this.all("type").map((type) => itemsOf(type).map((one) => String(plainValue(one))));
    const allows = (list: string[], type: string): boolean =>
      list.includes(type) || (type === "integer" && list.includes("number"));
    const stated = [...new Set(lists.flat())].filter((type) => lists.every((list) => allows(list, type)));
    if (stated.length > 0) return stated.sort((a, b) => Number(a === "null") - Number(b === "null"));
    return SIGNS_OF_TYPES.filter(([, signs]) => signs.some((sign) => this.all(sign).length > 0)).map(([type]) => type);
  }

  get required(): string[] {
    const lists = this.all("required").filter(({ kind }) => kind === "list");
    return lists.flatMap(itemsOf).flatMap((name) => spellingOf(name) ?? []);
  }

  get properties(): Map<string, Tree[]> {
    const named = new Map<string, Tree[]>();
    for (const written of this.all("properties"))
      for (const [name, { value }] of entriesOf(this.document.resolve(written)))
        named.set(name, [...(named.get(name) ?? []), value]);
    return named;
  }

  get unions(): Tree[] {
    return [...this.all("oneOf"), ...this.all("anyOf")];
  }

  /** With every alternative, for finding out what a value may hold. No value need meet the result. */
  get widened(): Schema {
    const trees = new Set(this.trees);
    for (const tree of trees)
      for (const branch of ifSound(() => this.of([tree]).unions).flatMap(itemsOf)) trees.add(branch);
    return this.soundOf([...trees]);
  }

  /** Without those of `trees` that are broken. */
  soundOf(trees: readonly Tree[]): Schema {
    return this.of(trees.filter((tree) => ifSound(() => [this.of([tree]).properties]).length > 0));
  }

  get examples(): Json[] {
    const listed = this.all("examples").filter(({ kind }) => kind === "list");
    return [...this.all("example"), ...listed.flatMap(itemsOf), ...this.all("x-example")].map(plainValue);
  }

  /** The values that the document itself names, the best first. */
  get stated(): Json[] {
    const others = [...this.all("default"), ...this.all("const"), ...this.all("enum").flatMap(itemsOf)];
    return [...this.examples, ...others.map(plainValue)].filter((value) => value !== null);
  }

  get isFile(): boolean {
    const isEncoded = this.all("contentEncoding").length > 0;
    const isBytes = !isEncoded && !/^(?:$|text\/)|[/+]json$/.test(this.text("contentMediaType") ?? "");
    return this.text("format") === "binary" || this.text("type") === "file" || isBytes;
  }

  has(flag: "readOnly" | "writeOnly"): boolean {
    return this.trees.some((tree) => this.document.hasFlag(tree, flag));
  }

  /** Why the checker cannot use it. */
  get faults(): readonly Problem[] {
    const problems = new Problems();
    for (const tree of this.trees) problems.attempt(tree, () => this.document.checkerFor(tree, "request"));
    return problems.errors;
  }

  /** A schema that the checker cannot use accepts anything. */
  accepts(value: Json): boolean {
    return this.trees.every((tree) => ifSound(() => this.document.checkerFor(tree, "request")(value)).length === 0);
  }
}
