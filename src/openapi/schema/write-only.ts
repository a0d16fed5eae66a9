// The values of a body that a schema calls `writeOnly`. Every branch counts, whether it holds or not, and so does
// the sound part of a faulty schema: these are masked before anything is known of the verdict.
import { LangError } from "../../lang/error.js";
import { isList, isObject, type Json } from "../../lang/value.js";
import { ProblemError } from "../../source/problem.js";
import { child, entriesOf, itemsOf, type Tree } from "../../source/tree.js";
import { isTrue } from "./assertions.js";
import type { Family } from "./family.js";
import { type References, refOf } from "./references.js";

const FOR_THE_SAME_VALUE = ["allOf", "oneOf", "anyOf", "then", "else"];
const FOR_ITEMS = ["items", "prefixItems", "additionalItems", "unevaluatedItems", "contains"];

/** All that may be said of one value. */
interface Reach {
  readonly isWriteOnly: boolean;
  readonly named: ReadonlyMap<string, readonly Tree[]>;
  /** For a property that no branch names. */
  readonly others: readonly Tree[];
  readonly items: readonly Tree[];
}

export class WriteOnlyValues {
  private readonly reaches = new Map<Tree, Reach>();
  private readonly promising = new Map<Tree, boolean>();

  constructor(
    private readonly references: References,
    private readonly family: Family,
  ) {}

  in(body: Json, schema: Tree): Json[] {
    const found: Json[] = [];
    const visit = (value: Json, schemas: readonly Tree[]): void => {
      const reaches = [...new Set(schemas)].map((one) => this.reachOf(one));
      if (reaches.length === 0) return;
      if (value !== body && reaches.some(({ isWriteOnly }) => isWriteOnly)) found.push(value);
      else if (isList(value)) {
        const ofItems = reaches.flatMap(({ items }) => items);
        for (const item of value) visit(item, ofItems);
      } else if (isObject(value))
        for (const [name, item] of Object.entries(value)) {
          const ofProperty = reaches.flatMap(({ named, others }) => named.get(name) ?? others);
          visit(item, ofProperty);
        }
    };
    if (this.leadsToAny(schema)) visit(body, [schema]);
    return found;
  }

  /** Most schemas have none, and their bodies need no walk. */
  private leadsToAny(schema: Tree): boolean {
    const known = this.promising.get(schema);
    if (known !== undefined) return known;
    const met = new Set([schema]);
    for (const one of met) {
      const { named, others, items } = this.reachOf(one);
      for (const next of [...named.values(), others, items].flat()) met.add(next);
    }
    const leads = [...met].some((one) => this.reachOf(one).isWriteOnly);
    this.promising.set(schema, leads);
    return leads;
  }

  private reachOf(schema: Tree): Reach {
    const known = this.reaches.get(schema);
    if (known) return known;
    const parts = new Set([schema]);
    for (const part of parts) for (const next of this.beside(part)) parts.add(next);
    const under = (key: string): Tree[] => [...parts].flatMap((part) => child(part, key) ?? []);
    const named = new Map<string, Tree[]>();
    for (const properties of under("properties"))
      for (const [name, { value }] of ifSound(() => entriesOf(this.family.byName(properties))))
        named.set(name, [...(named.get(name) ?? []), value]);
    const reach = {
      isWriteOnly: under("writeOnly").some(isTrue),
      named,
      others: [
        ...under("patternProperties").flatMap(valuesOf),
        ...["additionalProperties", "unevaluatedProperties"].flatMap(under),
      ],
      items: FOR_ITEMS.flatMap(under).flatMap(itemsOf),
    };
    this.reaches.set(schema, reach);
    return reach;
  }

  private beside(part: Tree): Tree[] {
    const ref = refOf(part);
    return [
      ...ifSound(() => (ref ? [this.references.follow(ref)] : [])),
      ...FOR_THE_SAME_VALUE.flatMap((key) => itemsOf(child(part, key))),
      ...["dependentSchemas", "dependencies"].flatMap((key) => valuesOf(child(part, key))),
      ...ifSound(() => [...(this.family.discriminatorOf(part)?.picks.values() ?? [])]),
    ];
  }
}

const valuesOf = (tree: Tree | undefined): Tree[] => entriesOf(tree).map(([, { value }]) => value);

/** The checker reports the fault, if the schema is needed. */
export function ifSound<T>(work: () => readonly T[]): readonly T[] {
  try {
    return work();
  } catch (error) {
    if (error instanceof ProblemError || error instanceof LangError) return [];
    throw error;
  }
}
