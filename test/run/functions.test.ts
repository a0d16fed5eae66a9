import test from "ava";
import { get, play, set } from "../support/command.js";

const SIGNATURE = "c2lnbmVkLWJ5LXRoZS1pc3N1ZXI";
const parts = [{ alg: "HS256" }, { sub: "ada-lovelace" }].map((part) =>
  Buffer.from(JSON.stringify(part)).toString("base64url"),
);
const routes = { "/a": { token: [...parts, SIGNATURE].join("."), text: "<a>", ids: [1, 3, 2, 3] } };

test("text that a function cannot read never counts as missing", async (t) => {
  const field = "text.xpath('//Fault')";
  const ways = [
    [1, { tests: [{ field, mode: "NOT_EXISTS" }] }],
    [1, { tests: [{ field, value: 1, if_exists: true }] }],
    [1, { fields: [{ path: field, save: "x", optional: true }] }],
    [3, { action: "if", field: "rt:body.xpath('//Fault')", mode: "NOT_EXISTS", actions: [] }],
    [3, { action: "while", field: "rt:body.xpath('//Fault')", mode: "EXISTS", actions: [get("/a")] }],
  ];
  for (const [expected, step] of ways) {
    const { exit, output } = await play(t, [get("/a"), step], { routes });
    t.is(exit, expected, output);
    t.regex(output, /a\.json:\d+.*xpath\(\) cannot read .*not XML/s);
  }
});

test("a failure shows a token's claims, and no part that signs it", async (t) => {
  const tests = ["token.jwt().payload.sub", "token.split('.')[2]", "rt:body.regex('\\.(c2\\w+)')"].map((field) => ({
    field,
    value: "bo",
  }));
  const { output } = await play(t, [get("/a", { tests })], { routes });
  t.regex(output, /but is "ada-lovelace"/);
  t.false(output.includes(SIGNATURE), output);
});

test("a secret that is taken apart and put together stays masked, and is not saved", async (t) => {
  const steps = [set("back", "%(pin|split('')|reverse|join(''))s"), set("sum", "%(pin|md5)s"), { action: "dump" }];
  const { output, saved } = await play(t, steps, { flags: ["--secret", "pin:stressed"] });
  t.notRegex(output, /desserts/);
  t.deepEqual(Object.keys(saved), ["sum"]);
});

test("UNIQUE and SORTED name the items that break them", async (t) => {
  const tests = ["UNIQUE", "SORTED", "SORTED_DESC"].map((mode) => ({ field: "ids", mode }));
  const { exit, output } = await play(t, [get("/a", { tests })], { routes });
  t.is(exit, 1);
  t.regex(output, /no item twice, but item \[1\] is 3 and item \[3\] is 3/);
  t.regex(output, /rising order, but item \[1\] is 3 and item \[2\] is 2/);
  t.regex(output, /falling order, but item \[0\] is 1 and item \[1\] is 3/);
});

test("the key of an hmac is masked in a line that has a fault", async (t) => {
  const { exit, output } = await play(t, [set("x", "%(y|hmac('sha1', 'open-sesame')|uper)s")]);
  t.is(exit, 2);
  t.regex(output, /hmac\('sha1', '\*\*\*'\)/);
});

test("a secret is not shown letter by letter", async (t) => {
  const step = { url: "/a", tests: [{ field: "note.split('')", value: [] }], dumps: "note.split('')" };
  const routes = { "/a": { note: "is Qz9Wx7" } };
  const { exit, output } = await play(t, [step], { routes, flags: ["--secret", "pin:Qz9Wx7"] });
  t.is(exit, 1);
  t.notRegex(output, /Q\W*z\W*9/);
});
