// How schemas build on each other: through `allOf` and `$ref`, and back down through a discriminator.
import { MAX_NESTING } from "../../lang/limits.js";
import type { Place } from "../../source/place.js";
import { ProblemError, problem } from "../../source/problem.js";
import { child, entriesOf, itemsOf, spellingOf, stringOf, type Tree } from "../../source/tree.js";
import type { Side, Version } from "../document.js";
import { isTrue, mustBe } from "./assertions.js";
import { isSchemaName, type References, refOf } from "./references.js";

export interface Discriminator {
  readonly place: Place;
  readonly property: string;
  /** The schema that each value of the property picks. */
  readonly picks: ReadonlyMap<string, Tree>;
}

/** What the schemas around this one, for the same value, have settled. */
export interface Around {
  readonly trail: readonly Tree[];
  /** The properties that are not required on this side. */
  readonly excused: ReadonlySet<string>;
  /** Each with the keyword that says so. */
  readonly writeOnly: ReadonlyMap<string, Place>;
}

export const NOTHING_AROUND: Around = { trail: [], excused: new Set(), writeOnly: new Map() };

export class Family {
  private readonly lineages = new Map<Tree, ReadonlySet<Tree>>();
  private readonly discriminators = new Map<Tree, Discriminator | undefined>();

  constructor(
    private readonly references: References,
    private readonly version: Version,
  ) {}

  /** Before 3.1, what stands beside a `$ref` does not count. */
  isOnlyRef(tree: Tree): boolean {
    return this.version !== "3.1" && refOf(tree) !== undefined;
  }

  /** The schema, and all that must hold with it. */
  lineageOf(tree: Tree, trail: readonly Tree[] = []): ReadonlySet<Tree> {
    const known = this.lineages.get(tree);
    if (known) return known;
    const ref = refOf(tree);
    if (trail.includes(tree)) throw problem(ref ?? tree, "This schema cannot be used: it is made of itself.");
    if (trail.length > MAX_NESTING)
      throw problem(tree, `Schemas build on each other more than ${MAX_NESTING} deep, which is the limit.`);
    const parents = [...(ref ? [this.references.follow(ref)] : []), ...itemsOf(this.keyword(tree, "allOf"))];
    const lineage = new Set([tree, ...parents.flatMap((parent) => [...this.lineageOf(parent, [...trail, tree])])]);
    this.lineages.set(tree, lineage);
    return lineage;
  }

  propertiesOf(tree: Tree): [name: string, schema: Tree][] {
    return [...this.lineageOf(tree)].flatMap((part) =>
      entriesOf(this.byName(this.keyword(part, "properties"))).map(([name, { value }]): [string, Tree] => [
        name,
        value,
      ]),
    );
  }

  /** The `properties` themselves, where a `$ref` stands for all of them. */
  byName(tree: Tree | undefined): Tree | undefined {
    return tree && stringOf(refOf(tree)) !== undefined ? this.references.resolve(tree) : tree;
  }

  /** Where the schema says that it is `readOnly` or `writeOnly`, if it does. */
  flagOf(tree: Tree, flag: string): Place | undefined {
    const stated = (schema: Tree): Place | undefined => {
      for (const part of this.lineageOf(schema)) {
        const entry = part.kind === "map" ? part.entries.get(flag) : undefined;
        if (isTrue(entry?.value)) return entry?.key;
      }
      return undefined;
    };
    // Generators write an optional secret as `anyOf: [{ writeOnly: true }, { type: "null" }]`.
    const ofEveryBranch = (union: Tree | undefined): Place | undefined => {
      const places = itemsOf(union)
        .filter((branch) => stringOf(child(branch, "type")) !== "null")
        .map(stated);
      return places.every(Boolean) ? places[0] : undefined;
    };
    const unions = [...this.lineageOf(tree)].map((part) => this.keyword(part, "anyOf") ?? this.keyword(part, "oneOf"));
    return stated(tree) ?? unions.map(ofEveryBranch).find(Boolean);
  }

  /** What is settled once `tree` holds too. */
  around(tree: Tree, outer: Around, side: Side): Around {
    const trail = [...outer.trail, tree];
    const isAlone = !child(tree, "properties") && !child(tree, "allOf") && !refOf(tree);
    if (isAlone) return { trail, excused: outer.excused, writeOnly: outer.writeOnly };
    const [excused, writeOnly] = [new Set(outer.excused), new Map(outer.writeOnly)];
    for (const [name, property] of this.propertiesOf(tree)) {
      const flag = this.flagOf(property, "writeOnly");
      if (flag) writeOnly.set(name, flag);
      if (side === "response" ? flag : this.flagOf(property, "readOnly")) excused.add(name);
    }
    return { trail, excused, writeOnly };
  }

  /** Undefined also if there is nothing to pick from. */
  discriminatorOf(tree: Tree): Discriminator | undefined {
    if (!this.discriminators.has(tree)) this.discriminators.set(tree, this.readDiscriminator(tree));
    return this.discriminators.get(tree);
  }

  private keyword(tree: Tree, name: string): Tree | undefined {
    return this.isOnlyRef(tree) ? undefined : child(tree, name);
  }

  private readDiscriminator(tree: Tree): Discriminator | undefined {
    const entry = tree.kind === "map" ? tree.entries.get("discriminator") : undefined;
    if (!entry) return undefined;
    const property = stringOf(entry.value) ?? stringOf(child(entry.value, "propertyName"));
    if (property === undefined) throw mustBe(entry.value, "discriminator", 'an object with a "propertyName"');
    const union = child(tree, "oneOf") ?? child(tree, "anyOf");
    const picks = new Map(
      union ? itemsOf(union).flatMap((branch) => this.tagsOf(branch, property)) : this.heirsOf(tree),
    );
    const mapping = entriesOf(child(entry.value, "mapping"));
    if (mapping.length === 0 && [...picks.values()].every((pick) => this.references.resolve(pick) === tree))
      return undefined;
    for (const [tag, { value }] of mapping) picks.set(tag, this.mapped(value, picks));
    return { place: entry.key, property, picks };
  }

  /** A branch that is written in place has no name, and goes by the values that it allows. */
  private tagsOf(branch: Tree, property: string): [string, Tree][] {
    const [only, second] = itemsOf(child(branch, "allOf"));
    const ref = stringOf(refOf(branch) ?? (only && !second ? refOf(only) : undefined));
    if (ref !== undefined) return [[ref.replace(/^.*[/#]|\.(?:json|ya?ml)$/g, ""), branch]];
    const tags = this.propertiesOf(branch)
      .flatMap(([name, schema]) => (name === property ? [...this.lineageOf(schema)] : []))
      .map((part) => itemsOf(child(part, "const") ?? child(part, "enum")).flatMap((item) => spellingOf(item) ?? []))
      .filter((values) => values.length > 0)
      .sort((one, other) => one.length - other.length);
    return (tags[0] ?? []).map((tag) => [tag, branch]);
  }

  private named(): [string, Tree][] {
    const { root } = this.references;
    const components = child(root, "components");
    const schemas = child(root, "definitions") ?? child(components && this.references.resolve(components), "schemas");
    return entriesOf(schemas && this.references.resolve(schemas)).map(([name, { value }]) => [name, value]);
  }

  private heirsOf(parent: Tree): [string, Tree][] {
    return this.named().flatMap(([name, schema]): [string, Tree][] => {
      try {
        if (!this.lineageOf(schema).has(parent)) return [];
      } catch (error) {
        // A faulty schema elsewhere in the document stops nothing.
        if (error instanceof ProblemError) return [];
        throw error;
      }
      const alias = spellingOf(child(schema, "x-discriminator-value") ?? child(schema, "x-ms-discriminator-value"));
      return [[alias ?? name, schema]];
    });
  }

  private mapped(target: Tree, picks: ReadonlyMap<string, Tree>): Tree {
    const text = stringOf(target) ?? "";
    if (!isSchemaName(text)) return this.references.follow(target);
    const schema = this.named().find(([name]) => name === text)?.[1] ?? picks.get(text);
    if (!schema) throw problem(target, `This mapping leads nowhere: no schema is named "${text}".`);
    return schema;
  }
}
