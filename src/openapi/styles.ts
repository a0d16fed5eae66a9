// How a list or an object is written in a path, a query, a header or a cookie.
import type { Json } from "../lang/value.js";

export type Pairs = readonly (readonly [name: string, text: string])[];

export interface Writing {
  readonly name: string;
  /** A `style` of OpenAPI 3, or a `collectionFormat` of Swagger 2.0. */
  readonly style: string;
  readonly explode: boolean;
  readonly kind: "array" | "object" | "scalar";
  /** Those that the schema of an object names. */
  readonly propertyNames: readonly string[];
}

export const SEPARATORS: ReadonlyMap<string, string> = new Map([
  ["spaceDelimited", " "],
  ["ssv", " "],
  ["pipeDelimited", "|"],
  ["pipes", "|"],
  ["tsv", "\t"],
]);

export function splitPair(text: string): [string, string] {
  const at = text.indexOf("=");
  return at < 0 ? [text, ""] : [text.slice(0, at), text.slice(at + 1)];
}

/** The value, still of texts, that one text holds. In a header, `trims` drops the space after each comma. */
export function valueIn(whole: string, { name, style, explode, kind }: Writing, trims = false): Json {
  const lead = style === "label" ? "." : style === "matrix" ? ";" : "";
  const text = whole.startsWith(lead) ? whole.slice(lead.length) : whole;
  const unnamed = (part: string): string =>
    style === "matrix" && splitPair(part)[0] === name ? splitPair(part)[1] : part;
  if (kind === "scalar") return unnamed(text);
  const list = explode ? text : unnamed(text);
  const separator = (explode && lead) || (SEPARATORS.get(style) ?? ",");
  const parts = list === "" ? [] : list.split(separator).map((part) => (trims ? part.trim() : part));
  if (kind === "array") return explode ? parts.map(unnamed) : parts;
  if (explode) return Object.fromEntries(parts.map(splitPair));
  return Object.fromEntries(parts.flatMap((key, index) => (index % 2 ? [] : [[key, parts[index + 1] ?? ""]])));
}

/** The values of a parameter among those of a query, a form or the cookies: none if it is absent, more if it repeats. */
export function valuesAmong(pairs: Pairs, writing: Writing): Json[] {
  const { name, style, explode, kind, propertyNames } = writing;
  const named = (wanted: string): string[] => pairs.flatMap(([key, text]) => (key === wanted ? [text] : []));
  const texts = named(name);
  if (style === "deepObject" && kind !== "array") {
    const inner = pairs.filter(([key]) => key.startsWith(`${name}[`) && key.endsWith("]"));
    return inner.length ? [nested(inner.map(([key, text]) => [key.slice(name.length), text]))] : texts;
  }
  if (kind === "object" && explode) {
    const own = propertyNames.length ? pairs.filter(([key]) => propertyNames.includes(key)) : pairs;
    return own.length
      ? [
          nested(
            own.map(([key, text]) => [`[${key}]`, text]),
            1,
          ),
        ]
      : texts;
  }
  if (kind === "array" && explode) return texts.length ? [texts] : [];
  return texts.map((text) => valueIn(text, writing));
}

const DEEPEST = 8;

/** Keys such as [size][min]. One that repeats, or ends in [], makes a list. */
function nested(pairs: Pairs, depth = DEEPEST): Json {
  const texts = pairs.map(([, text]) => text);
  if (pairs.every(([key]) => key === "[]")) return texts;
  if (depth === 0 || pairs.some(([key]) => key === "")) return texts.length === 1 ? (texts[0] ?? "") : texts;
  const groups = new Map<string, [string, string][]>();
  for (const [key, text] of pairs) {
    const end = key.includes("][") ? key.indexOf("][") : key.length - 1;
    const name = key.slice(1, end);
    const group = groups.get(name) ?? [];
    group.push([key.slice(end + 1), text]);
    groups.set(name, group);
  }
  return Object.fromEntries(Array.from(groups, ([name, group]) => [name, nested(group, depth - 1)]));
}
