// Functions give a value or a clear refusal, keep bytes, and mean what the library means by an XPath.
import assert from "node:assert/strict";
import fc from "fast-check";
import fontoxpath from "fontoxpath";
import { parseXmlDocument } from "slimdom";
import { bytesOfText, textOfBytes } from "../../src/lang/bytes.js";
import { LangError } from "../../src/lang/error.js";
import { FUNCTIONS } from "../../src/lang/functions/table.js";
import { evaluate } from "../../src/lang/path/evaluate.js";
import { foundValue } from "../../src/lang/path/match.js";
import { parsePath } from "../../src/lang/path/parse.js";
import { fillText } from "../../src/lang/template/fill.js";
import { parseTemplate } from "../../src/lang/template/parse.js";

const soup = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 10 }).map((parts) => parts.join(""));
const read = (path, value) => foundValue(evaluate(parsePath(path), value));

function refusesClearly(work) {
  try {
    work();
  } catch (error) {
    if (!(error instanceof LangError)) throw error;
  }
}

const documents = soup(..."<>/&;=\"'.,%?#:[]{} a1é\udc80", "<a>", "</a>", "<!DOCTYPE a [", "rel", "e30", "http://");
const languages = soup(...'/[]()@*.:="\\|>+, a1', "count(", "text()", "%(v)s");
const calls = fc
  .tuple(fc.constantFrom(...Object.keys(FUNCTIONS), "xpath", "css"), fc.array(languages, { maxLength: 2 }))
  .map(
    ([name, given]) => `${name}(${given.slice(0, FUNCTIONS[name].parameters?.length ?? 0).map((one) => `'${one}'`)})`,
  );
const callSoup = soup(..."().,'\"\\| 1", "split", "replace(", ".all()", "v", "%(v)s", "default:");

export const FUNCTIONS_PROPERTY = fc.property(fc.oneof(calls, calls, callSoup), documents, (call, text) => {
  for (const value of [text, `<a>${text}</a>`, [text, 1]]) {
    refusesClearly(() => read(call, value));
    refusesClearly(() => fillText(parseTemplate(`%(v|${call})s`), { get: () => value, names: () => [] }));
  }
});

export const ENCODINGS_PROPERTY = fc.property(
  fc.uint8Array().map((bytes) => Buffer.from(bytes)),
  fc.constantFrom("hex().unhex()", "base64().unbase64()", "base64url().unbase64()", "url().unurl()"),
  (bytes, path) => assert.deepEqual(bytesOfText(read(path, textOfBytes(bytes))), bytes),
);

const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      fc.constantFrom("a", "b"),
      fc.nat(2),
      fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie("element"), { maxLength: 3 })),
    )
    .map(([name, n, children]) => `<${name} n="${n}">${name}${n}${children.join("")}</${name}>`),
}));
const step = fc.tuple(
  fc.constantFrom("/", "//"),
  fc.constantFrom("a", "b", "*", "..", "@n", "text()", "ancestor::a", "preceding-sibling::*"),
  fc.constantFrom("", "", "[1]", "[last()]", "[@n=1]", "[position()>1]", "[.//b/a]"),
);

export const XPATH_PROPERTY = fc.property(element, fc.array(step, { minLength: 1, maxLength: 3 }), (xml, steps) => {
  const xpath = steps.flat().join("");
  const plain = fontoxpath.evaluateXPathToStrings(`(${xpath}) ! string()`, parseXmlDocument(xml));
  assert.deepEqual(read(`xpath('${xpath}').all()`, xml), plain);
});
