// Any collection, whole or damaged, is refused or becomes a valid workflow, and its credentials are in no output.
import assert from "node:assert/strict";
import fc from "fast-check";
import { documentOf } from "../../src/import/document.js";
import { Input } from "../../src/import/input.js";
import { jsonText } from "../../src/import/output.js";
import { readPostman } from "../../src/import/postman/read.js";
import { Planner } from "../../src/plan/planner.js";
import { SourceFile } from "../../src/source/place.js";
import { ProblemError } from "../../src/source/problem.js";
import { parseEither } from "../../src/source/read.js";
import { auth, collection, item, keyed, rawJson } from "../support/postman.js";

const PLANTED = "pl4nted/Cr3d+x=";
const odd = fc.string({ unit: fc.constantFrom(..."a1_.$%(){}[]'\"\\#|* é"), maxLength: 5 });
const text = fc.oneof(
  odd,
  fc.constantFrom("{{a}}", "{{$guid}}", "{{$randomInt}}", "{{$odd}}", "__proto__", "rt:status"),
);
const quoted = text.map((one) => JSON.stringify(one));
const from = (template: (...parts: string[]) => string, ...parts: fc.Arbitrary<string>[]) =>
  fc.tuple(...parts).map((given) => template(...given));
const value = fc.oneof(
  quoted,
  from((key) => `b[${key}]`, quoted),
  from((key) => `pm.variables.get(${key})`, quoted),
  from((key) => `pm.response.headers.get(${key})`, quoted),
  fc.constantFrom(
    "b",
    "b[0].a",
    "b.a.length",
    "b?.a",
    "pm.response.code",
    "7",
    "1.5",
    "null",
    "[1]",
    "{$a: 1}",
    "/a(/",
    "/a/i",
    "Date.now()",
  ),
);
const word = fc.constantFrom(..."eql not.equal include property keys lengthOf oneOf above a match string".split(" "));
const simple = fc.oneof(
  from((a, chain, b) => `pm.expect(${a}).to.${chain}(${b});`, value, word, value),
  from(
    (key, a, sign, b) => `tests[${key}] = ${a} ${sign} ${b};`,
    quoted,
    value,
    fc.constantFrom("===", "!=", ">", "+", "||"),
    value,
  ),
  from((key, a) => `pm.environment.set(${key}, ${a});`, quoted, value),
  fc.constantFrom(`pm.environment.set("password", "${PLANTED}");`, `sign("${PLANTED}");`, "b = b.a;", "return;"),
);
const statement = fc.oneof(
  simple,
  from((a, inner) => `if (${a}) { ${inner} }`, value, simple),
  from((name, inner) => `pm.test(${name}, () => { ${inner} });`, quoted, simple),
);
const script = fc
  .array(statement, { maxLength: 3 })
  .map((lines) => ["let b = pm.response.json();", ...lines].join("\n"));
const request = fc.tuple(text, text, script).map(([key, content, test]) =>
  item(`POST /a/${key}?q=${content}`, {
    header: keyed({ [key]: content, "X-Api-Key": PLANTED }),
    body: rawJson(JSON.stringify({ [key]: content, password: PLANTED })),
    test,
  }),
);

function damaged(source, damage) {
  if (!damage) return source;
  const keys = [...source.matchAll(/"(request|header|body|item|event|script|exec|variable|auth|options)":/g)];
  const { index, 0: found } = keys[damage.at % keys.length];
  return `${source.slice(0, index)}${found}${JSON.stringify(damage.value)},"was":${source.slice(index + found.length)}`;
}

export const POSTMAN_PROPERTY = fc.property(
  fc.array(request, { minLength: 1, maxLength: 3 }),
  fc.option(fc.record({ at: fc.nat(), value: fc.jsonValue({ maxDepth: 1 }) }), { freq: 2 }),
  (items, damage) => {
    const more = { auth: auth("bearer", { token: PLANTED }), variables: { apiKey: PLANTED } };
    const source = damaged(JSON.stringify(collection("http://127.0.0.1", items, more)), damage);
    let converted: ReturnType<typeof documentOf>;
    try {
      converted = documentOf(readPostman(new Input(new SourceFile("c.json", source), undefined)), {
        source: "c.json",
        folder: ".",
      });
    } catch (error) {
      if (error instanceof ProblemError) return assert.doesNotMatch(error.message, /pl4nted/);
      throw error;
    }
    const written = jsonText(converted.document);
    assert.doesNotMatch(written + converted.notes.map(({ message }) => message), /pl4nted/);
    const planner = new Planner(undefined);
    planner.workflow(parseEither(new SourceFile("a.json", written)));
    assert.deepEqual(
      planner.problems.errors.map(({ message }) => `${message}`),
      [],
    );
  },
);
