// Rewrites a schema of any version as one that the validator judges rightly, on one side of an exchange.
import { MAX_SCHEMA_PARTS } from "../../lang/limits.js";
import { isNumeric } from "../../lang/number.js";
import type { Json } from "../../lang/value.js";
import type { Place } from "../../source/place.js";
import { problem } from "../../source/problem.js";
import { child, type Entry, itemsOf, type MapTree, type Tree } from "../../source/tree.js";
import type { Side } from "../document.js";
import { demandOf, isTrue, mustBe, namesIn, patternIn, plainKeywords } from "./assertions.js";
import { type Around, type Discriminator, type Family, NOTHING_AROUND } from "./family.js";
import { type References, refOf } from "./references.js";
import type { Rules, Schema } from "./rules.js";

/** Keywords whose one schema is for a part of the value. */
const FOR_PARTS = ["additionalProperties", "unevaluatedProperties", "unevaluatedItems", "contains", "propertyNames"];
const ANNOTATION = /^(?:title|description|summary|examples?|default|deprecated|externalDocs|xml|x-(?!nullable).*)$/;

export class Translator {
  /** Whether any schema so far has a regular expression. */
  hasRegex = false;
  private readonly wholes = new Map<Tree, Schema>();
  private readonly waiting = new Set<Tree>();
  private parts = 0;

  constructor(
    private readonly references: References,
    private readonly family: Family,
    private readonly rules: Rules,
    private readonly side: Side,
  ) {}

  /** Reads all that the schema leads to, so that a fault shows whatever the value is. */
  translate(tree: Tree): Schema {
    try {
      const schema = this.later(tree);
      for (const next of this.waiting) {
        this.parts = 0;
        this.wholes.set(next, this.part(next));
      }
      return schema;
    } catch (error) {
      for (const unfinished of this.waiting) this.wholes.delete(unfinished);
      throw error;
    } finally {
      this.waiting.clear();
    }
  }

  private later(tree: Tree): Schema {
    if (!this.wholes.has(tree)) this.waiting.add(tree);
    return this.rules.holding(() => this.wholes.get(tree) ?? this.rules.failing({ kind: "never", place: tree }));
  }

  /** The schema of a value of its own. Recursion ends here, at a `$ref`. */
  private inner(tree: Tree): Schema {
    const ref = refOf(tree);
    if (!ref) return ["allOf", "oneOf", "anyOf"].some((key) => child(tree, key)) ? this.later(tree) : this.part(tree);
    const isBare =
      tree.kind === "map" && [...tree.entries.keys()].every((key) => key === "$ref" || ANNOTATION.test(key));
    this.refuseRepeated(tree);
    return this.later(isBare ? this.references.follow(ref) : tree);
  }

  private refuseRepeated(tree: Tree): void {
    if (tree.kind !== "map") return;
    for (const [key, entry] of tree.entries) if (!ANNOTATION.test(key)) this.references.files.refuseRepeated(entry.key);
  }

  private part(tree: Tree, outer: Around = NOTHING_AROUND): Schema {
    if (tree.kind === "scalar" && typeof tree.value === "boolean")
      return tree.value ? {} : this.rules.failing({ kind: "never", place: tree });
    if (tree.kind !== "map") throw problem(tree, "This cannot be used as a schema, which is an object.");
    // A branch that inherits from its own union: that one is already being checked.
    if (outer.trail.includes(tree)) return {};
    if (++this.parts > MAX_SCHEMA_PARTS)
      throw problem(tree, `A schema has more than ${MAX_SCHEMA_PARTS} parts for one value, which is the limit.`);
    this.refuseRepeated(tree);

    const around = this.family.around(tree, outer, this.side);
    const ref = refOf(tree);
    const all = ref ? [this.part(this.references.follow(ref), around)] : [];
    const own = this.family.isOnlyRef(tree) ? {} : this.keywords(tree, around, all);
    const schema = this.rules.mark(all.length > 0 ? { ...own, allOf: all } : own, { kind: "keywords", tree });
    return admitsNull(tree) ? { if: { type: "null" }, else: schema } : schema;
  }

  /** Adds to `all` what must hold besides. */
  private keywords(tree: MapTree, around: Around, all: Schema[]): Schema {
    const schema = plainKeywords(tree, around.excused);
    this.hasRegex ||= tree.entries.has("pattern") || tree.entries.has("patternProperties");
    const same = (part: Tree): Schema => this.part(part, around);
    for (const [keyword, { key, value }] of tree.entries) {
      const demand = demandOf(tree, keyword, value);
      if (demand) all.push(this.rules.mark({ meets: demand.test }, { kind: "demand", place: key, demand }));
      else if (keyword === "allOf") all.push(...listIn(value, keyword).map(same));
      else if (keyword === "oneOf" || keyword === "anyOf") all.push(this.union(tree, keyword, { key, value }, around));
      else if (["not", "if", "then", "else"].includes(keyword)) {
        // What a condition requires is no demand on the value, so nothing is excused there.
        const isCondition = keyword === "not" || keyword === "if";
        schema[keyword] = isCondition ? this.part(value, { ...NOTHING_AROUND, trail: around.trail }) : same(value);
      } else if (keyword === "properties")
        schema.properties = this.byName(this.family.byName(value) ?? value, keyword, (entry, name) =>
          this.property(entry.value, around.writeOnly.get(name)),
        );
      else if (keyword === "patternProperties")
        schema[keyword] = this.byName(value, keyword, (entry) => {
          patternIn(entry.key);
          return this.property(entry.value, this.family.flagOf(entry.value, "writeOnly"));
        });
      else if (keyword === "dependentSchemas" || keyword === "dependencies")
        schema[keyword] = this.byName(value, keyword, ({ value: held }, name) =>
          held.kind === "list" ? namesIn(held, name) : same(held),
        );
      else if (keyword === "prefixItems" || (keyword === "items" && value.kind === "list"))
        schema.prefixItems = listIn(value, keyword).map((item) => this.inner(item));
      else if (keyword === (child(tree, "items")?.kind === "list" ? "additionalItems" : "items"))
        schema.items = this.property(value, this.family.flagOf(value, "writeOnly"));
      else if (keyword === "additionalProperties" && value.kind === "map")
        schema[keyword] = this.property(value, this.family.flagOf(value, "writeOnly"));
      else if (FOR_PARTS.includes(keyword))
        schema[keyword] = value.kind === "scalar" && value.value === false ? false : this.inner(value);
      else if (keyword === "$dynamicRef" || keyword === "$recursiveRef")
        throw problem(key, `This schema cannot be used: ${keyword} is not supported.`, "Use $ref.");
      else if (keyword === "$ref" && !refOf(tree)) throw mustBe(value, keyword, "text");
    }
    const isParent = !tree.entries.has("oneOf") && !tree.entries.has("anyOf");
    const heirs = isParent ? this.family.discriminatorOf(tree) : undefined;
    if (heirs && !this.comesFrom([...heirs.picks.values()], around)) all.push(this.picking(heirs, {}, around));
    return schema;
  }

  private byName(tree: Tree, keyword: string, translate: (entry: Entry, name: string) => unknown): Schema {
    if (tree.kind !== "map") throw mustBe(tree, keyword, "an object");
    for (const entry of tree.entries.values()) this.references.files.refuseRepeated(entry.key);
    return Object.fromEntries([...tree.entries].map(([name, entry]) => [name, translate(entry, name)]));
  }

  /** `place` is where it is said to be `writeOnly`, if it is. */
  private property(tree: Tree, place: Place | undefined): Schema {
    if (place && this.side === "response") return this.rules.failing({ kind: "leak", place });
    const schema = this.inner(tree);
    const target = (): Schema => schema;
    return place ? this.rules.mark({ holds: target }, { kind: "holds", target, isSecret: true }) : schema;
  }

  /** Whether the way here led through one of the choices, so that the choice is made. */
  private comesFrom(choices: readonly Tree[], { trail }: Around): boolean {
    const here = trail.at(-1);
    return choices.map((choice) => this.references.resolve(choice)).some((one) => one !== here && trail.includes(one));
  }

  private union(tree: MapTree, keyword: string, { key, value }: Entry, around: Around): Schema {
    const choices = listIn(value, keyword);
    const isFirst = keyword === "oneOf" || !tree.entries.has("oneOf");
    const discriminator = isFirst ? this.family.discriminatorOf(tree) : undefined;
    if (this.comesFrom([...choices, ...(discriminator?.picks.values() ?? [])], around)) return {};
    const branches = choices.map((choice) => ({
      schema: this.branch(choice, around),
      names: new Set(this.family.propertiesOf(choice).map(([name]) => name)),
    }));
    const none = this.rules.failing({ kind: "union", place: key, branches });
    // Under `if`, the branches give no errors of their own.
    const plain = branches.length > 0 ? { if: { [keyword]: branches.map(({ schema }) => schema) }, else: none } : none;
    return discriminator ? this.picking(discriminator, plain, around) : plain;
  }

  private picking({ place, property, picks }: Discriminator, unlessObject: Schema, around: Around): Schema {
    const tagged = (tags: readonly string[]): Schema => {
      const meets = (tag: Json): boolean => (isNumeric(tag) || typeof tag !== "object") && tags.includes(String(tag));
      return { required: [property], properties: { [property]: { meets } } };
    };
    const when = (condition: Schema, then: Schema, otherwise: Schema = {}): Schema => ({
      if: condition,
      then,
      else: otherwise,
    });
    const tags = [...picks.keys()];
    const allOf = [...picks].map(([tag, pick]) => when(tagged([tag]), this.branch(pick, around)));
    const unpicked = this.rules.failing({ kind: "unpicked", place, property, tags });
    return when({ type: "object" }, when(tagged(tags), { allOf }, unpicked), unlessObject);
  }

  private branch(tree: Tree, around: Around): Schema {
    const schema = this.part(tree, around);
    // These keywords must see which properties and items a branch looked at.
    const isWatched = around.trail.some((one) => child(one, "unevaluatedProperties") ?? child(one, "unevaluatedItems"));
    return isWatched ? schema : this.rules.holding(() => schema);
  }
}

function listIn(tree: Tree, keyword: string): readonly Tree[] {
  if (tree.kind !== "list") throw mustBe(tree, keyword, "a list of schemas");
  return tree.items;
}

function admitsNull(tree: Tree): boolean {
  const says = (one: Tree): boolean => isTrue(child(one, "nullable")) || isTrue(child(one, "x-nullable"));
  // `allOf: [$ref, { nullable: true }]` can mean nothing else.
  const saysOnlyThat = (one: Tree): boolean =>
    one.kind === "map" && says(one) && [...one.entries.keys()].filter((key) => !ANNOTATION.test(key)).length === 1;
  return says(tree) || itemsOf(child(tree, "allOf")).some(saysOnlyThat);
}
