import { gzipSync } from "node:zlib";
import test from "ava";
import { toJson } from "../../src/lang/json.js";
import { readDataFile } from "../../src/source/data-file.js";
import { readEnvFile } from "../../src/source/env-file.js";
import { folderWith } from "../support/command.js";

const read = (t, name, content, reader = readDataFile) => reader(folderWith(t, { [name]: content }).path(name));
const utf16 = (text) => Buffer.from(text, "utf16le");
const TEXT = '{\n  "city": "Köln €"\n}\n';

const SAVED = {
  "a mark and CRLF": Buffer.from(`\ufeff${TEXT.replaceAll("\n", "\r\n")}`),
  "UTF-16LE": utf16(`\ufeff${TEXT}`),
  "UTF-16LE with no mark": utf16(TEXT),
  "UTF-16BE": utf16(`\ufeff${TEXT}`).swap16(),
  "UTF-16BE with no mark": utf16(TEXT).swap16(),
  "Windows-1252": Buffer.from(TEXT.replace("€", "\x80"), "latin1"),
  "gzipped UTF-16": gzipSync(utf16(`\ufeff${TEXT}`)),
  bzip2: Buffer.from(
    "QlpoOTFBWSZTWcMALQwAAAnd3QAQUAAAEAAICCUEKhAAAAQBAAgAEAAgADFNMjExMQiGmg2pkeoOXVmeYVMUfsRIQ+JHxdyRThQkMMALQwA=",
    "base64",
  ),
  "comments and a trailing comma": '// a note\n{"city": /* here */ "Köln €",}',
};

for (const [how, content] of Object.entries(SAVED)) {
  test(`a file saved with ${how} reads the same`, (t) => {
    t.deepEqual(read(t, "a.json", content), { city: "Köln €" });
    t.deepEqual(read(t, "vars", content, readEnvFile), new Map([["city", "Köln €"]]));
  });
}

test("one stray byte garbles no other text", (t) => {
  const pasted = Buffer.concat([Buffer.from('["Köln €", "caf'), Buffer.of(0xe9), Buffer.from('"]')]);
  t.deepEqual(read(t, "a.json", pasted), ["Köln €", "café"]);
  t.deepEqual(read(t, "a.csv", "sku,name\n7,lamp\0\n"), [{ sku: "7", name: "lamp\0" }]);
});

test("in CSV, a space after a separator is part of the value unless the header has one too", (t) => {
  t.deepEqual(read(t, "a.csv", 'a, b, c\n1, "x, y", \n'), [{ a: "1", b: "x, y", c: "" }]);
  t.deepEqual(read(t, "a.csv", "a,b\n1, x"), [{ a: "1", b: " x" }]);
});

test("YAML keeps digits and zeros, and merges anchors", (t) => {
  const text =
    "base: &b {a: 1, b: 2}\nmore: {<<: *b, b: 3}\nid: 12345678901234567890\nzip: 007\nhex: 0x1F\nno: no\nday: 2024-01-01\n1.10: x";
  t.is(
    toJson(read(t, "a.yaml", text)),
    '{"base":{"a":1,"b":2},"more":{"b":3,"a":1},"id":12345678901234567890,"zip":"007","hex":31,"no":"no","day":"2024-01-01","1.10":"x"}',
  );
});

const laughs = Array.from({ length: 12 }, (_, n) => `k${n + 1}: &k${n + 1} [${Array(9).fill(`*k${n}`)}]`).join("\n");
const REFUSED = [
  ["a.json", '{"a": 1, "a": 2}', /repeated/],
  ["a.json", '{"a": 007}', /start with 0/],
  ["a.json", '{"a": "x\\d"}', /backslash/],
  ["a.json", `${"[".repeat(501)}${"]".repeat(501)}`, /500 deep/],
  ["a.json", gzipSync(TEXT).subarray(0, 20), /damaged or cut off/],
  ["a.json", gzipSync(Buffer.alloc(65 * 1024 * 1024, " ")), /64 MB/],
  ["a.yaml", "a: 1\na: 2", /repeated/],
  ["a.yaml", "a: 1\n---\nb: 2", /second YAML document/],
  ["a.yaml", "a: “b”", /curly quotes/],
  ["a.yaml", "a: &a [*a]", /No anchor/],
  ["a.yaml", `k0: &k0 x\n${laughs}`, /out of all proportion/],
  ["a.yaml", `a: ${"[".repeat(50_000)}`, /500 deep/],
  [
    "a.yaml",
    `a: &a ${"x".repeat(100_000)}\nb: &b [${Array(100).fill("*a")}]\nc: [${Array(100).fill("*b")}]`,
    /out of all proportion/,
  ],
  ["a.csv", "a,a\n1,2", /repeated/],
  ["a.csv", "a,b\n1,2,3", /no name/],
  ["a.csv", "a,b\n1", /1 column/],
  ["a.csv", 'a,b\n1,"2', /never closed/],
] as const;

for (const [index, [name, content, message]] of REFUSED.entries()) {
  test(`${name} is refused: ${message.source} (${index})`, (t) => {
    t.throws(() => read(t, name, content), { message });
  });
}

const TABLES = {
  commas: 'zip,name\n007,"A, B"\n',
  "semicolons, a mark and empty rows": "\ufeff;\r\nzip;name\r\n\r\n007;A, B\r\n;\r\n",
  "tabs in UTF-16": utf16("\ufeffzip\tname\r\n007\tA, B\r\n"),
  "a sep= line": "sep=|\nzip|name\n007|A, B",
  "padded headings, an empty column and old line ends": ' zip , name,\r007,"A, B",\r',
};

for (const [how, content] of Object.entries(TABLES)) {
  test(`CSV with ${how}`, (t) => {
    t.deepEqual(read(t, "a.csv", content), [{ zip: "007", name: "A, B" }]);
  });
}

test("NAME=value lines", (t) => {
  const text = `# a note\nexport A=1\r\nB = two words # why\nC="x\\ny # z" # why\nD='$HOME\\n'\nE=\nF=a=b#c\nG="one\ntwo"\nH= # none\n`;
  const wanted = { A: "1", B: "two words", C: "x\ny # z", D: "$HOME\\n", E: "", F: "a=b#c", G: "one\ntwo", H: "" };
  t.deepEqual(Object.fromEntries(read(t, ".env", text, readEnvFile)), wanted);
  t.deepEqual(Object.fromEntries(read(t, ".env", "url: http://h/?a=b\nn: 1", readEnvFile)), {
    url: "http://h/?a=b",
    n: 1,
  });
  for (const bad of ["A=1\noops", 'A="open', "A=“x”", "[1]"]) t.throws(() => read(t, ".env", bad, readEnvFile));
});

test("a heading may hold the other separator", (t) => {
  t.deepEqual(read(t, "a.csv", "price, net, eur;name\n1,5;x"), [{ "price, net, eur": "1,5", name: "x" }]);
});

test("millions of blank lines are no trouble", (t) => {
  const blank = "\n".repeat(200_000);
  t.deepEqual(read(t, "a.yaml", `a: 1${blank}`), { a: 1 });
  t.is(read(t, ".env", `${blank.repeat(50)}A=1`, readEnvFile).get("A"), "1");
});

test("the separator is the one that splits every row alike", (t) => {
  const first = (text) => read(t, "a.csv", text)[0];
  t.deepEqual(first("name;price, EUR\nLamp;12,5"), { name: "Lamp", "price, EUR": "12,5" });
  t.deepEqual(first('id,"a;b"\n1,"x;y"'), { id: "1", "a;b": "x;y" });
  t.deepEqual(first(`a,b;c\n${"1,2;3\n".repeat(20)}1,2`), { a: "1", "b;c": "2;3" });
  t.deepEqual(first("tags\nnew;sale\nold;rare"), { tags: "new;sale" });
  t.deepEqual(first('a,b,c\n12" pipe,"Big" lamp, "x" '), { a: '12" pipe', b: '"Big" lamp', c: "x" });
  t.throws(() => first('a,b\n"12 inch,1\n"lamp",2'), { message: /never closed/ });
  t.throws(() => first("Price list\na;b\n1;2"), { message: /one column/ });
});

test("a fault of a table or of variables has its line, and none of its values", (t) => {
  const tables = ["u,p\nSekr1t,b,x", 'u,p\nSekr1t,"b', "\nSekr1t,Sekr1t"].map((text) => ["a.csv", text, readDataFile]);
  const lines = [
    'A=1\nB="Sekr1t',
    "A=1\nSekr1t",
    "A=1\nB=“Sekr1t”",
    '{\n"a": Sekr1t}',
    "a: 1\nb: *Sekr1t",
    "a: 1\nb: !Sekr1t",
    "a: 1\nb: |Sekr1t",
  ];
  for (const [name, text, reader] of [...tables, ...lines.map((text) => [".env", text, readEnvFile])]) {
    const [{ message, hint, place }] = t.throws(() => read(t, name, text, reader)).problems;
    t.is(place.file.locate(place.start).line, 2, text);
    t.notRegex(`${message} ${hint} ${place.file.text}`, /Sekr1t/);
  }
});

test("YAML as other readers take it", (t) => {
  t.deepEqual(read(t, "a.yaml", "a:\r  - |\r    x\r  - 2\r"), { a: ["x\n", 2] });
  const pasted = 'a:\n  b: {\n"n": [1, # one\n2]\n}\n  c: |\n    {\n    }\n  d: [\n    "#"\n]\n';
  t.deepEqual(read(t, "a.yaml", pasted), { a: { b: { n: [1, 2] }, c: "{\n}\n", d: ["#"] } });
  t.throws(() => read(t, "a.yaml", "a:\n  b: {\n  c: 1\n"), { message: /not YAML/ });
  for (const tag of ["omap", "pairs"]) t.deepEqual(read(t, "a.yaml", `!!${tag} [x: 1, y: 2]`), [{ x: 1 }, { y: 2 }]);
});

test("a no-break space in YAML is named, unless it is inside a text", (t) => {
  for (const text of [
    "- a:_1",
    "a:\n__b: 1",
    "a: 1\nb:_2",
    "a:\n  -_1",
    "a: 1_",
    "a_: 1",
    "a:\n  b: 1\n__c: 2",
    "a: _1",
  ])
    t.throws(() => read(t, "a.yaml", text.replaceAll("_", "\xa0")), { message: /no-break space/ }, text);
  t.deepEqual(read(t, "a.yaml", "a: Prix:\xa05\xa0€\nb: '\xa0'"), { a: "Prix:\xa05\xa0€", b: "\xa0" });
});
