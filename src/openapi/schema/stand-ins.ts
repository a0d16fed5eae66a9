// The validator knows only doubles. Of a number it needs only whether it is whole; all else is asked of the original.
import { ExactNumber, isInteger } from "../../lang/number.js";
import { isList, isObject, type Json, own } from "../../lang/value.js";

/** A value as the validator sees it, and where it stands. */
export interface Spot {
  readonly parent: Json;
  readonly key: string | number;
}

export function valueAt({ parent, key }: Spot): Json {
  return (isList(parent) ? parent[Number(key)] : own(parent, String(key))) ?? null;
}

export class StandIns {
  private readonly originals = new WeakMap<object, Json>();
  private hasAny = false;
  private readonly replaced: WeakMap<object, Json> | undefined;

  /** If it `remembers`, a list or an object that was met before gives the same one again. */
  constructor(remembers: boolean) {
    this.replaced = remembers ? new WeakMap() : undefined;
  }

  /** Copies only the lists and objects that hold an exact number. */
  replace(value: Json): Json {
    if (typeof value !== "object" || value === null) return value;
    if (value instanceof ExactNumber) return isInteger(value) ? 0 : 0.5;
    const known = this.replaced?.get(value);
    if (known) return known;
    let items: Json[] | undefined;
    let entries: Record<string, Json> | undefined;
    if (isList(value)) {
      for (let index = 0; index < value.length; index++) {
        const item = value[index] ?? null;
        const after = typeof item === "object" ? this.replace(item) : item;
        if (after === item) continue;
        items ??= [...value];
        items[index] = after;
      }
    } else {
      for (const key in value) {
        const item = value[key] ?? null;
        const after = typeof item === "object" ? this.replace(item) : item;
        if (after === item) continue;
        entries ??= { ...value };
        entries[key] = after;
      }
    }
    const copy = items ?? entries;
    if (copy) {
      this.originals.set(copy, value);
      this.hasAny = true;
    }
    this.replaced?.set(value, copy ?? value);
    return copy ?? value;
  }

  /** What `seen`, which stands at `key` of `parent`, stands in for. */
  originalOf(seen: Json, parent: Json, key: string | number): Json {
    if (!this.hasAny) return seen;
    if (isList(seen) || isObject(seen)) return this.originals.get(seen) ?? seen;
    return seen === 0 || seen === 0.5 ? valueAt({ parent: this.originals.get(Object(parent)) ?? parent, key }) : seen;
  }
}
