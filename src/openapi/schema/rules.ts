// What a translated schema is made of, and what is remembered of each part in order to explain a failure.
import type { Quote, Sentence } from "../../lang/sentence.js";
import type { Json } from "../../lang/value.js";
import type { Place } from "../../source/place.js";
import type { MapTree } from "../../source/tree.js";

/**
 * JSON Schema 2020-12 with two more keywords, whose values are functions. `meets` tests the value with its exact
 * numbers. `holds` gives a schema that is compiled only when a value gets there, and stands in for `$ref`.
 */
export type Schema = Record<string, unknown>;

export interface Branch {
  readonly schema: Schema;
  /** The properties that it describes. */
  readonly names: ReadonlySet<string>;
}

export interface Demand {
  test(value: Json): boolean;
  /** What follows "must". */
  words(quoted: (value: Json) => Quote): Sentence;
  /** It allows one value or few, so it tells the branches of a union apart. */
  readonly isTag?: boolean;
}

export type Rule =
  | { readonly kind: "keywords"; readonly tree: MapTree }
  | { readonly kind: "demand"; readonly place: Place; readonly demand: Demand }
  | { readonly kind: "holds"; readonly target: () => Schema; readonly isSecret?: boolean }
  | { readonly kind: "union"; readonly place: Place; readonly branches: readonly Branch[] }
  | { readonly kind: "unpicked"; readonly place: Place; readonly property: string; readonly tags: readonly string[] }
  | { readonly kind: "never" | "leak"; readonly place: Place };

export class Rules {
  private readonly rules = new WeakMap<object, Rule>();

  of(schema: object | undefined): Rule | undefined {
    return schema && this.rules.get(schema);
  }

  mark(schema: Schema, rule: Rule): Schema {
    this.rules.set(schema, rule);
    return schema;
  }

  failing(rule: Rule): Schema {
    return this.mark({ not: {} }, rule);
  }

  holding(target: () => Schema): Schema {
    return this.mark({ holds: target }, { kind: "holds", target });
  }
}
