import test from "ava";
import { compileSchemaOrFile } from "../../src/plan/json-schema.js";
import { Planner } from "../../src/plan/planner.js";
import { SourceFile } from "../../src/source/place.js";
import { scalarAt } from "../../src/source/tree.js";
import { folderWith } from "../support/command.js";

function compile(t, name, files) {
  const texts = Object.entries(files).map(([path, value]) => [path, JSON.stringify(value)]);
  const file = new SourceFile(folderWith(t, Object.fromEntries(texts)).path("a.json"), "");
  const planner = new Planner(undefined);
  const check = compileSchemaOrFile(scalarAt({ file, start: 0, end: 0 }, name), planner).known?.value;
  const said = (problems) => problems.map(({ message, hint }) => `${message} ${hint}`).join();
  return { check, error: said(planner.problems.errors), warning: said(planner.problems.warnings) };
}

const DRAFT_4 = "http://json-schema.org/draft-04/schema#";
const JUDGED = [
  [{ multipleOf: 0.01 }, 19.99, 19.995],
  [{ multipleOf: 5 }, 1e21, 1e-7],
  [{ format: "iri" }, "http://shop.test/é", "/é"],
  [{ format: "iri-reference" }, "/é", "a b"],
  [{ format: "idn-email" }, "é@bücher.test", "é"],
  [{ format: "idn-hostname" }, "bücher.test", "bü cher"],
  [{ format: "duration" }, "P1D", "1D"],
  [{ type: "string", format: "decimal", "x-type": 1, id: "a" }, "x", 1],
  [{ $schema: DRAFT_4, id: "http://shop.test/s#", minimum: 1, exclusiveMinimum: true }, 2, 1],
  [{ $schema: DRAFT_4.replace("4", "6"), items: [{ const: 1 }] }, [1], [2]],
  [{ properties: { nullable: { const: { nullable: false } } } }, { nullable: { nullable: false } }, { nullable: {} }],
  [{ type: "array", items: { $ref: "#" } }, [[]], [[1]]],
  [{ $id: "https://shop.test/v1/s.json", $ref: "item.json" }, 1, "x"],
  [{ $id: "s.json", $ref: "item.json" }, 1, "x"],
  [{ $id: "urn:shop:s", $ref: "#/$defs/a", $defs: { a: { type: "integer" } } }, 1, "x"],
  [{ $ref: "named.json#/Item" }, 1, "x"],
];

for (const [schema, good, wrong] of JUDGED) {
  test(`judged rightly: ${JSON.stringify(schema)}`, (t) => {
    const item = { type: "integer" };
    const { check, error } = compile(t, "s.json", {
      "s.json": schema,
      "item.json": item,
      "named.json": { Item: item },
    });
    t.is(error, "");
    t.deepEqual([check(good).length, check(wrong).length], [0, 1]);
  });
}

const API = {
  openapi: "3.0.3",
  paths: { "/a/{id}": { get: { responses: { default: { schema: { $ref: "#/components/schemas/Price" } } } } } },
  components: {
    schemas: {
      Item: {
        properties: {
          price: { nullable: true, allOf: [{ $ref: "#/components/schemas/Price" }] },
          note: { type: "string", nullable: true },
        },
      },
      Price: { type: "number", minimum: 0, exclusiveMinimum: true },
    },
  },
};

test("a pointer names one schema of an OpenAPI document", (t) => {
  const { check } = compile(t, "api.json#/components/schemas/Item", { "api.json": API });
  const bodies = [{ price: 1, note: null }, { price: null }, { price: 0 }, { note: 1 }];
  t.deepEqual(
    bodies.map((body) => check(body).length === 0),
    [true, true, false, false],
  );
  t.is(compile(t, "api.json#/paths/~1a~1{id}/get/responses/default/schema", { "api.json": API }).check(0).length, 1);
});

test("what would check nothing is refused", (t) => {
  const errorOf = (name, schema = {}) => compile(t, name, { "api.json": API, "s.json": schema }).error;
  for (const name of ["api.json", "api.json#", "api.json#/components/schemas"])
    t.regex(errorOf(name), /api\.json#\/components\/schemas\/Item"/);
  t.regex(errorOf("s.json", { $ref: "api.json" }), /whole OpenAPI/);
  t.regex(errorOf("s.json", { swagger: "2.0", definitions: { Pet: {} } }), /#\/definitions\/Pet/);
  t.regex(errorOf("api.json#/components/schemas/Itme"), /Did you mean "Item"/);
  t.regex(errorOf("s.json", { $ref: "#/nowhere" }), /has nothing there/);
  t.regex(errorOf("s.json", { $ref: "http://127.0.0.1:1/s.json" }), /never fetched/);
  for (const word of ["requird", "requierd", "Required"]) t.regex(errorOf("s.json", { [word]: ["a"] }), /"required"/);
});

test("a word that may be meant gets a warning", (t) => {
  for (const schema of [{ format: "emial" }, { type: "string", types: ["a"] }])
    t.like(compile(t, "s.json", { "s.json": schema }), { error: "" });
  t.regex(compile(t, "s.json", { "s.json": { format: "emial" } }).warning, /"email"/);
});

test("what only holds schemas by name is refused", (t) => {
  const files = { "api.json": API, "s.json": { $defs: { A: { properties: { properties: { type: "string" } } } } } };
  for (const name of ["s.json", "s.json#/$defs"]) t.regex(compile(t, name, files).error, /s\.json#\/\$defs\/A"/);
  t.regex(compile(t, "api.json#/components/schemas/Item/properties", files).error, /every body would pass/);
  t.is(compile(t, "s.json#/$defs/A/properties/properties", files).check(1).length, 1);
});
