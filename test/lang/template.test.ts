import { createHash } from "node:crypto";
import test from "ava";
import { parseJson, toJson } from "../../src/lang/json.js";
import { fillCode, fillRegex, fillValue } from "../../src/lang/template/fill.js";
import { parseTemplate } from "../../src/lang/template/parse.js";
import { fillUrl } from "../../src/lang/template/url.js";

const VARIABLES = new Map(
  Object.entries(
    parseJson(`{"n": 7, "neg": -7, "half": 2.5, "text": "12", "word": " Ab ", "on": true, "none": null, "list": [1, "a"], "api-host": "h",
      "user": {"roles": ["a", "b"]}, "a.b": "whole", "big": 18446744073709551615, "fine": 0.12345678901234567890125, "sci": "1e3",
      "tricky": "%(n)s \${n}", "odd": "a/b c?d#e&f=g\\\\", "up": "..", "enc": "%2e%2E", "blank": "", "base": "http://h:1/x?y=1", "at": "evil@x"}`),
  ),
);
const scope = { get: (name) => VARIABLES.get(name), names: () => VARIABLES.keys() };
const fill = (text) => toJson(fillValue(parseTemplate(text), scope));

const FILLS = [
  ["%(n)s", '"7"'],
  ["%(n)j", "7"],
  ["%(none)s", '"null"'],
  ["%(list)s", '[1,"a"]'],
  ["x%(list)s", '"x[1,\\"a\\"]"'],
  ["x%(text)j", '"x\\"12\\""'],
  ["%(api-host)s %(a.b)s %(user.roles[-1])s %(#list)s", '"h whole b 2"'],
  ["%(n)03d|%(neg)04d|%(n)+d|%(n)-3d|%(n)3s|%(text)d|%(half)d", '"007|-007|+7|7  |  7|12|2"'],
  ["%(half).2f %(n)f %(half).1e %(sci)d", '"2.50 7.000000 2.5e+00 1000"'],
  ["%(big)d %(big)x %(neg)x %(text)X %(text)o", '"18446744073709551615 ffffffffffffffff -7 C 14"'],
  ["%(big)j", "18446744073709551615"],
  ["%(fine).22f", '"0.1234567890123456789013"'],
  ["%(word|trim|upper)s %(word|lower|url)s %(word|base64|unbase64)s", '"AB %20ab%20  Ab "'],
  ["%(word|sha256).8s", `"${createHash("sha256").update(" Ab ").digest("hex").slice(0, 8)}"`],
  ["%(gone|default:a b)s %(none|default:x)s %(n|default:x)s", '"a b x 7"'],
  ["%(tricky)s", '"%(n)s ${n}"'],
  ["100% %s %d %20 %% $5 {x}", '"100% %s %d %20 %% $5 {x}"'],
  ["%%(n)s %%%(n)s%% $${n}", '"%(n)s %7% ${n}"'],
  ["${n + text * 2}", "31"],
  ["${(n + 1) * -2}", "-16"],
  ["${n / 2} ${neg / 2} ${n / 2.0} ${neg % 3} ${1 / 3.0}", '"3 -4 3.5 2 0.3333333333333333"'],
  ["${0.1 + 0.2}", "0.3"],
  ["${big + 1}", "18446744073709551616"],
  ["${n >= 7}", "true"],
  ["${counter + 1}", "1"],
  [`\${${"-".repeat(5000)}1}`, "1"],
];

for (const [text, json] of FILLS) {
  test(`${text.slice(0, 60)} is filled`, (t) => {
    t.is(fill(text), json);
  });
}

const REFUSED = [
  ["%(n)", /conversion letter/],
  ["%(n)-draft", /conversion letter/],
  ["%(n", /never closed/],
  ["%()s", /no name/],
  ["%(n|uper)s", /no function/],
  ["${n +}", /ends too soon/],
  ["${1 < 2 < 3}", /cannot have "<"/],
  ["${n", /never closed/],
  ["%(N)s", /"N" is not set/],
  ["%(user.role)s", /no key "role"/],
  ["%(word)d", /needs a number/],
  ["${word + 1}", /not a number/],
  ["${n / 0}", /zero/],
  ["${(1 < 2) + 1}", /comparison/],
  ["${1e999999}", /10000 digits/],
  ["%(odd|unbase64)s", /not base64/],
] as const;

for (const [text, message] of REFUSED) {
  test(`${text} is refused`, (t) => {
    t.throws(() => fill(text), { message });
  });
}

const URLS = [
  ["/p/%(odd)s", "/p/a/b%20c%3Fd%23e&f=g%5C"],
  ["/p?q=%(odd)s&r=1", "/p?q=a%2Fb%20c%3Fd%23e%26f%3Dg%5C&r=1"],
  ["%(base)s&z=%(word)s", "http://h:1/x?y=1&z=%20Ab%20"],
  ["/p/%(up|raw)s/%(word|url)s", "/p/../%20Ab%20"],
  ["/p?%(odd)s=1&%(odd)s", "/p?a%2Fb%20c%3Fd%23e%26f%3Dg%5C=1&a/b%20c?d%23e&f=g\\"],
  ["/p/v%(blank)s?q=%(blank)s", "/p/v?q="],
  ["http://me:%(odd)s@%(api-host)s:%(n)s/", "http://me:a%2Fb%20c%3Fd%23e%26f%3Dg%5C@h:7/"],
];

for (const [text, url] of URLS) {
  test(`the URL ${text} keeps its values whole`, (t) => {
    t.is(fillUrl(parseTemplate(text), scope), url);
  });
}

for (const text of [
  "/p/%(up)s",
  "/p/%(enc)s/x",
  "/p/%(blank)s",
  "/p/%(blank)s/x",
  "/p/%(none)s",
  "%(none)s",
  "http://%(at)s/",
  "http://%(odd)s.example.com/",
]) {
  test(`the URL ${text} is refused`, (t) => {
    t.throws(() => fillUrl(parseTemplate(text), scope), { message: /another place/ });
  });
}

test("a value in a regular expression or in code stays a value", (t) => {
  t.is(fillRegex(parseTemplate("^%(half)s$"), scope), String.raw`^2\.5$`);
  const code = (text) => fillCode(parseTemplate(text, false), scope, (name) => `vars.${name}`);
  t.is(code("echo ${HOME} %(at)s"), "echo ${HOME} evil@x");
  t.is(t.throws(() => code("echo %(word)s")).hint, "Read it from vars.word.");
});
