// What the bodies of one step were like, over all its runs. It holds keys and types, and never a value.
import type { Ignores } from "../lang/path/ignore.js";
import { isList, isObject, type Json, type TypeName, typeOf } from "../lang/value.js";

export class Shape {
  readonly types = new Set<TypeName>();
  readonly keys = new Map<string, Shape>();
  items: Shape | undefined;
  /** How many values stood here, and how many of them were objects. */
  values = 0;
  objects = 0;
  wasEmpty = false;
  /** The last value was null, which has no `type` fault. */
  endsNull = false;
  /** A pattern for it would check what the user left out, or could not catch what the audit spoils. */
  isLeftOut = false;
  /** `expect.ignore` does not always hide it, so `strict` wants its key listed. */
  isCompared = false;

  sometimesLacks(child: Shape): boolean {
    return child.values < this.objects;
  }
}

export interface Leaving {
  readonly audit: Ignores;
  readonly expect: Ignores;
  /** Asked once for each key of a place. */
  isSecret(key: string): boolean;
}

/** What is left out is added too, since a pattern for the rest must still pass it. */
export function addBody(root: Shape, body: Json, { audit, expect, isSecret }: Leaving): void {
  const endsHidden = new Set<Shape>();
  const visit = (shape: Shape, value: Json, isHidden: boolean): void => {
    shape.values++;
    shape.types.add(typeOf(value));
    shape.endsNull = value === null;
    shape.isCompared ||= !isHidden;
    if (isHidden) endsHidden.add(shape);
    else endsHidden.delete(shape);
    if (isList(value)) {
      shape.wasEmpty ||= value.length === 0;
      for (const [index, item] of value.entries()) {
        shape.items ??= new Shape();
        // `$all` has no way to pass over an item.
        shape.items.isLeftOut ||= audit(value, index) || expect(value, index);
        visit(shape.items, item, isHidden);
      }
    } else if (isObject(value)) {
      shape.objects++;
      for (const [key, item] of Object.entries(value)) {
        const child = shape.keys.get(key) ?? new Shape();
        shape.keys.set(key, child);
        child.isLeftOut ||= audit(value, key) || (child.values === 0 && isSecret(key));
        visit(child, item, isHidden || expect(value, key));
      }
    }
  };
  visit(root, body, false);
  for (const shape of endsHidden) shape.isLeftOut = true;
}

const STAND_INS = { string: "text", number: 0.5, boolean: true, null: null } as const;

/** Made-up values that together have every variation of a shape. */
export function samplesOf(shape: Shape): Json[] {
  return [...shape.types].flatMap((type): Json[] => {
    if (type === "array") return [...(shape.items ? [samplesOf(shape.items)] : []), ...(shape.wasEmpty ? [[]] : [])];
    if (type !== "object") return [STAND_INS[type]];
    const choices = [...shape.keys]
      .filter(([, child]) => child.isCompared)
      .map(([key, child]) => ({
        key,
        values: [...samplesOf(child), ...(shape.sometimesLacks(child) ? [undefined] : [])],
      }));
    const length = choices.reduce((most, { values }) => Math.max(most, values.length), 1);
    return Array.from({ length }, (_, index) =>
      Object.fromEntries(
        choices.flatMap(({ key, values }) => {
          const value = values[index % values.length];
          return value === undefined ? [] : [[key, value]];
        }),
      ),
    );
  });
}
