// The paths and parameters of an OpenAPI document are read as they were written, and no text breaks their readers.
import assert from "node:assert/strict";
import fc from "fast-check";
import { matchTemplate, parseTemplate, segmentsOf } from "../../src/openapi/path-template.js";
import { valueIn, valuesAmong } from "../../src/openapi/styles.js";

const soup = (signs, minLength = 0) => fc.string({ unit: fc.constantFrom(...signs), minLength, maxLength: 6 });

export const PATH_TEMPLATES_PROPERTY = fc.property(
  fc.array(fc.tuple(soup("a.-/"), soup("a.-/% é{", 1)), { maxLength: 4 }),
  soup("a.-/"),
  soup("a/{}%"),
  (pieces, last, junk) => {
    const filled = (value) => `/x${pieces.map((piece, index) => piece[0] + value(piece[1], index)).join("")}${last}`;
    const path = filled(encodeURIComponent);
    const values = matchTemplate(parseTemplate(filled((_, index) => `{${index}}`)), segmentsOf(path));
    assert.ok(values, "a path does not match the template that it was made from");
    assert.equal(
      filled((_, index) => encodeURIComponent(values.get(`${index}`))),
      path,
    );
    matchTemplate(parseTemplate(junk), segmentsOf(junk));
  },
);

const WRITERS = [
  ["simple", false, (items) => items.join(",")],
  ["label", true, (items) => `.${items.join(".")}`],
  ["matrix", false, (items) => `;p=${items.join(",")}`],
  ["matrix", true, (items) => items.map((item) => `;p=${item}`).join("")],
  ["pipes", false, (items) => items.join("|")],
];

export const PARAMETER_STYLES_PROPERTY = fc.property(
  fc.constantFrom(...WRITERS),
  fc.array(soup("ap1 é", 1), { minLength: 1 }),
  fc.array(soup(["[", "]", "][", "[]", "a", "__proto__"])),
  ([style, explode, write], items, keys) => {
    const writing = { name: "p", style, explode, kind: "array", propertyNames: [] };
    assert.deepEqual(valueIn(write(items), writing), items);
    const pairs = keys.map((key) => [`p[${key}]`, "1"]);
    const found = valuesAmong(pairs, { ...writing, style: "deepObject", kind: "object" });
    assert.equal(found.length, Math.min(pairs.length, 1));
  },
);
