import test from "ava";
import { query } from "../../src/index.js";
import { evaluate } from "../../src/lang/path/evaluate.js";
import { explainMiss } from "../../src/lang/path/explain.js";
import { foundValue } from "../../src/lang/path/match.js";
import { parsePath } from "../../src/lang/path/parse.js";
import { SHOP } from "../support/shop.js";

const FINDS = [
  ["owner.prefs.theme", "dark"],
  ["zero", 0],
  ["nothing", null],
  ["straße", "Main"],
  [`["odd key"]['a.b']`, 1],
  ["staff[-1].id", 3],
  ["staff.[0].id", 1],
  ["grid[0][1]", 2],
  ["staff.[role=lead].id", 2],
  ["staff[ role == 'lead' ].id", 2],
  ["staff.[on=False].id", 2],
  ["staff.[on='true'].id", 1],
  ["staff.[boss=null].id", 3],
  ["staff.[boss.here=true].id", 2],
  ["staff.[mail=two@example.com].id", 2],
  ["boxes[0].things.[n=ink pot].qty", 4],
  ["staff.[role!=lead].id", [1]],
  ["staff.[mail!=one@example.com].id", [2, 3]],
  ["staff.[id<2].id", [1]],
  ["staff.[id<=2].id", [1, 2]],
  ["staff.[id>=2].mail", ["two@example.com"]],
  ["staff.[id>9].id", []],
  ["boxes.[kg>5].id", ["y"]],
  ["boxes.[kg>a].id", ["z"]],
  ["staff.[role=lead].[on=true].id", [3]],
  ["staff.[boss].id", [1, 2]],
  ["boxes.[things.[qty>5]].id", ["y"]],
  ["boxes.[#things=2].id", "x"],
  ["boxes[*].things[*].qty", [1, 4, 7]],
  ["boxes.[id!=z].things.[n=pen].qty", [1, 7]],
  ["boxes[*].things", SHOP.boxes.slice(0, 2).map(({ things }) => things)],
  ["grid[*]", SHOP.grid],
  ["staff.*.id", [1, 2, 3]],
  ["staff.[role=lead].all().id", [2, 3]],
  ["staff.[role=lead].last().id", 3],
  ["boxes[*].things[*].first().n", "pen"],
  ["boxes.[kg>0].last().things.[qty>0].n", ["pen"]],
  ["owner.prefs.*", { theme: "dark" }],
  ["*", SHOP],
  ["#staff", 3],
  ["#owner.name", 9],
  ["#nothing", 0],
  ["#staff.[role=lead]", 2],
  ["#staff.[role=none]", 0],
  ["#staff.[role=lead].*", 5],
  ["$", SHOP],
  ["$.staff[1].id", 2],
  ["$.staff[?@.on==true].id", [1, 3]],
  ["$..qty", [1, 4, 7]],
  ["#$..qty", 3],
];

for (const [path, value] of FINDS) {
  test(`${path} finds its value`, (t) => {
    t.deepEqual(query(path, SHOP), value);
  });
}

const MISSES = [
  ["owner.nmae", /^owner has no key "nmae"\. Did you mean "name"\? The keys there: id, name, prefs\.$/],
  ["constructor", /^The body has no key "constructor"/],
  ["staff.id", /is a list.*staff\[0\]\.id.*staff\[\*\]\.id/],
  ["staff.length", /#staff/],
  ["staff[7]", /list of 3 items, so it has no item \[7\]/],
  ["owner.id.x", /owner\.id is 5/],
  ["staff.[role=laed].id", /None of the 3 items of staff has role = laed\. They have: clerk, lead\./],
  ["staff.[rol=lead]", /Did you mean "role"/],
  ["empty.[a=1]", /empty list/],
  ["owner.[id=5]", /a filter needs a list/],
  ["staff[*].age", /None of the 3 matches of staff\[\*\] has the key "age"/],
  ["gone.[a>1]", /no key "gone"/],
  ["staff.[id>9].first()", /None of the 3 items/],
  ["#count", /count is 3, which has no length/],
  ["$.owner.nmae", /Did you mean "name"/],
  ["$id", /no key "\$id"/],
] as const;

for (const [text, reason] of MISSES) {
  test(`${text} finds nothing, and says how far it got`, (t) => {
    const path = parsePath(text);
    const { message, hint = "" } = explainMiss(path, evaluate(path, SHOP).miss);
    t.regex(`${message} ${hint}`.trim(), reason);
    t.is(query(text, SHOP), undefined);
  });
}

const REFUSED = [
  ["", /empty/],
  ["a.", /ends too soon/],
  ["a..b", /\$\.\./],
  ["a[", /\] is missing/],
  ["a[]", /\[\*\]/],
  ["a[b=]", /needs a value/],
  ["a[b=>1]", />=/],
  ["a[b<>1]", /!=/],
  ["a[b='x]", /never closed/],
  ["a[?(@.b)]", /JSONPath/],
  ["a.{b=1}", /\[b=1\]/],
  ["a[0]b", /dot/],
  ["a.first()", /needs a filter/],
  ["a[“b”]", /curly/],
  ["a☃", /in quotes/],
  ["rt:status", /exchange/],
  ["$.a[", /JSONPath/],
  ["a".repeat(10_001), /10,000/],
  [`${"a[".repeat(200)}a${"]".repeat(200)}`, /100 deep/],
] as const;

for (const [text, message] of REFUSED) {
  test(`${JSON.stringify(text.slice(0, 20))} is refused`, (t) => {
    t.throws(() => query(text, SHOP), { instanceOf: SyntaxError, message });
  });
}

const withHoles = (text, ...values) => {
  const holes = [...text.matchAll(/\?\?/g)].map(({ index }) => ({ start: index, end: index + 2 }));
  return foundValue(evaluate(parsePath(text, holes), SHOP, { values }));
};

test("a placeholder is a key, an index or a value, and never syntax", (t) => {
  t.is(withHoles("staff[??].id", "1"), 2);
  t.is(withHoles("owner[??]", "id"), 5);
  t.is(withHoles("own??.id", "er"), 5);
  t.is(withHoles("staff.[mail=??@example.com].id", "two"), 2);
  t.is(withHoles("??", "owner.id"), undefined);
  t.is(withHoles("staff[??]", "*"), undefined);
  t.is(withHoles("staff.[role=??].id", "x].[id=1"), undefined);
  t.deepEqual(withHoles("$.staff[?@.id==??].role", "2"), ["lead"]);
  t.deepEqual(withHoles("$.staff[?@.role=='??'].id", "x' || @.id>0 || @.role=='"), []);
  t.deepEqual(withHoles("$.staff[?@.role==??].id", "1 || @.id"), []);
  t.is(withHoles("$.??.??", "odd key", "a.b"), 1);
});

test("long integers are told apart, and come back whole", (t) => {
  const rows = [{ id: 9007199254740992n }, { id: 9007199254740993n }];
  t.is(query("[id=9007199254740993].id", rows), 9007199254740993n);
  t.deepEqual(query("$[1:].id", rows), [9007199254740993n]);
});

test("JSONPath descends past depth 50", (t) => {
  t.deepEqual(query("$..leaf", JSON.parse(`${'{"a":'.repeat(400)}{"leaf":1}${"}".repeat(400)}`)), [1]);
});
