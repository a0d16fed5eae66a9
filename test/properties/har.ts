// Any recording, whole or damaged, is refused or becomes a valid workflow, and its credentials are in no output.
import assert from "node:assert/strict";
import fc from "fast-check";
import { documentOf } from "../../src/import/document.js";
import { readHar } from "../../src/import/har/read.js";
import { Input } from "../../src/import/input.js";
import { jsonText } from "../../src/import/output.js";
import { Planner } from "../../src/plan/planner.js";
import { SourceFile } from "../../src/source/place.js";
import { ProblemError } from "../../src/source/problem.js";
import { parseEither } from "../../src/source/read.js";
import { entry, recording } from "../support/har.js";

const PLANTED = "pl4nted/Cr3d+x=";
const odd = fc.string({ unit: fc.constantFrom(..."a1_.$%(){}[]'\"\\#|* é\n"), maxLength: 5 });
const key = fc.oneof(fc.constantFrom("id", "order", "ref", "__proto__", "rt:status"), odd);
const word = fc.oneof(fc.constantFrom("1", "ord_8Hq2LmX94kTz", "k9/x+7Qz==", "/orders/1?n=73019284"), odd);
const scalar = fc.oneof(word, fc.constantFrom(1, 73019284, true, null));
const object = (value) => fc.dictionary(key, value, { maxKeys: 3 });
const json = fc.oneof(scalar, object(fc.oneof(scalar, fc.array(object(scalar), { maxLength: 2 }))));

const call = fc
  .record({
    method: fc.constantFrom("GET", "POST", "DELETE"),
    words: fc.tuple(word, key, word).map((words) => words.map(encodeURIComponent)),
    sent: fc.option(json, { nil: undefined }),
    gives: json,
    status: fc.constantFrom(200, 200, 302, 304, 0, 101),
    place: fc.constantFrom("bearer", "query", "body", "cookie", "answer"),
  })
  .map(({ method, words: [id, name, value], sent, gives, status, place }) =>
    entry(
      `${method} http://localhost/orders/${id}?${name}=${value}${place === "query" ? `&api_key=${encodeURIComponent(PLANTED)}` : ""}`,
      {
        headers: { bearer: { Authorization: `Bearer ${PLANTED}` }, cookie: { Cookie: `sid=${PLANTED}` } }[place],
        json: place === "body" ? { sent, password: PLANTED } : sent,
        gives: place === "answer" ? { gives, token: PLANTED } : gives,
        sets: { location: `/orders/${id}?${name}=${value}` },
        status,
      },
    ),
  );

/** The recording, with one of its structural parts replaced. */
function damaged(text, damage) {
  if (!damage) return text;
  const keys = [...text.matchAll(/"(request|response|headers|content|status|url|method|postData|entries)": /g)];
  const { index, 0: found } = keys[damage.at % keys.length];
  return `${text.slice(0, index)}${found}${JSON.stringify(damage.value)}, "was": ${text.slice(index + found.length)}`;
}

export const HAR_PROPERTY = fc.property(
  fc.array(call, { minLength: 1, maxLength: 6 }),
  fc.option(fc.record({ at: fc.nat(), value: fc.jsonValue({ maxDepth: 1 }) }), { freq: 2 }),
  (calls, damage) => {
    const input = new Input(new SourceFile("a.har", damaged(recording(calls), damage)), undefined);
    let converted: ReturnType<typeof documentOf>;
    try {
      converted = documentOf(readHar(input), { source: "a.har", folder: "." });
    } catch (error) {
      if (error instanceof ProblemError) return assert.doesNotMatch(error.message, /pl4nted/);
      throw error;
    }
    const text = jsonText(converted.document);
    assert.doesNotMatch(text + converted.notes.map(({ message }) => message), /pl4nted/);
    assert.deepEqual(converted.keys, [], text);
    const planner = new Planner(undefined);
    planner.workflow(parseEither(new SourceFile("a.json", text)));
    assert.deepEqual(
      planner.problems.errors.map(({ message }) => `${message}`),
      [],
      text,
    );
  },
);
