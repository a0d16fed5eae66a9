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
  private readonly originals = new Map<Json, Json>();

  /** Copies only the lists and objects that hold an exact number. */
  replace(value: Json): Json {
    if (typeof value !== "object" || value === null) return value;
    if (value instanceof ExactNumber) return isInteger(value) ? 0 : 0.5;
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
    if (copy) this.originals.set(copy, value);
    return copy ?? value;
  }

  /** What `seen`, which stands at `key` of `parent`, stands in for. */
  originalOf(seen: Json, parent: Json, key: string | number): Json {
    if (this.originals.size === 0) return seen;
    if (isList(seen) || isObject(seen)) return this.originals.get(seen) ?? seen;
    return seen === 0 || seen === 0.5 ? valueAt({ parent: this.originals.get(parent) ?? parent, key }) : seen;
  }
}
