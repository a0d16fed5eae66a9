import test from "ava";
import fc from "fast-check";
import { WIRE_PROPERTY } from "../properties/wire.js";
import { play, post, set } from "../support/command.js";

const FORM = "application/x-www-form-urlencoded";
const typed = (type, body, more) => post("/a", { headers: { "Content-Type": type }, body, ...more });

test("any bytes and any number come back unchanged through a variable and an env file", async (t) => {
  t.timeout(120_000);
  await t.notThrowsAsync(fc.assert(WIRE_PROPERTY, { seed: 2026, numRuns: 6 }));
});

for (const [name, workflow, latin1] of [
  ["an object under a form type is a form", [typed(FORM, { user: "a b", n: [1, 2] })], "user=a+b&n=1&n=2"],
  [
    "the type may come from system",
    { system: { headers: { "Content-Type": FORM } }, actions: [post("/a", { body: { n: 1 } })] },
    "n=1",
  ],
  ["content overrules the type", [typed(FORM, { n: 1 }, { content: "json" })], '{"n":1}'],
  ["a form is in its charset", [typed(`${FORM}; charset=iso-8859-1`, { town: "Málaga" })], "town=M%E1laga"],
  ["text is in its charset", [typed("text/xml; charset=ISO-8859-1", "<n>Málaga</n>")], "<n>Málaga</n>"],
  ["text may be in Shift_JIS", [typed('text/plain; charset="Shift_JIS"', "東京")], "\x93\x8c\x8b\x9e"],
  ["JSON is in its charset", [typed("application/json; charset=windows-1252", ["€"])], '["\x80"]'],
  ["ASCII goes under an unknown charset", [typed("text/plain; charset=none", "hi")], "hi"],
  ["bytes are in no charset", [set("b", "/4A="), typed("text/plain; charset=utf-16le", "%(b|unbase64)s")], "\xff\x80"],
]) {
  test(name, async (t) => {
    const { requests, output } = await play(t, workflow);
    t.is(requests[0]?.bytes.toString("latin1"), latin1, output);
  });
}

test("an object under a multipart type is multipart", async (t) => {
  const { requests } = await play(t, [typed("multipart/form-data", { note: "hi", n: 1 })]);
  const [{ bytes, headers }] = requests;
  const form = await new Response(bytes, { headers: { "content-type": headers["content-type"] } }).formData();
  t.deepEqual(Object.fromEntries(form), { note: "hi", n: "1" });
});

for (const [charset, message] of [
  ["iso-8859-1", /"€" \(U\+20AC\), which the charset iso-8859-1 does not have/],
  ["none", /unknown charset "none"/],
]) {
  test(`text that cannot be written in the charset ${charset} is not sent`, async (t) => {
    const { exit, sent, output } = await play(t, [typed(`text/plain; charset=${charset}`, "5 €")]);
    t.deepEqual([exit, sent], [3, []]);
    t.regex(output, message);
  });
}

test("a secret in a form stays masked in any charset", async (t) => {
  const step = typed(`${FORM}; charset=iso-8859-1`, { word: "%(word)s" }, { status: 201 });
  const { exit, output } = await play(t, [step], { flags: ["--secret", "word:sésame-ouvre-toi", "--curl"] });
  t.is(exit, 1);
  t.notRegex(output, /ouvre/);
});
