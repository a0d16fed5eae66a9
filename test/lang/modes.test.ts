import test from "ava";
import { reply } from "../support/server.js";
import { SHOP } from "../support/shop.js";
import { stepOn } from "../support/verdicts.js";

const asTest = ([field, mode, value, more = {}]) => ({ field, mode, value, ...more });
const each = { each: true };

const PASS = [
  ["count", undefined, "3"],
  ["off", "equal", "false"],
  ["nothing", "==", null],
  ["owner.prefs", "===", { theme: "dark" }],
  ["count", "<>", "three"],
  ["zero", "EXISTS"],
  ["blank", "PRESENT"],
  ["nothing", "@"],
  ["staff.[role=boss]", "NOT_EXISTS"],
  ["staff[*].age", "NOT_EXISTS"],
  ["empty", "EMPTY"],
  ["staff.[id>9]", "EMPTY"],
  ["boxes[1].kg", "GT", 9],
  ["owner.name", "<", "J"],
  ["owner", "CONTAINS", "prefs"],
  ["staff[*].id", "->", "2"],
  ["staff[*].role", "NOT_CONTAINS", "boss"],
  ["staff.[role=lead]", "SIZE", 2],
  ["owner", "()>=", 3],
  ["staff[*].id", "EQUALS", [1, 2, 3]],
  ["staff[*].id", "LTE", 3],
  ["staff[*].mail", "ENDS_WITH", ".com", { if_exists: true }],
  ["staff[*].boss", "TYPE", "object", { nullable: true }],
  ["grid", "SIZE-GT", 0, each],
  ["owner", "OBJ", { id: "IN:[4,5]", name: "STARTS_WITH:Ines", gone: "NOT_EXISTS", prefs: { theme: "dark" } }],
  ["staff[0].mail", "TYPE", "email"],
  ["code", "NOT_IN", [7]],
  ["owner.name", "MATCHES", "(?i)^ines"],
  ["owner.name", "MATCHES", "^(?i:INES)"],
  ["rt:status", "IN", [200]],
  ["rt:headers.Content-Type", "STARTS_WITH", "application/"],
  ["rt:body", "CONTAINS", "Ines"],
];

const FAIL = [
  ["count", "EQUALS", 0],
  ["count", "EQUALS", false],
  ["code", "EQUALS", 7],
  ["blank", "EQUALS", null],
  ["zero", "EQUALS", ""],
  ["count", "===", "3"],
  ["gone", "EQUALS", null],
  ["gone", "NOT_EQUAL", 1],
  ["gone", "NOT_IN", [1]],
  ["blank", "EXISTS"],
  ["blank", "NOT_EXISTS"],
  ["zero", "EMPTY"],
  ["staff.mail", "NOT_EXISTS"],
  ["staff.[role=lead].boss", "NOT_EXISTS"],
  ["nothing", "LT", 1],
  ["nothing", "SIZE", 0],
  ["count", "SIZE", 1],
  ["count", "NOT_CONTAINS", "x"],
  ["count", "MATCHES", "3"],
  ["owner.name", "GT", 1],
  ["boxes[*].kg", "GT", 1],
  ["staff[*].mail", "EXISTS"],
  ["staff[*].age", "NOT_CONTAINS", 1],
  ["staff.[id>9].id", "GT", 0],
  ["$.staff[?@.id>9].id", "NOT_EQUAL", 0],
  ["$.staff[*].mail", "EXISTS"],
  ["empty", "GT", 0, each],
  ["count", "GT", 0, each],
  ["gone", "GT", 0, { nullable: true }],
  ["owner", "OBJ", { id: "GT:5" }],
  ["count", "OBJ", {}],
  ["boxes[0].things[0].qty", "TYPE", "string"],
];

for (const [rows, exitCode] of [
  [PASS, 0],
  [FAIL, 1],
]) {
  for (const row of rows) {
    test(`${JSON.stringify(row)} ${exitCode ? "fails" : "passes"}`, async (t) => {
      const { exitCode: actual, said } = await stepOn(t, SHOP, { tests: [asTest(row)] });
      t.is(actual, exitCode, said);
    });
  }
}

for (const row of [
  ["a", "GT"],
  ["a", "GT", null],
  ["a", "SIZE", -1],
  ["a", "IN", "x"],
  ["a", "TYPE", "int"],
  ["a", "MATCHES", "("],
  ["a", "EXISTS", false],
  ["a", "OBJ", 1],
]) {
  test(`${JSON.stringify(row)} is a fault of the file`, async (t) => {
    t.is((await stepOn(t, SHOP, { tests: [asTest(row)] })).exitCode, 2);
  });
}

test("EXPR takes a path or arithmetic", async (t) => {
  const tests = [
    { mode: "EXPR", key: "#staff", op: "==", expr: "${n}" },
    { mode: "expression", key: "${n * 2}", op: ">", expr: 6 },
  ];
  const { step } = await stepOn(t, SHOP, { fields: [["count", "n"]], tests });
  t.deepEqual(
    step.failures.map(({ message }) => message),
    ["${n * 2} should be greater than 6, but is 6."],
  );
});

test("a value from a variable is never a mode of OBJ", async (t) => {
  const keys = { tests: [{ field: "owner", mode: "OBJ", value: { name: "%(wanted)s" } }] };
  t.is((await stepOn(t, SHOP, keys, { keys: { wanted: "EXISTS" } })).exitCode, 1);
});

test("a path into a body that is not JSON fails in any mode", async (t) => {
  for (const mode of ["NOT_EXISTS", "EMPTY"]) {
    const { exitCode, said } = await stepOn(t, reply(200, "<h1>Down</h1>"), {
      tests: [{ field: "a", mode, if_exists: true }],
    });
    t.is(exitCode, 1);
    t.regex(said, /not JSON/);
  }
});

test("a regular expression that runs away is stopped", async (t) => {
  const { exitCode, said } = await stepOn(
    t,
    { a: `${"a".repeat(60)}!` },
    { tests: [{ field: "a", mode: "MATCHES", value: "^(a+)+$" }] },
  );
  t.is(exitCode, 3);
  t.regex(said, /which is the limit/);
});

test("a check that fails in many items reports the first, and counts the rest", async (t) => {
  const { step } = await stepOn(t, Array(300).fill(0), { tests: [{ field: "[*]", mode: "GT", value: 0 }] });
  t.deepEqual([step.failures.length, step.failures.at(-1).message], [51, "250 more places differ."]);
});
