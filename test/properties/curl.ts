// Any script of curl commands is refused or converts; the result passes check, in YAML too, and shows no credential.
import assert from "node:assert/strict";
import fc from "fast-check";
import { readCurl } from "../../src/import/curl/read.js";
import { documentOf } from "../../src/import/document.js";
import { Input } from "../../src/import/input.js";
import { jsonText, yamlText } from "../../src/import/output.js";
import { Planner } from "../../src/plan/planner.js";
import { SourceFile } from "../../src/source/place.js";
import { ProblemError } from "../../src/source/problem.js";
import { parseSource } from "../../src/source/read.js";
import { plainValue } from "../../src/source/tree.js";

const PLANTED = "pl4nted-value";
const signs = [...'ab1 =&@<;:{}[]"\\$%é\n#,', "%(", "${", "null", "0x1F", "1.50", ": ", "- ", "\u2028", "\x7f"];
const text = fc.string({ unit: fc.constantFrom(...signs), maxLength: 6 });
const flag = fc.constantFrom(
  ..."-d -H -F -X -A -T -m -e --json --data-urlencode --url-query --odd -G -L --next".split(" "),
);
const word = fc.oneof(
  fc.tuple(flag, text).map(([name, value]) => `${name} '${value}'`),
  fc.tuple(text, text).map(([key, value]) => `--json '${JSON.stringify({ [key]: [value, 1.5] })}'`),
  fc.constantFrom(
    '-d "a=$A"',
    '-H "X: $(id)"',
    "| jq .",
    "&& curl http://h/b",
    "\nA=$A.1\ncurl h/$A",
    "\nB=$A A=$B\ncurl h",
    `-H 'X-Echo: ${PLANTED}'`,
  ),
);
const credential = fc.constantFrom(
  `-u ada:${PLANTED}`,
  `-H 'Authorization: Bearer ${PLANTED}'`,
  `-H 'X-Api-Key: ${PLANTED}'`,
  `-b 'sid=${PLANTED}'`,
  `-d 'password=${PLANTED}'`,
  `-F 'token=${PLANTED}'`,
  `--json '{"a": [{"secret": "${PLANTED}"}]}'`,
  `http://ada:${PLANTED}@h/c`,
  `'http://h/c?access_token=${PLANTED}'`,
);

export const CURL_PROPERTY = fc.property(credential, fc.array(word, { maxLength: 5 }), (planted, words) => {
  const script = `curl http://h/a ${planted}\ncurl http://h/a ${words.join(" ")}`;
  let converted: ReturnType<typeof documentOf>;
  try {
    converted = documentOf(readCurl(new Input(new SourceFile("a.sh", script), undefined)), {
      source: "a.sh",
      folder: ".",
    });
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    return assert.ok(!error.message.includes(PLANTED));
  }
  const { document, notes } = converted;
  const files = [new SourceFile("a.json", jsonText(document)), new SourceFile("a.yaml", yamlText(document))];
  assert.ok(![...files.map((file) => file.text), ...notes.map(({ message }) => message)].join().includes(PLANTED));
  for (const file of files) {
    const [parsed, planner] = [parseSource(file), new Planner(undefined)];
    planner.workflow(parsed);
    planner.problems.throwIfAny();
    assert.deepEqual(plainValue(parsed.tree), document);
  }
});
