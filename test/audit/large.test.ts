// Copies of a large body are judged by validators that remember. They must say what the plain ones say of a small one.
import test from "ava";
import { get, project } from "../support/command.js";
import { reply } from "../support/server.js";

const row = (id) => `{"id": ${id}, "price": 12.50, "whole": 3.0, "kind": "a", "tags": ["x", "y"], "parts": [{"n": 1}]}`;
const ROWS = `{"rows": [${[1, 3, 2].map(row)}]}`;
const ITEM = {
  required: ["id", "kind"],
  properties: {
    price: { type: "number", maximum: 13 },
    whole: { type: "integer" },
    kind: { pattern: "^a$" },
    tags: { items: { type: "string" } },
    parts: { minItems: 1, items: { required: ["n"] } },
  },
};
const LISTS = {
  items: { items: ITEM },
  "a nullable list": { anyOf: [{ type: "array", items: ITEM }, { type: "null" }] },
  "a union of lists": { oneOf: [{ items: { required: ["id"] } }, { items: { required: ["other"] } }] },
  "a negated list": { not: { items: { properties: { id: { not: { const: 2 } } } } } },
  "unique items": { items: { type: "object" }, uniqueItems: true, unevaluatedItems: false },
  "a tuple": { prefixItems: [{ required: ["whole"] }], items: ITEM },
};

for (const [name, rows] of Object.entries(LISTS))
  test(`a large body has the audit of a small one, under ${name}`, async (t) => {
    const schema = { properties: { rows } };
    const responses = { 200: { description: "", content: { "application/json": { schema } } } };
    const files = {
      "a.json": ["/small", "/large"].flatMap((url) => [get(url), get(url, { openapi: false, expect: { schema } })]),
      "api.json": { openapi: "3.1.0", info: {}, paths: { "/{size}": { get: { responses } } } },
    };
    const sent = (text) => reply(200, text, { "content-type": "application/json" });
    const { run } = await project(t, files, { "/small": sent(ROWS), "/large": sent(ROWS.padEnd(30_000)) });
    const { exit, output, json } = await run(["a.json", "--audit", "--openapi", "api.json", "--json", "r.json"]);
    t.is(exit, 0, output);
    const steps = json("r.json").audit.steps.map(({ caught, missed }) => ({ caught, missed }));
    t.true(steps.every(({ caught, missed }) => caught > 1 && missed.length > 0));
    t.deepEqual(steps.slice(2), steps.slice(0, 2));
  });
