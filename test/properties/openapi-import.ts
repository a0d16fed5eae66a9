// Any OpenAPI document is refused with a reason, or becomes a workflow that passes `check` and holds no credential.
import assert from "node:assert/strict";
import fc from "fast-check";
import { documentOf } from "../../src/import/document.js";
import { Input } from "../../src/import/input.js";
import { readOpenApi } from "../../src/import/openapi/read.js";
import { jsonText } from "../../src/import/output.js";
import { Planner } from "../../src/plan/planner.js";
import { SourceFile } from "../../src/source/place.js";
import { ProblemError } from "../../src/source/problem.js";
import { parseSource } from "../../src/source/read.js";

const SECRET = "planted-4711";
const among = fc.constantFrom;
const some = (parts) => fc.record(parts, { requiredKeys: [] });
const few = (keys, values) => fc.dictionary(keys, values, { maxKeys: 3 });
const name = among("id", "a", "a_id", "%(a)s", "$b", "__proto__", "x y", "", "é|");
const junk = fc.oneof(among("%(a)s", "..", "a\nb", "\ud800", -1, 1e308, null), fc.jsonValue({ maxDepth: 1 }));
const orJunk = (sound) => fc.oneof({ arbitrary: sound, weight: 15 }, junk);
const rare = (parts) =>
  few(among(...Object.keys(parts)), junk).chain((keys) =>
    fc.record(Object.fromEntries(Object.keys(keys).map((key) => [key, orJunk(parts[key])]))),
  );

const { schema } = fc.letrec((tie) => ({
  schema: fc.oneof(
    { maxDepth: 3 },
    among({ $ref: "#/$defs/A" }, { $ref: "#/$defs/B" }, { type: "integer" }, { type: "string" }),
    among({
      required: ["password", "pin"],
      properties: { password: { example: SECRET }, pin: { writeOnly: true, default: `${SECRET}!` } },
    }),
    rare({
      type: among("object", "array", "string", "number", ["string", "null"]),
      properties: few(name, tie("schema")),
      required: fc.array(name, { maxLength: 2 }),
      items: tie("schema"),
      oneOf: fc.array(tie("schema"), { maxLength: 2 }),
      allOf: fc.array(tie("schema"), { maxLength: 2 }),
      discriminator: among({ propertyName: "a" }),
      pattern: among("^a+$", "(", "\\p{L}{3}", "(?<=a)b", "[^\\s\\S]", "(a)\\1", "a{99999999}"),
      format: among("binary", "uuid"),
      minItems: among(2, 1e9),
      minLength: among(30, 1e9),
      multipleOf: among(0, 0.3),
      example: junk,
    }),
  ),
}));
const type = among("application/json", "multipart/form-data", "application/x-www-form-urlencoded", "text/xml", "*/*");
const content = few(type, orJunk(some({ schema, example: junk })));
const parameter = fc.oneof(
  fc.record({
    name,
    in: among("path", "query", "header", "cookie", "formData", "body"),
    required: among(true),
    schema,
    style: among(undefined, "matrix", "deepObject"),
  }),
  among("query", "header", "cookie").map((place) => ({ name: "api_key", in: place, required: true, example: SECRET })),
);
const link = among({ a: { operationRef: "#/paths/~1a~1{id}/get", parameters: { id: "$response.body#/%(a)s/0" } } });
const operation = some({
  summary: junk,
  parameters: fc.array(orJunk(parameter), { maxLength: 2 }),
  requestBody: orJunk(fc.record({ content })),
  responses: orJunk(few(among("200", "201", "2XX", "302", "default"), some({ content, links: link }))),
  security: orJunk(among([], [{ key: [] }], [{ lost: [] }])),
});
const document = fc.record({
  version: among({ openapi: "3.0.0" }, { openapi: "3.1.0" }, { swagger: "2.0" }),
  servers: orJunk(among([], [{ url: "/{a}" }], [{ url: `http://ada:${SECRET}@localhost` }])),
  paths: few(
    among("/a", "/a/{id}", "/a/{id}/b", "/a/{a}/b/{a_id}", "/{}/%(a)s {"),
    few(among("get", "post", "delete"), orJunk(operation)),
  ),
  $defs: fc.record({ A: schema, B: schema }),
  components: among({ securitySchemes: { key: { type: "apiKey", in: "query", name: "k" } } }),
});

export const OPENAPI_IMPORT_PROPERTY = fc.asyncProperty(document, async ({ version, ...rest }) => {
  const input = new Input(new SourceFile("a.json", JSON.stringify({ ...version, ...rest })), undefined);
  let converted: ReturnType<typeof documentOf>;
  try {
    converted = documentOf(await readOpenApi(input), { source: "a.json", folder: "." });
  } catch (error) {
    if (error instanceof ProblemError && /no operations/.test(String(error.problems[0]?.message))) return;
    throw error;
  }
  const written = jsonText(converted.document);
  assert.ok(![written, ...converted.notes.map(({ message }) => message)].join().includes(SECRET), written);
  const planner = new Planner(undefined);
  planner.workflow(parseSource(new SourceFile("a.json", written)));
  assert.deepEqual(
    planner.problems.errors.map(({ message }) => String(message)),
    [],
  );
});
