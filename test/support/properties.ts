// Properties of the languages. The tests run them with one seed, and `npm run fuzz` with many.
import assert from "node:assert/strict";
import fc from "fast-check";
import { stringify } from "yaml";
import { Qtl } from "../../src/formats/qapir/qtl.js";
import { PREDICATES } from "../../src/lang/check/predicates.js";
import { runTest } from "../../src/lang/check/test.js";
import { LangError } from "../../src/lang/error.js";
import { parseJson, toJson } from "../../src/lang/json.js";
import { evaluate } from "../../src/lang/path/evaluate.js";
import { explainMiss } from "../../src/lang/path/explain.js";
import { foundValue } from "../../src/lang/path/match.js";
import { parsePath } from "../../src/lang/path/parse.js";
import { printQuery } from "../../src/lang/path/print.js";
import { calculate, parseExpression } from "../../src/lang/template/expression.js";
import { fillValue } from "../../src/lang/template/fill.js";
import { parseTemplate } from "../../src/lang/template/parse.js";
import { fillUrl } from "../../src/lang/template/url.js";
import { parseCsv } from "../../src/source/csv.js";
import { decodeFile } from "../../src/source/encoding.js";
import { parseEnvFile } from "../../src/source/env-file.js";
import { parseJsonFile } from "../../src/source/json.js";
import { SourceFile } from "../../src/source/place.js";
import { ProblemError } from "../../src/source/problem.js";
import { faultless, parseSource } from "../../src/source/read.js";
import { plainValue, scalarAt } from "../../src/source/tree.js";
import { encoded, WESTERN, WORDS } from "./saved.js";
import { SHOP } from "./shop.js";

const soupOf = (pieces, joint = "") =>
  fc
    .array(
      fc.oneof({ arbitrary: fc.constantFrom(...pieces), weight: 12 }, fc.string({ unit: "binary", maxLength: 2 })),
      { maxLength: 12 },
    )
    .map((parts) => parts.join(joint));

const withoutFiles = (tree) =>
  JSON.stringify(tree, (key, part) => (key === "file" ? undefined : part instanceof Map ? [...part] : part));

const pathSoup = soupOf([
  ..."..[[]]*#$@'\"\\ =<>?(),:-01",
  "!=",
  "staff",
  "id",
  "boxes",
  "things",
  "rt:",
  "vars",
  ".first()",
  ".all()",
  "true",
  "$.",
  "$..",
  "[*]",
  "[id>1]",
]);
const expressionSoup = soupOf([
  ..."+-*/%() .[]<>",
  "==",
  "0",
  "1",
  "2.5",
  "1e3",
  "n",
  "text",
  "list[0]",
  "9007199254740993",
]);
const templateSoup = soupOf([
  "%(",
  ")",
  ")s",
  ")j",
  ")05.2f",
  ")x",
  "%",
  "%%",
  "${",
  "$",
  "}",
  "|",
  "n",
  "text",
  "list",
  "[0]",
  ".",
  "+",
  "1",
  "raw",
  "url",
  "default:",
  "/",
  "?",
  "=",
  "http://",
  "@",
]);
const qtlSoup = soupOf(
  [
    "SELECT",
    "SELECT_ALL",
    "FROM",
    "AS",
    "AND",
    "SET",
    "EXPECT",
    "IF_EXISTS",
    ";",
    "[",
    "]",
    ",",
    "${var.a}",
    "$.a",
    "-eq",
    "1",
    '"a b"',
    "'",
    "EXPECT ${var.a} -in",
    "SET ${var.a}",
  ],
  " ",
);

const values = new Map<string, unknown>([
  ["n", 3],
  ["text", "a b"],
  ["list", [1, 2]],
]);
const scope = { get: (name) => values.get(name), names: () => values.keys() };

/** An ambiguous grammar, like any other fault of ours, throws a plain Error. */
const parsesOrIsLocated = (texts, use) =>
  fc.property(texts, (text) => {
    try {
      use(text);
    } catch (error) {
      if (error instanceof ProblemError) return;
      if (!(error instanceof LangError)) throw error;
      const { start = 0, end = 0 } = error.span ?? {};
      assert.ok(start >= 0 && start <= end && end <= text.length, `the span ${start}..${end} is outside the text`);
    }
  });

const key = fc.constantFrom("a", "b", "c");
const anyText = fc.oneof(
  key,
  fc.constantFrom("0", "-1", "*", "$", "true", "rt:x", "a b", ""),
  fc.string({ unit: "binary", maxLength: 4 }),
);
const scalar = fc.oneof(fc.integer({ min: 0, max: 3 }), fc.constantFrom(null, true, false, "", "1", "x", "y", "true"));
const { document } = fc.letrec((tie) => ({
  document: fc.oneof(
    { maxDepth: 4 },
    scalar,
    fc.array(tie("document"), { maxLength: 3 }),
    fc.dictionary(key, tie("document"), { noNullPrototype: true }),
  ),
}));
const operator = fc.constantFrom("=", "!=", "<", "<=", ">", ">=");
const steps = (name, operand) =>
  fc.array(
    fc.oneof(
      { arbitrary: fc.record({ key: name }), weight: 2 },
      fc.record({ index: fc.integer({ min: -2, max: 2 }) }),
      fc.constant({ star: true }),
      fc.record({ on: name, operator, operand }),
    ),
    { minLength: 1, maxLength: 4 },
  );

const write = (path) =>
  path
    .map((step) => {
      if ("key" in step) return `[${JSON.stringify(step.key)}]`;
      if ("index" in step) return `[${step.index}]`;
      return step.star
        ? "[*]"
        : `[[${JSON.stringify(step.on)}]${step.operator}${JSON.stringify(String(step.operand))}]`;
    })
    .join("");

const isMap = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** The rules of docs/paths.md, written as plainly as they can be. Operands are small integers. */
function model(path, root) {
  const isList = path.some(
    (step, at) => step.star || (step.operator && (step.operator !== "=" || path[at + 1]?.operator)),
  );
  const holds = (item, { on, operator, operand }) => {
    const value = isMap(item) ? item[on] : undefined;
    const number = typeof value === "number" || value === "1" ? Number(value) : Number.NaN;
    return {
      "=": number === operand,
      "!=": number !== operand,
      "<": number < operand,
      "<=": number <= operand,
      ">": number > operand,
      ">=": number >= operand,
    }[operator];
  };
  let matches = [root];
  for (const [at, step] of path.entries()) {
    const results = matches.map((value) => {
      if ("key" in step) return isMap(value) && step.key in value ? [value[step.key]] : undefined;
      if ("index" in step)
        return Array.isArray(value) && value.at(step.index) !== undefined ? [value.at(step.index)] : undefined;
      if (step.star) return typeof value === "object" && value !== null ? Object.values(value) : undefined;
      const narrows = path[at - 1]?.operator || (path[at - 1]?.star && !Array.isArray(value));
      const items = narrows ? [value] : Array.isArray(value) ? value : undefined;
      return items?.filter((item) => holds(item, step)).slice(0, isList ? undefined : 1);
    });
    if (results.length > 0 && results.every((result) => result === undefined)) return undefined;
    matches = results.flatMap((result) => result ?? []);
  }
  return isList ? matches : matches[0];
}

const withoutSpans = (path) =>
  JSON.parse(JSON.stringify(path.steps, (name, value) => (name === "span" ? undefined : value)));
const small = fc.integer({ min: 0, max: 3 });
const { equals, differs, exists, present, absent, contains, lacks, gt, lte, lt, gte, sizeGt, sizeLte } = PREDICATES;
const OPPOSITES = [
  [equals, differs],
  [exists, absent],
  [present, absent],
  [contains, lacks],
  [PREDICATES.in, PREDICATES.notIn],
  [gt, lte],
  [lt, gte],
  [sizeGt, sizeLte],
];

const UNICODE = ["utf-8", "utf-16le", "utf-16be", "utf-32"];
const PLAIN_CELLS = ["007", "12,5", "a;b", "a|b", "a\tb", '12" pipe', '"x"', "two\nlines", "a: b # c"];

const savedFile = fc.constantFrom(...UNICODE, "windows-1252", ...Object.keys(WORDS)).chain((label) => {
  const words = WORDS[label] ?? (label === "windows-1252" ? WESTERN : [...WESTERN, ...Object.values(WORDS).flat()]);
  const cell = fc.oneof(fc.constantFrom(...words), fc.constantFrom(...PLAIN_CELLS));
  return fc.record({
    label: fc.constant(label),
    rows: fc.array(fc.record({ id: cell, name: cell }, { noNullPrototype: true }), { minLength: 1, maxLength: 3 }),
    kind: fc.constantFrom("json", "yaml", "env", ",", ";", "\t", "|"),
    lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
    mark: fc.constantFrom("", UNICODE.includes(label) ? "\ufeff" : ""),
    isNamed: fc.boolean(),
  });
});

/** The text of some rows as a kind of file, and how to get them back. */
function writtenAs(kind, rows) {
  const readDocument = (file) => plainValue(faultless(parseSource(file)));
  if (kind === "json") return [JSON.stringify(rows, null, 2), readDocument];
  // A plain text in curly quotes is refused on purpose.
  if (kind === "yaml") return [stringify(rows).replace(/“Köln”/g, `"$&"`), readDocument];
  if (kind === "env") {
    const text = rows.map(({ id, name }, n) => `id${n}='${id}'\nname${n}='${name}'\n`).join("");
    const rowsOf = (values) => rows.map((_, n) => ({ id: values.get(`id${n}`), name: values.get(`name${n}`) }));
    return [text, (file) => rowsOf(parseEnvFile(file))];
  }
  const quoted = (cell) => (/["\n]/.test(cell) || cell.includes(kind) ? `"${cell.replaceAll('"', '""')}"` : cell);
  const lines = [["id", "name"], ...rows.map(({ id, name }) => [id, name])];
  return [lines.map((cells) => cells.map(quoted).join(kind)).join("\n"), parseCsv];
}

export const PROPERTIES = {
  "a file is read as the same value however it was saved, or refused for its encoding": fc.property(
    savedFile,
    ({ label, rows, kind, lineEnd, mark, isNamed }) => {
      const [text, parse] = writtenAs(kind, rows);
      const bytes = encoded(mark + text.replaceAll("\n", lineEnd), label);
      const named = !isNamed ? undefined : UNICODE.includes(label) ? "gbk" : label;
      let file: SourceFile;
      try {
        file = decodeFile(`a.${kind}`, bytes, named);
      } catch (error) {
        if (error instanceof ProblemError && (label === "utf-32" || (label in WORDS && !named))) return;
        throw error;
      }
      assert.deepEqual(parse(file), rows);
    },
  ),
  "any text is one table, one YAML document or a refusal": fc.property(
    soupOf([...',;\t|"\n\r {}[]#\xa0', "a", "a: ", "- ", "\n  ", "!!omap "]),
    (text) => {
      for (const parse of [parseCsv, parseSource, parseEnvFile]) {
        try {
          parse(new SourceFile("a.yaml", text));
        } catch (error) {
          if (!(error instanceof ProblemError)) throw error;
        }
      }
    },
  ),
  "a long number keeps its digits wherever it stands": fc.property(
    fc.array(fc.integer()),
    fc.bigInt({ min: 2n ** 53n, max: 10n ** 17n }),
    (before, long) => {
      const text = `[${[...before, long]}]`;
      assert.equal(toJson(parseJson(text)), text);
    },
  ),
  "plain JSON is read, with its places, as it is with a comment after it": fc.property(
    fc.jsonValue({ stringUnit: "binary" }),
    fc.constantFrom("", "\t", " \r\n"),
    (value, indent) => {
      const read = (text) => withoutFiles(parseJsonFile(new SourceFile("a.json", text)).tree);
      const text = JSON.stringify(value, null, indent).replaceAll('": ', '" : ');
      assert.deepEqual(read(text), read(`${text} // a comment`));
    },
  ),
  "any text is one path or a located error": parsesOrIsLocated(pathSoup, (text) => {
    const path = parsePath(text);
    const found = evaluate(path, SHOP);
    if (found.kind === "none") assert.ok(explainMiss(path, found.miss).message);
  }),
  "any text is one expression or a located error": parsesOrIsLocated(expressionSoup, (text) =>
    calculate(parseExpression(text), scope),
  ),
  "any text is one template or a located error": parsesOrIsLocated(templateSoup, (text) => {
    const template = parseTemplate(text);
    assert.equal(template.map(({ source }) => source).join(""), text);
    fillValue(template, scope);
    fillUrl(template, scope);
  }),
  "any text is one QTL program or a located error": parsesOrIsLocated(qtlSoup, (text) =>
    new Qtl(scalarAt({ file: new SourceFile("q", text), start: 0, end: text.length }, `${text};`)).parse(),
  ),
  "printing a path and parsing it again is the identity": fc.property(steps(anyText, anyText), (given) => {
    const path = parsePath(write(given));
    assert.deepEqual(withoutSpans(parsePath(printQuery(path))), withoutSpans(path));
  }),
  "the evaluator agrees with a naive model": fc.property(steps(key, small), document, (path, root) => {
    assert.deepEqual(foundValue(evaluate(parsePath(write(path)), root)), model(path, root));
  }),
  "a mode and its negation never both pass": fc.property(
    steps(key, small),
    document,
    document,
    fc.boolean(),
    (given, root, expected, each) => {
      const filled = { path: parsePath(write(given)), values: [] };
      for (const pair of OPPOSITES) {
        const value = pair[0] === PREDICATES.in ? [expected] : pair[0].measures ? 1 : expected;
        const passing = pair.filter(
          (predicate) => runTest(filled, root, { predicate, expected: value, each }).mismatches.length === 0,
        );
        assert.ok(passing.length < 2, `${pair[0].names[0]} and ${pair[1].names[0]} both pass`);
      }
    },
  ),
};
