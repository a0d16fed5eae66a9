import test from "ava";
import { generate } from "../../src/lang/generate/generate.js";
import { Random } from "../../src/lang/generate/random.js";
import { calculateDate, checkTime, parseShift } from "../../src/lang/generate/time.js";

const RECIPES = [
  [{ type: "int", min: -2, max: 2, noneOf: [0] }, /^-?[12]$/],
  [{ type: "int", min: 0, max: 5000, noneOf: Array.from({ length: 5000 }, (_, n) => n) }, /^5000$/, 1],
  [{ type: "int", oneOf: [1, 5, 9], min: 2, noneOf: [9] }, /^5$/],
  [{ type: "float", min: 1, max: 2 }, /^1\.\d+$/],
  [{ type: "bool", noneOf: [true] }, /^false$/],
  [{ type: "string", minLength: 3, maxLength: 4 }, /^\w{3,4}$/],
  [{ type: "string", pattern: "^[a-c]+-\\d$", maxLength: 5 }, /^[a-c]{1,3}-\d$/],
  [{ type: "string", pattern: "^[a-z]+$", minLength: 60, maxLength: 60 }, /^[a-z]{60}$/],
  [{ type: "string", pattern: "^\\d", minLength: 8, maxLength: 8 }, /^\d.{7}$/],
  [{ type: "email", minLength: 15, maxLength: 15 }, /^[a-z]{3}@example\.com$/],
  [{ type: "name" }, /^[A-Z][a-z]+ [A-Z][a-z]+$/],
  [{ type: "uuid" }, /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/],
  [{ type: "date", min: "2024-02-28", max: "2024-03-01", format: "%d.%m." }, /^(?:2[89]\.02|01\.03)\.$/],
  [{ type: "datetime", min: "2024-01-01T10:00:00Z", max: "2024-01-01T10:00:09Z" }, /^2024-01-01T10:00:0\dZ$/],
  [{ type: "list", minLength: 2, maxLength: 2, draw: () => "x" }, /^x,x$/],
] as const;

for (const [recipe, shape, draws = 100] of RECIPES) {
  test(`generated: ${JSON.stringify(recipe).slice(0, 80)}`, (t) => {
    const random = new Random("seed");
    for (let draw = 0; draw < draws; draw++) t.regex(String(generate(recipe, random)), shape);
  });
}

test("constraints that nothing meets are refused", (t) => {
  const recipes = [
    { type: "int", min: 2, max: 1 },
    { type: "int", min: 1.2, max: 1.8 },
    { type: "bool", noneOf: [true, false] },
    { type: "string", oneOf: [] },
    { type: "string", minLength: 5, maxLength: 4 },
    { type: "string", pattern: "^ab$", minLength: 3 },
    { type: "date", min: "2024-02-01", max: "2024-01-01" },
  ];
  for (const recipe of recipes)
    t.throws(() => generate(recipe, new Random("")), { message: /No value meets/ }, JSON.stringify(recipe));
});

test("a seed decides the values", (t) => {
  t.is(new Random("1").uuid(), new Random("1").uuid());
  t.not(new Random("1").uuid(), new Random("2").uuid());
});

const DATES = [
  ["2024-01-31", "1 month", undefined, "2024-02-29"],
  ["2024-02-29", "-1 year", undefined, "2023-02-28"],
  ["2024-12-30", "+1 week -2 days", "%a %-d %b %Y, day %j", "Sat 4 Jan 2025, day 004"],
  ["2024-01-01 23:30:00.250", "45 minutes", undefined, "2024-01-02 00:15:00.250"],
  ["2024-01-01T08:00:00+02:00", "0 days", "%I%p %z %s", "08AM +0200 1704088800"],
  ["2021-01-03", "0 days", "%G-W%V %U %W %q", "2020-W53 01 00 1"],
  ["31/03/2024", "1 month", "%d/%m/%Y", "30/04/2024"],
];

for (const [from, add, format, result] of DATES) {
  test(`${from} ${add} is ${result}`, (t) => {
    t.is(calculateDate(from, parseShift(add), format), result);
  });
}

test("a time must exist, be in its format, and lie in its range", (t) => {
  const fits = (text, range) => checkTime(text, range) === undefined;
  t.true(fits("2024-06-11 19:03:31.123456789 UTC", { format: "%Y-%m-%d %H:%M:%S%.f %Z" }));
  t.true(fits("2024-06-11T19:03:31-05:00", { min: "2024-06-12" }));
  t.false(fits("2023-02-29", {}));
  t.false(fits("2024-13-01", {}));
  t.false(fits("2024-01-01T24:00:00Z", {}));
  t.false(fits("2024-06-11", { format: "%d/%m/%Y" }));
  t.false(fits("12:00:00.1", { format: "%T%.3f" }));
  t.false(fits("2024-06-11", { max: "2024-06-10" }));
  t.false(fits(20240611, {}));
});
