import test from "ava";
import fc from "fast-check";
import { WIRE_PROPERTY } from "../properties/wire.js";
import { play, post, set } from "../support/command.js";
import { reply } from "../support/server.js";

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

test("an upload may state its type and name, and multipart needs no file", async (t) => {
  const photo = { path: "a.json", type: "image/png", filename: "me.png" };
  const { requests } = await play(t, [
    post("/a", { files: { photo } }),
    post("/a", { content: "multipart", body: { n: 1 } }),
  ]);
  t.regex(requests[0].body, /name="photo"; filename="me.png"\r\nContent-Type: image\/png\r\n/);
  t.regex(requests[1].body, /name="n"\r\n\r\n1\r\n/);
});

test("an upload's type cannot add a header", async (t) => {
  const { exit, output } = await play(t, [post("/a", { files: { f: { path: "a.json", type: "a/b\r\nX: 1" } } })]);
  t.is(exit, 2);
  t.regex(output, /is not a media type/);
});

for (const method of ["GET", "HEAD"]) {
  test(`with send_body a ${method} keeps its method, and its body until a 303`, async (t) => {
    const routes = {
      "/a": reply(302, "", { location: "/b" }),
      "/b": reply(303, "", { location: "/c" }),
      "/d": reply(200, "abc", { "content-length": 3 }),
    };
    const actions = ["/a", "/d"].map((url) => ({ method, url, send_body: true, body: { q: 1 } }));
    const { exit, requests, output } = await play(t, [...actions, { ...actions[1], send_body: false }], { routes });
    t.is(exit, 0, output);
    t.deepEqual(
      requests.map((request) => `${request.method} ${request.url} ${request.body}`),
      ['/a {"q":1}', '/b {"q":1}', "/c ", '/d {"q":1}', "/d?q=1 "].map((rest) => `${method} ${rest}`),
    );
  });
}

test("system.status is the status of a step that states none", async (t) => {
  const actions = [post("/new"), post("/gone", { status: 404 }), post("/gone")];
  const routes = { "/new": reply(201), "/gone": reply(404) };
  const { exit, sent, output } = await play(t, { system: { status: "2xx" }, actions }, { routes });
  t.deepEqual([exit, sent.length], [1, 3]);
  t.regex(output, /"url": "\/gone".*should be 2xx, but is 404/s);
});
