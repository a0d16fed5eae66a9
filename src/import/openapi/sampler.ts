// A value for a schema: what the document states, or else the plainest one that the checker accepts.
import { toJson } from "../../lang/json.js";
import { MAX_SAMPLE_DEPTH, MAX_SAMPLE_LENGTH, MAX_SAMPLE_TRIES } from "../../lang/limits.js";
import { isNumeric } from "../../lang/number.js";
import type { Json, JsonObject } from "../../lang/value.js";
import { ifSound } from "../../openapi/schema/write-only.js";
import { isSecretName } from "../../secrets/names.js";
import { child, itemsOf, spellingOf, type Tree } from "../../source/tree.js";
import { neededBeside, tagsIn, tagsOf } from "./demands.js";
import { withoutReadOnly } from "./examples.js";
import { numbersFor, textsFor } from "./scalars.js";
import type { Schema } from "./schema.js";

/** Deeper than this, an object has only what it must. */
const DEEPEST_OPTIONAL = 3;
const FEW = 8;

interface Spot {
  readonly name: string;
  /** The schemas of the values around this one. */
  readonly outer: readonly Schema[];
  /** Which of the values that must differ this is, from 1. */
  readonly n: number;
}

/** Makes one value, within the limits. */
export class Sampler {
  /** The texts that are made up, and so are nobody's credential. */
  readonly drawn = new Set<string>();
  private triesLeft = MAX_SAMPLE_TRIES;

  /** If no value is accepted it gives the first that it tried, or undefined. */
  sample(schema: Schema, name: string): Json | undefined {
    return this.best(schema, { name, outer: [], n: 1 });
  }

  private best(schema: Schema, spot: Spot, isUsed = (_value: Json): boolean => false): Json | undefined {
    const isEndless = spot.outer.some(({ trees }) => trees.some((tree) => schema.trees.includes(tree)));
    if (isEndless || spot.outer.length > MAX_SAMPLE_DEPTH || --this.triesLeft < 0) return undefined;
    let first: Json | undefined;
    for (const value of this.candidates(schema, spot, [])) {
      if (--this.triesLeft < 0) break;
      if (!isUsed(value) && schema.accepts(value)) return value;
      first ??= value;
    }
    return first;
  }

  /** `settled` are the unions from which a branch has been taken. */
  private *candidates(schema: Schema, spot: Spot, settled: readonly Tree[]): Generator<Json> {
    if (--this.triesLeft < 0) return;
    const { types } = schema;
    for (const value of schema.stated) {
      yield withoutReadOnly(value, schema);
      if (isNumeric(value) && types.includes("string")) yield String(value);
    }
    const branches = (trees: readonly Tree[]): Schema[] =>
      trees
        .map((tree) => schema.of([...schema.trees, tree]))
        .map((one) => ({ one, rank: one.types[0] === "null" ? 2 : Number(isMet(one, spot)) }))
        .sort((a, b) => a.rank - b.rank)
        .map(({ one }) => one);
    const union = schema.unions.find((one) => !settled.includes(one));
    if (union) {
      for (const branch of branches(itemsOf(union))) yield* this.candidates(branch, spot, [...settled, union]);
      return;
    }
    for (const type of types.length > 0 ? types : [spot.outer.length > 0 || spot.name ? "string" : "object"])
      for (const value of this.ofType(type, schema, spot)) {
        if (typeof value === "string") this.drawn.add(value);
        yield value;
      }
    const heirs = tagsOf(schema).flatMap(({ picks }) => [...picks.values()]);
    const further = [...schema.all("then"), ...schema.all("else"), ...heirs].filter((one) => !settled.includes(one));
    for (const branch of branches(further)) yield* this.candidates(branch, spot, [...settled, ...further]);
    if (schema.all("nullable").length > 0) yield null;
  }

  private ofType(type: string, schema: Schema, spot: Spot): Iterable<Json> {
    if (type === "object") return this.objects(schema, spot);
    if (type === "array") return this.lists(schema, spot);
    if (type === "integer" || type === "number") return numbersFor(schema, type === "integer", spot.n);
    if (type === "boolean") return [true, false];
    return type === "null" ? [null] : textsFor(schema, spot.name, spot.n);
  }

  private *lists(schema: Schema, spot: Spot): Generator<Json> {
    const listed = [...schema.all("prefixItems"), ...schema.all("items")].find(({ kind }) => kind === "list");
    const leading = itemsOf(listed).map((tree) => schema.of([tree]));
    const ofItems = schema.all("items").filter(({ kind }) => kind === "map");
    const rest = schema.of([...ofItems, ...schema.all("contains")]);
    const inside = { ...spot, outer: [...spot.outer, schema] };
    const least = Math.max(0, ...schema.numbers("minItems"), ...schema.numbers("minContains"));
    if (least > MAX_SAMPLE_LENGTH) return;
    if (least === 0 && isMet(rest, inside)) yield [];
    const isUnique = schema.all("uniqueItems").some((flag) => spellingOf(flag) === "true");
    const [items, used]: [Json[], Set<string>] = [[], new Set()];
    for (let index = 0; index < Math.max(1, least, leading.length); index++) {
      const n = isUnique ? spot.n + index : spot.n;
      const item = this.best(leading[index] ?? rest, { ...inside, n }, (value) => used.has(toJson(value)));
      if (item === undefined) break;
      if (isUnique) used.add(toJson(item));
      items.push(item);
    }
    yield items;
    yield items.slice(0, least);
  }

  /** First with the required properties and those that have examples, or with a few if none is required. */
  private *objects(schema: Schema, spot: Spot): Generator<Json> {
    const { properties } = schema;
    const outer = [...spot.outer, schema];
    const others = schema.all("additionalProperties").filter(({ kind }) => kind === "map");
    const schemaOf = (name: string): Schema => schema.of(properties.get(name) ?? others);
    const isWritable = (name: string): boolean => !schemaOf(name).has("readOnly");
    const tags = tagsIn(schema);
    const required = [...new Set([...schema.required, ...Object.keys(tags)])].filter(isWritable);
    const optional = [...properties.keys()].filter(
      (name) =>
        ifSound(() => [!required.includes(name) && isWritable(name) && !isMet(schemaOf(name), { ...spot, outer })])[0],
    );
    const values = new Map<string, Json | undefined>(Object.entries(tags));
    const valueFor = (name: string): Json | undefined => {
      if (!values.has(name)) values.set(name, this.best(schemaOf(name), { name, outer, n: spot.n }));
      return values.get(name);
    };
    const isUsable = (name: string): boolean =>
      ifSound(() => [valueFor(name)]).some((value) => value !== undefined && schemaOf(name).accepts(value));
    const objectOf = (extra: readonly string[]): JsonObject => {
      const names = new Set([...required, ...extra.filter(isUsable)]);
      for (const name of names) for (const needed of neededBeside(name, schema)) names.add(needed);
      const inOrder = [...new Set([...properties.keys(), ...names])].filter((name) => names.has(name));
      return Object.fromEntries(inOrder.map((name) => [name, valueFor(name) ?? null]));
    };
    if (required.some((name) => valueFor(name) === undefined)) return;
    const instead = required.length === 0 ? fewOf(optional, schemaOf) : [];
    const isShown = (name: string): boolean => {
      const { widened } = schemaOf(name);
      const hasDefault = widened.all("default").some((value) => spellingOf(value) !== undefined);
      return widened.examples.length > 0 || hasDefault || instead.includes(name);
    };
    if (spot.outer.length <= DEEPEST_OPTIONAL) yield objectOf(optional.filter(isShown));
    yield objectOf([]);
    const missing = Math.min(Math.max(0, ...schema.numbers("minProperties")) - required.length, MAX_SAMPLE_LENGTH);
    const madeUp = Array.from({ length: missing }, (_, index) => `key${index + 1}`);
    if (missing > 0) yield objectOf([...optional, ...madeUp].slice(0, missing));
    // One more property may tell this branch of a oneOf from the others.
    for (const name of optional) yield objectOf([name]);
  }
}

/** A small object is shown whole, and a large one by its first plain values. */
function fewOf(names: readonly string[], schemaOf: (name: string) => Schema): string[] {
  const open = names.filter((name) => !isSecretName(name));
  if (open.length <= FEW) return open;
  return open.filter((name) => !/object|array/.test(schemaOf(name).widened.types[0] ?? "")).slice(0, FEW);
}

/** Whether the value would be of a kind that it is already inside. */
function isMet(schema: Schema, { outer }: Spot): boolean {
  const owners = schema.parts.filter((part) => child(part, "properties"));
  return owners.length > 0 && outer.some(({ parts }) => owners.every((owner) => parts.includes(owner)));
}
