import test from "ava";
import { toDuration, toSize } from "../../src/lang/convert.js";
import { parseJson, toJson } from "../../src/lang/json.js";

for (const text of [
  "9007199254740993",
  "[-9007199254740993,1e400,0.1000000000000000000001,100000000000000000000000]",
  '{"__proto__":{"a":12345678901234567890},"s":"12345678901234567890 \\" \\\\"}',
  "[1234567.12345678912]",
]) {
  test(`${text} is written as it was read`, (t) => {
    t.is(toJson(parseJson(text)), text);
  });
}

test("of a repeated key the last counts, as in any JSON client", (t) => {
  t.is(toJson(parseJson('{"a":1,"a":99999999999999999999}')), '{"a":99999999999999999999}');
});

test("500 levels are read, and 501 refused", (t) => {
  const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);
  t.is(toJson(parseJson(nested(500))), nested(500));
  t.throws(() => parseJson(nested(501)), { message: /500 deep/ });
});

test("durations and sizes", (t) => {
  t.deepEqual([250, "250", "1.5s", "2m", "1m30s", "5 MS"].map(toDuration), [250, 250, 1500, 120_000, 90_000, 5]);
  t.deepEqual([10, "64KB", "1mb"].map(toSize), [10, 65_536, 1_048_576]);
  for (const bad of [-1, "", "soon", "5 parsecs", "-5s", null, "9999h"]) t.throws(() => toDuration(bad));
});
