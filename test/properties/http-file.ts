// Any .http file is refused with a reason, or becomes a workflow that passes `check` and holds no credential.
import assert from "node:assert/strict";
import fc from "fast-check";
import { documentOf } from "../../src/import/document.js";
import { readHttpFile } from "../../src/import/http/read.js";
import { Input } from "../../src/import/input.js";
import { jsonText } from "../../src/import/output.js";
import { Planner } from "../../src/plan/planner.js";
import { SourceFile } from "../../src/source/place.js";
import { ProblemError } from "../../src/source/problem.js";
import { parseSource } from "../../src/source/read.js";

const SECRET = "planted-4711";
const word = fc.constantFrom(
  ...["a", "1", "%(a)s", "$", "{", "}}", '"', "=", "&", "?", " ", "%", "é", "{{a}}", "{{ b }}", "{{%a}}", "{{a|b}}"],
  ...["$guid", "$timestamp 1 d", "$randomInt 1 5", "$datetime 'YYYY%'", "$processEnv A", "$other"].map(
    (x) => `{{${x}}}`,
  ),
  ...["body.*", "body.$.a[0]", "body.$..[", "body.//a[", "body./a", "headers.X"].map((x) => `{{r.response.${x}}}`),
);
const text = fc.array(word, { maxLength: 4 }).map((words) => words.join(""));
const lead = fc.constantFrom(
  ...["### ", "# ", "# @", "@a = ", "@b=", "GET http://localhost/", "POST {{a}}/", "  &", "X-A: ", "", "\n", "\n< "],
);
const whole = fc.constantFrom(
  ...[
    "###",
    "###\n# @name r\nPOST http://localhost/r",
    "",
    "--c",
    "--c--",
    '\n{"a": {{a}}}',
    "X-Request-Type: GraphQL",
  ],
  ...["application/json", "application/x-www-form-urlencoded", "multipart/form-data; boundary=c"].map(
    (x) => `Content-Type: ${x}`,
  ),
  'Content-Disposition: form-data; name="a"\n',
  '> {% client.global.set("a", response.body.a); client.assert(response.status === 201) %}',
  '< {% request.variables.set("b", "1") %}',
  `@token = ${SECRET}`,
  `> {% client.global.set("token", "${SECRET}") %}`,
  ...["Bearer ", "Basic ada ", "Basic ada:", "Digest ada ", "AWS id "].flatMap((x) => [
    `###\nGET http://localhost/\nAuthorization: ${x}${SECRET}`,
    `###\nWEBSOCKET ws://localhost/\nAuthorization: ${x}${SECRET}`,
  ]),
);
const line = fc.oneof(
  whole,
  fc.tuple(lead, text).map((parts) => parts.join("")),
);

export const HTTP_FILE_PROPERTY = fc.property(fc.array(line, { maxLength: 12 }), (lines) => {
  const input = new Input(new SourceFile("a.http", ["POST http://localhost/", ...lines].join("\n")), undefined);
  let converted: ReturnType<typeof documentOf>;
  try {
    converted = documentOf(readHttpFile(input), { source: "a.http", folder: "." });
  } catch (error) {
    if (error instanceof ProblemError) return;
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
