import assert from "node:assert/strict";
import fc from "fast-check";
import { stringify } from "yaml";
import { loadDocument } from "../../src/openapi/load.js";
import { parseLongYaml } from "../../src/source/long-yaml.js";
import { SourceFile } from "../../src/source/place.js";
import { ProblemError } from "../../src/source/problem.js";
import { child, entriesOf, plainValue } from "../../src/source/tree.js";
import { parseYamlFile } from "../../src/source/yaml.js";

const word = fc.constantFrom(
  ..."~ null True no 007 0x1F 0o17 +5 .5 5. 1e3 1.50 .inf 1_0 2001-01-01 '' \"a\" *a *b [] {}".split(" "),
  "",
  "&b [1]",
  "!!str 1",
);

/** The two readers of YAML agree on every value, and on where each key is. */
export const LONG_YAML_PROPERTY = fc.property(fc.jsonValue({ maxDepth: 3 }), word, word, (value, key, item) => {
  const file = new SourceFile(
    "a.yaml",
    `base: &a { x: 1 }\n${stringify({ value })}more:\n  <<: *a\n  ${key || "x"} : ${item}\n`,
  );
  const outcome = (parse) => {
    try {
      const { tree } = parse(file);
      return [plainValue(tree), entriesOf(tree).map(([, entry]) => entry.key.start)];
    } catch (error) {
      if (error instanceof ProblemError) return error.message;
      throw error;
    }
  };
  assert.deepEqual(outcome(parseLongYaml), outcome(parseYamlFile));
});

const KEYWORDS =
  "type required enum minimum multipleOf pattern format nullable writeOnly discriminator $ref maxItems".split(" ");
const scalar = fc.constantFrom(
  "a",
  "object",
  "string",
  "#/definitions/A",
  "#/definitions/B",
  "#/x",
  "(",
  0,
  2,
  true,
  null,
  ["a"],
);
const { schema } = fc.letrec((tie) => {
  const inner = fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom({}, { $ref: "#/definitions/A" }, { $ref: "#/definitions/B" }),
    tie("schema"),
  );
  const entry = fc.oneof(
    fc.tuple(fc.constantFrom(...KEYWORDS), scalar),
    fc.tuple(fc.constantFrom("items", "not", "additionalProperties"), inner),
    fc.tuple(fc.constantFrom("allOf", "oneOf", "anyOf"), fc.array(inner, { maxLength: 2 })),
    fc.tuple(fc.constant("properties"), fc.record({ a: inner })),
  );
  return { schema: fc.array(entry, { maxLength: 3 }).map(Object.fromEntries) };
});

/** Any schema is either refused with a place, or explains each failure by a keyword. */
export const API_SCHEMA_PROPERTY = fc.asyncProperty(
  schema,
  schema,
  fc.oneof(scalar, fc.record({ a: scalar })),
  async (A, B, value) => {
    const bytes = Buffer.from(JSON.stringify({ swagger: "2.0", definitions: { A, B } }));
    const document = await loadDocument("http://127.0.0.1/api.json", { fetch: async () => bytes });
    try {
      const check = document.checkerFor(child(child(document.root, "definitions"), "A"), "response");
      for (const { rule } of check(value)) assert.match(rule.file.text.slice(rule.start, rule.end), /^"\w+"$/);
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      assert.ok(error.problems[0].place);
    }
  },
);
