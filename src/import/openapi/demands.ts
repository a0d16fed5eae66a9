// The properties that an object needs although `required` does not name them.
import type { JsonObject } from "../../lang/value.js";
import { ifSound } from "../../openapi/schema/write-only.js";
import { child, itemsOf, spellingOf, type Tree } from "../../source/tree.js";
import type { Schema } from "./schema.js";

export function tagsOf({ parts, document }: Schema): { property: string; picks: ReadonlyMap<string, Tree> }[] {
  return parts.flatMap((part) => ifSound(() => [document.discriminatorOf(part)]).flatMap((one) => one ?? []));
}

/** For each discriminator, the value that picks this schema. An heir goes before its parent. */
export function tagsIn(schema: Schema): JsonObject {
  const { parts, document } = schema;
  const tags = tagsOf(schema).flatMap(({ property, picks }) => {
    const fitting = [...picks]
      .filter(([, pick]) => parts.includes(document.resolve(pick)))
      .filter(([tag]) => schema.of(schema.properties.get(property) ?? []).accepts(tag))
      .sort(
        ([, a], [, b]) => document.lineageOf(document.resolve(a)).size - document.lineageOf(document.resolve(b)).size,
      );
    // A mapping's names come last, and take the place of the schema's own.
    return fitting.slice(-1).map(([tag]) => [property, tag] as const);
  });
  return Object.fromEntries(tags);
}

export function neededBeside(name: string, schema: Schema): string[] {
  return [...schema.all("dependentRequired"), ...schema.all("dependencies")]
    .flatMap((lists) => itemsOf(child(lists, name)))
    .flatMap((needed) => spellingOf(needed) ?? []);
}
