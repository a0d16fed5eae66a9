import test from "ava";
import { reply } from "../support/server.js";
import { SHOP } from "../support/shop.js";
import { stepOn } from "../support/verdicts.js";

/** A pattern, a value that it matches, and values that it does not. */
const ROWS = [
  [1, 1, "1", true],
  [null, null, 0, undefined],
  [{ a: 1 }, { a: 1, b: 2 }, {}, [1]],
  [[1, "$exists"], [1, 0], [1], [1, 2, 3], [1, null]],
  ["$exists", "", null, undefined],
  ["$absent", undefined, 0],
  ["$empty", {}, [0], null, undefined],
  ["$length 2", "ab", [1], 2],
  ["$length >= 2", [1, 2], [1]],
  [{ $length: { $gt: 1, $lt: 3 } }, [1, 2], [1, 2, 3]],
  ["$regex /^a.c$/i", "AbC", "abcd", 1],
  ["$includes $includes 5", [[1], [5]], [[1]], [], "5"],
  ["$includes two words", ["two words"], ["two"]],
  ['$all {"id": "$type integer"}', [{ id: 1 }], [{ id: 1 }, { id: 1.5 }], []],
  ["$not 5", "5", 5, undefined],
  ["$not $exists", undefined, 1],
  ["$not $empty", "x", "", 5, undefined],
  ["$not $regex /a/", "b", "a", 5],
  ["$not $gt 5", 5, 6, "x", null],
  ["$not $includes 1", [], [1], "x"],
  [{ $not: { a: "$exists" } }, {}, { a: 1 }],
  [{ $not: { a: 1 } }, { a: 2 }, { a: 1 }, { b: 1 }],
  ['$and ["$gte 1", "$lte 2"]', 2, 3],
  [{ $or: ["$absent", 3] }, undefined, 4],
  [{ $if: ["$type string", "a", 1] }, 1, "b", 2],
  ['$if ["$type string", "a"]', 9, "b", undefined],
  ['$if ["$exists", 1]', undefined, 2],
  [{ $literal: { a: 1 } }, { a: 1 }, { a: 1, b: 2 }],
  [{ "\\$gt": "$exists" }, { $gt: 0 }, 2],
  ["$regex /^.$/", "😀", "ab"],
  ["$regex /^a\\-$/", "a-", "a"],
  ["$in [1, 2]", 2, 3],
  [{ $starts: [1] }, [1, 2], [2, 1], [], 1],
  [{ $time: { format: "%d/%m/%Y", min: "2024-01-01" } }, "29/02/2024", "29/02/2023", "01/01/2023"],
  ["\\$exists", "$exists", "x"],
  [{ $literal: { $gt: 1 } }, { $gt: 1 }, 2],
  [{ $ref: "$5" }, { $ref: "$5" }, { $ref: 5 }],
];

for (const [pattern, good, ...bad] of ROWS) {
  test(`the pattern ${JSON.stringify(pattern)}`, async (t) => {
    const exitOn = async (value) => (await stepOn(t, { value }, { expect: { body: { value: pattern } } })).exitCode;
    t.deepEqual(await Promise.all([good, ...bad].map(exitOn)), [0, ...bad.map(() => 1)]);
  });
}

for (const pattern of [
  "$regex /(/",
  "$type text",
  "$length x",
  "$and []",
  "$if [1]",
  "$in 5",
  "$gt",
  "$exists 1",
  "$all {id: 1}",
  { $time: { format: "%Q" } },
]) {
  test(`the pattern ${JSON.stringify(pattern)} is a fault of the file`, async (t) => {
    t.is((await stepOn(t, {}, { expect: { body: pattern } })).exitCode, 2);
  });
}

test("each differing place is named by its path", async (t) => {
  const { step } = await stepOn(t, SHOP, {
    expect: { body: { owner: { prefs: { theme: "light" } }, grid: [[1, 9], "$length 1"] } },
  });
  t.deepEqual(
    step.failures.map(({ message }) => message),
    ['owner.prefs.theme should be "light", but is "dark".', "grid[0][1] should be 9, but is 2."],
  );
});

test("strict, ignore and open_lists", async (t) => {
  const body = { rows: [{ id: 1, at: 5 }, { id: 2 }] };
  const saidOf = async (more) =>
    (await stepOn(t, body, { expect: { body: { rows: [{ id: 1, gone: 0 }] }, ...more } })).said;
  t.regex(
    await saidOf({ strict: true }),
    /rows should have 1 item.*rows\[0\]\.gone.*rows\[0\]\.at should not be there/s,
  );
  t.is(await saidOf({ strict: true, open_lists: true, ignore: ["rows.at", "rows[*].gone"] }), "");
});

test("a variable is a value: loose as %(x)s, typed as %(x)j, never a matcher", async (t) => {
  const exitOn = async (count, x) => (await stepOn(t, SHOP, { expect: { body: { count } } }, { keys: { x } })).exitCode;
  t.deepEqual(
    [
      await exitOn("%(x)s", "3"),
      await exitOn("%(x)j", "3"),
      await exitOn("%(x)s", "$exists"),
      await exitOn("%(x)j", { $gt: 1 }),
    ],
    [0, 1, 1, 1],
  );
});

test("headers ignore case, and a body that is not JSON is one text", async (t) => {
  const page = reply(200, "all well", { "X-Count": "5" });
  t.is(
    (await stepOn(t, page, { expect: { headers: { "x-COUNT": 5, ETag: "$absent" }, body: "$regex /well/" } })).exitCode,
    0,
  );
  t.is((await stepOn(t, page, { expect: { body: { password: "$absent" } } })).exitCode, 1);
});

test("JSON Schema, in each draft", async (t) => {
  const drafts = ["http://json-schema.org/draft-07/schema#", "https://json-schema.org/draft/2019-09/schema", undefined];
  for (const $schema of drafts) {
    const schema = {
      $schema,
      properties: { staff: { items: [{ required: ["age"] }] }, code: { type: "string", format: "email" } },
    };
    const { said } = await stepOn(t, SHOP, { expect: { schema } });
    t.regex(said, /staff\[0\] must have required property 'age'.*code must match format "email", but is "007"/s);
  }
  t.is((await stepOn(t, [1, 2], { expect: { schema: { prefixItems: [{ const: 1 }], items: false } } })).exitCode, 1);
  t.is((await stepOn(t, {}, { expect: { schema: { $async: true, required: ["a"] } } })).exitCode, 1);
  t.is((await stepOn(t, reply(200, "text"), { expect: { schema: true } })).exitCode, 1);
  t.is((await stepOn(t, {}, { expect: { schema: { type: "objekt" } } })).exitCode, 2);
  t.is(
    (await stepOn(t, {}, { expect: { schema: { example: 1, "x-note": 1, nullable: true, type: "object" } } })).exitCode,
    0,
  );
});
