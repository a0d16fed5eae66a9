import test from "ava";
import fc from "fast-check";
import { query } from "../../src/index.js";
import { Memo } from "../../src/lang/functions/definition.js";
import { parseJson, toJson } from "../../src/lang/json.js";
import { evaluate } from "../../src/lang/path/evaluate.js";
import { foundValue } from "../../src/lang/path/match.js";
import { parsePath } from "../../src/lang/path/parse.js";
import { fillText } from "../../src/lang/template/fill.js";
import { parseTemplate } from "../../src/lang/template/parse.js";
import * as PROPERTIES from "../properties/functions.js";

const laughs = Array.from({ length: 9 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`).join("");
const DATA = {
  sum: "a key",
  "f(x)": 1,
  nothing: null,
  path: "a\\b",
  users: [
    { name: "ada", role: "f(x)", tags: ["b", "a"] },
    { name: "bo", role: "f(x)", tags: ["c"] },
  ],
  xml: `<r xmlns="urn:a" xmlns:m="urn:m"><i n="1"><k>it's</k><i n="2"><k>b</k></i><k>c</k></i><m:i m:n="3"/></r>`,
  bomb: `<!DOCTYPE r [<!ENTITY e0 "ha">${laughs}]><r>&e9;</r>`,
  outside: '<!DOCTYPE r SYSTEM "package.json" [<!ENTITY x SYSTEM "package.json">]><r>a&x;</r>',
  html: '<p id="a b">1<p title="x">2',
  link: '</a,b;c>; title="x, <y>; rel=z"; REL="next Last", </b>; rel=next',
  url: "../cb?a=1+2&a=%26&b#top",
};

const RESULTS = [
  ["sum", "a key"],
  ['["f(x)"]', 1],
  ["users.[role=f(x)].tags.sort()", ["a", "b"]],
  ["users.[name.upper()=BO].tags[0]", "c"],
  ["users[*].tags[*].sort().reverse()[0].upper()", "C"],
  ["users[*].tags.first().join('')", "ba"],
  ["#users[*].role.unique()", 1],
  ["$.users[*].name.upper().join('+')", "ADA+BO"],
  ["users.[name>z].name.max()", undefined],
  ["gone.upper()", undefined],
  [String.raw`path.replace('\', '/')`, "a/b"],
  ["sum.replace(' ', '$&')", "a$&key"],
  ["sum.regex('\\w+').all()[1]", "key"],
  ["sum.regex('\\w+').last()", "key"],
  ["sum.regex('\\w+').all().upper()", ["A", "KEY"]],
  ["sum.regex('\\d').all()", []],
  ["xml.xpath('//i/k').all()", ["it's", "b", "c"]],
  ["xml.xpath('//k[1]').all()", ["it's", "b"]],
  ["xml.xpath('count(//i//k)')", 3],
  ["xml.xpath('//k[2] | //k[1] | //k[1]').all()", ["it's", "b", "c"]],
  ["xml.xpath('(//k except //k[2])[last()]')", "b"],
  ["xml.xpath('//i/(k | gone) intersect //k[2]').all()", ["c"]],
  ["xml.xpath('count(//k | //@n)')", 6],
  ["xml.xpath('//@n').all().sum()", 6],
  ["xml.xpath('//m:i/@n')", "3"],
  ["xml.xpath('//i[@n=2]/../@n')", "1"],
  ["xml.xpath('boolean(//gone)')", false],
  ["outside.xpath('/r')", "a"],
  ["html.css('p', 'title').all()", ["x"]],
  ["html.css('p', 'title')", undefined],
  ["link.links()", { next: "/a,b;c", last: "/a,b;c" }],
  ["url.url_parts()", { origin: null, path: "../cb", query: { a: ["1 2", "&"], b: "" }, fragment: "top" }],
];

test("functions in paths", (t) => {
  for (const [path, result] of RESULTS) t.deepEqual(query(path, DATA), result, path);
});

test("a call that can never work is refused when it is parsed", (t) => {
  for (const [path, message] of [
    ["a.uper()", /no function "uper".*"upper"/],
    ["a.split()", /takes 1 argument, and has none/],
    ["a.trim(1)", /takes no argument/],
    ["a.split(x)", /quoted text or a number/],
    ["a.split(',", /cannot have/],
    ["a.xpath('//a[')", /not valid XPath/],
    ["a.xpath('cont(//a)')", /not valid XPath.*count/],
    ["a.css('p:nope')", /not a CSS selector/],
    ["a.regex('(')", /not a regular expression/],
    ["a.hmac('sha265', 'k')", /"sha256"/],
  ])
    t.throws(() => query(path, {}), { instanceOf: SyntaxError, message }, path);
});

test("a value that a function cannot read is named", (t) => {
  for (const [path, message] of [
    ["users[*].tags.upper()", /users\[0\]\.tags: it is a list, not text/],
    ["users[*].name.sum()", /users\[\*\]\.name: it is a list whose item \[0\]/],
    ["nothing.trim()", /it is null/],
    ["sum.jwt()", /not a JWT/],
    ["sum.unhex()", /hex digits/],
    ["html.xpath('//p')", /not XML.*line 1/],
    ["xml.xpath('//n:i')", /no prefix "n"/],
    ["bomb.xpath('/r')", /entity expansion/],
  ])
    t.throws(() => query(path, DATA), { instanceOf: TypeError, message }, path);
});

test("numbers stay exact", (t) => {
  const exact = (path, json) => toJson(foundValue(evaluate(parsePath(path), parseJson(json))));
  t.is(exact("sum()", "[9007199254740993, 0.1, 0.2]"), "9007199254740993.3");
  t.is(exact("unique()", "[9007199254740993, 9007199254740992, 1.0, 1]"), "[9007199254740993,9007199254740992,1.0]");
  t.is(exact("parse()[0].number()", '"[\\"9007199254740993\\"]"'), "9007199254740993");
});

test("a document is parsed once for one memo", (t) => {
  const calling = { memo: new Memo() };
  const read = () => foundValue(evaluate(parsePath("parse()"), "{}", { calling }));
  t.is(read(), read());
});

test("functions in placeholders, whose values are never syntax", (t) => {
  const values = { ...DATA, word: "it's", sly: "x' or '1'='1", dot: ".", id: "a b", two: 2, name: "k" };
  const fill = (text) => fillText(parseTemplate(text), { get: (name) => values[name], names: () => [] });
  for (const [text, result] of [
    ["%(sum|replace(' ', ')|(')|upper)s", "A)|(KEY"],
    ["%(sum|replace(' ', users[1].name))s", "abokey"],
    ["%(sum|regex(dot)|default:none)s", "none"],
    ["%(users[0].name.upper())s", "ADA"],
    [`%(xml|xpath("count(//k[.='%(word)s'])"))s`, "1"],
    [`%(xml|xpath("count(//k[.='%(sly)s'])"))s`, "0"],
    ["%(xml|xpath('//i[@n=%(two)s]/%(name)s'))s", "b"],
    ["%(html|css('[id=%(id)s]'))s", "1"],
    ["%(html|css('p')|all|sum)s", "3"],
  ])
    t.is(fill(text), result, text);
  t.throws(() => fill("%(sum|regex('z'))s"), { message: /regex\(\) finds nothing in "sum"/ });
  t.throws(() => fill("%(xml|xpath('//%(sly)s'))s"), { message: /not a name/ });
  t.throws(() => parseTemplate("%(xml|xpath(name))s"), { message: /only a value/ });
});

for (const [name, property] of Object.entries(PROPERTIES)) {
  test(name, (t) => t.notThrows(() => fc.assert(property, { seed: 2026, numRuns: 200 })));
}
