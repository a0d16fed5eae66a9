// A value in the style of its parameter.
import { textOf, toJson } from "../../lang/json.js";
import { SEPARATORS, type Writing } from "../../openapi/styles.js";
import type { Pair, Value } from "../draft.js";
import { concat, filtered, isText, Template, type Text } from "../text.js";
import { entriesIn, isValueList, isValueObject } from "../value.js";

type Style = Pick<Writing, "name" | "style" | "explode">;

function joined(texts: readonly Text[], between: string): Text {
  return concat(texts.flatMap((text, index) => (index > 0 ? [between, text] : [text])));
}

export function jsonText(value: Value): Text {
  if (value instanceof Template) return concat(['"', filtered(value, "json"), '"']);
  if (isValueList(value)) return concat(["[", joined(value.map(jsonText), ","), "]"]);
  if (!isValueObject(value)) return toJson(value);
  const members = entriesIn(value).map(([key, item]) => concat([`${toJson(key)}:`, jsonText(item)]));
  return concat(["{", joined(members, ","), "}"]);
}

export function plainText(value: Value): Text {
  if (isText(value)) return value;
  return isValueList(value) || isValueObject(value) ? jsonText(value) : value === null ? "" : textOf(value);
}

/** For a path, a header or a cookie. `encode` is applied to the values, and not to what separates them. */
export function asText(value: Value, { name, style, explode }: Style, encode = (text: Text): Text => text): Text {
  const lead = style === "label" ? "." : style === "matrix" ? ";" : "";
  const named = style === "matrix" ? `${name}=` : "";
  const text = (item: Value): Text => encode(plainText(item));
  const between = (explode && lead) || (SEPARATORS.get(style) ?? ",");
  if (isValueObject(value)) {
    const members = entriesIn(value).map(([key, item]) => concat([text(key), explode ? "=" : ",", text(item)]));
    return concat([lead, explode ? "" : named, joined(members, between)]);
  }
  const items = (isValueList(value) ? value : [value]).map(text);
  return concat([lead, named, joined(items, explode ? between + named : between)]);
}

/** For a query or a form. */
export function asPairs(value: Value, writing: Style): Pair[] {
  const { name, style, explode } = writing;
  if (isValueObject(value) && style === "deepObject")
    return entriesIn(value).flatMap(([key, item]) => asPairs(item, { style, explode: true, name: `${name}[${key}]` }));
  if (isValueList(value) && explode) return value.map((item) => [name, plainText(item)]);
  if (isValueObject(value) && explode)
    return entriesIn(value).flatMap(([key, item]) =>
      (isValueList(item) ? item : [item]).map((one): Pair => [key, plainText(one)]),
    );
  return [[name, asText(value, writing)]];
}
