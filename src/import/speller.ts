// A draft's texts and values as an action file writes them.
import { type Piece as NativePiece, nativeText } from "../formats/text.js";
import type { Json, JsonObject } from "../lang/value.js";
import type { Pair, Value, ValueObject } from "./draft.js";
import { concat, isPlaceholder, isText, nameIn, piecesOf, type Text } from "./text.js";
import { entriesIn, isValueList, isValueObject } from "./value.js";
import type { Vault } from "./vault.js";

export class Speller {
  /** The variables that have been used before a step set them. */
  readonly needed = new Set<string>();
  readonly setSoFar = new Set<string>();

  constructor(readonly vault: Vault) {}

  text(text: Text): string {
    const swept = concat(piecesOf(text).map((piece) => (typeof piece === "string" ? this.vault.swept(piece) : piece)));
    const pieces = piecesOf(swept).map((piece): NativePiece => {
      if (typeof piece === "string") return piece;
      const placeholder = isPlaceholder(piece)
        ? piece
        : { name: this.vault.nameFor("", piece.key), conversion: "s" as const };
      const name = nameIn(placeholder);
      const isSet = this.setSoFar.has(name) || this.setSoFar.has(rootOf(name));
      if (!isSet && !placeholder.name.includes("|default:")) this.needed.add(name);
      return placeholder;
    });
    return nativeText(pieces);
  }

  title(text: string): string {
    return nativeText([this.vault.maskedTitle(text)]);
  }

  value(value: Value): Json {
    if (isText(value)) return this.text(value);
    if (isValueList(value)) return value.map((item) => this.value(item));
    return isValueObject(value) ? this.object(value) : value;
  }

  object(object: ValueObject): JsonObject {
    return Object.fromEntries(entriesIn(object).map(([key, item]) => [this.text(key), this.value(item)]));
  }

  /** A repeated name has a list. */
  pairs(pairs: readonly (Pair | readonly [Text, Value])[], ignoresCase = false): JsonObject {
    const groups = new Map<string, [name: string, values: Json[]]>();
    for (const [written, value] of pairs) {
      const name = this.text(written);
      const key = ignoresCase ? name.toLowerCase() : name;
      const group = groups.get(key) ?? [name, []];
      group[1].push(this.value(value));
      groups.set(key, group);
    }
    return Object.fromEntries(
      [...groups.values()].map(([name, values]) => [name, values.length === 1 ? (values[0] ?? null) : values]),
    );
  }
}

export function rootOf(name: string): string {
  return name.replace(/[.[].*/s, "");
}

/** Without the keys that are undefined. */
export function stated(object: Readonly<Record<string, Json | undefined>>): JsonObject {
  return Object.fromEntries(
    Object.entries(object).flatMap(([key, value]) => (value === undefined ? [] : [[key, value]])),
  );
}

export function unlessEmpty<Part extends JsonObject | readonly Json[]>(part: Part | undefined): Part | undefined {
  return part && Object.keys(part).length > 0 ? part : undefined;
}
