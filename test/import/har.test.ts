import test from "ava";
import fc from "fast-check";
import { HAR_PROPERTY } from "../properties/har.js";
import { project } from "../support/command.js";
import { entry, recording } from "../support/har.js";
import { inTurn, reply, serve } from "../support/server.js";

const [ID, JWT] = ["ord_8Hq2LmX94kTz", "stale-eyJhbGciOi8f3k2"];
const FORM = "application/x-www-form-urlencoded";
const part = (head, value) => `--cut\r\nContent-Disposition: form-data; ${head}\r\n\r\n${value}\r\n`;
const multipart = (...parts) => ({
  mimeType: "multipart/form-data; boundary=cut",
  text: `${parts.join("")}--cut--\r\n`,
});

/** Converts the entries, and runs the result against a server that hands out other values. */
async function replay(t, entries, routes = {}, { flags = [], exit = 0, creator = undefined } = {}) {
  const { command } = await project(t, { "a.har": recording(entries, creator) }, routes);
  const converted = await command(["convert", "a.har", "--out", "out"]);
  t.is(converted.exit, 0, converted.output);
  const text = converted.read("out/a.json");
  t.notRegex(text + converted.output, /stale-/);
  const run = await command(["out/a.json", ...flags]);
  t.is(run.exit, exit, text + run.output);
  return { ...run, text, said: converted.output, actions: JSON.parse(text).actions };
}

test("a value is carried into every part of a request, and keeps the type that was sent", async (t) => {
  const { requests, actions } = await replay(
    t,
    [
      entry("POST /orders", { gives: { data: [{ ref: ID, "a.b": 73019284, tag: "k9/x+7 Qz=", key: "55501234" }] } }),
      entry(`GET /orders/${ID}.pdf?n=73019284&key=55501234&q=ref%3A${ID}+new`, { headers: { "X-Of": `id=${ID}` } }),
      entry("POST /json", { json: { all: [{ of: ID }], n: 73019284, text: "73019284", key: 55501234 } }),
      entry("POST /form", { posted: { mimeType: FORM, text: `of=${ID}&a=b+c` } }),
      entry("POST /parts", { posted: multipart(part('name="of"', ID)) }),
      entry("POST /xml", { posted: { mimeType: "text/xml", text: `<of>${ID}</of> 100%(x)s` } }),
    ],
    { "/orders": { data: [{ ref: "new", "a.b": 5, key: "66" }] } },
  );
  const [, got, json, form, parts, xml] = requests;
  t.deepEqual([got.url, got.headers["x-of"]], ["/orders/new.pdf?n=5&key=66&q=ref%3Anew+new", "id=new"]);
  t.deepEqual(JSON.parse(json.body), { all: [{ of: "new" }], n: 5, text: "5", key: 66 });
  t.deepEqual([form.body, xml.body], ["of=new&a=b+c", "<of>new</of> 100%(x)s"]);
  t.regex(parts.body, /name="of"\r\n\r\nnew\r\n/);
  t.deepEqual(actions[0].fields[0], ["data[0].ref", "order_ref"]);
});

test("an encoded value is encoded again, and a long number keeps its digits", async (t) => {
  const { sent, requests } = await replay(
    t,
    [
      entry("GET /files", { gives: '[{"cursor": "k9/x+7Qz==", "id": 9007199254740993}]' }),
      entry("GET /at/k9%2Fx%2B7Qz%3D%3D?after=k9%2Fx%2B7Qz%3D%3D"),
      entry("PUT /x", {
        posted: { mimeType: "application/json", text: '{"n":9007199254740993,"m":9007199254740992}' },
      }),
    ],
    { "/files": reply(200, '[{"cursor": "a/b+c", "id": 9007199254740995}]') },
  );
  t.is(sent[1], "GET /at/a%2Fb%2Bc?after=a%2Fb%2Bc");
  t.is(requests[2].body, '{"n":9007199254740995,"m":9007199254740992}');
});

test("headers, links, cookies and hidden fields give values too", async (t) => {
  const page = (value) => `<form><input value="${value}" type=hidden name='_csrf'></form>`;
  const { sent, requests } = await replay(
    t,
    [
      entry("GET /new", { type: "text/html", gives: page("stale-f0rm&#x2b;") }),
      entry("POST /pens", {
        posted: { mimeType: FORM, params: [{ name: "_csrf", value: "stale-f0rm+" }] },
        status: 303,
        sets: { Location: "/pens/7?v=2", "Set-Cookie": "a=1\nXSRF-TOKEN=stale-c00k%3D; Path=/" },
      }),
      entry("GET /pens/7?v=2", { sets: { ETag: '"1"', "X-CSRF-Token": "stale-h3ad" } }),
      entry("PUT /pens/7", {
        headers: { "If-Match": '"1"', "X-CSRF-Token": "stale-h3ad", "X-XSRF-TOKEN": "stale-c00k=" },
      }),
    ],
    {
      "/new": reply(200, page("form"), { "content-type": "text/html" }),
      "/pens": reply(303, {}, { location: "/pens/8?v=3", "set-cookie": "XSRF-TOKEN=cook%3D; Path=/" }),
      "/pens/8": reply(200, {}, { etag: '"2"', "x-csrf-token": "head" }),
    },
  );
  t.deepEqual(sent, ["GET /new", "POST /pens", "GET /pens/8?v=3", "PUT /pens/8"]);
  const { headers } = requests[3];
  t.deepEqual(
    [requests[1].body, headers["if-match"], headers["x-csrf-token"], headers["x-xsrf-token"]],
    ["_csrf=form", '"2"', "head", "cook="],
  );
});

test("the latest response wins, and a token goes only where it went", async (t) => {
  const bearer = { headers: { Authorization: `Bearer ${JWT}` } };
  const gives = { token: JWT };
  const { requests, actions } = await replay(
    t,
    [
      entry("POST /login", { gives }),
      entry("POST /login", { ...bearer, gives }),
      entry("GET /me", bearer),
      entry("GET /x"),
    ],
    { "/login": inTurn({ token: "first" }, { token: "second" }) },
  );
  t.deepEqual(
    requests.map(({ headers }) => headers.authorization),
    [undefined, "Bearer first", "Bearer second", undefined],
  );
  t.deepEqual([actions[0].fields[0][1], actions[1].fields[0].save], ["login_token", "login_token_2"]);
});

test("an echo gives nothing, nor does a list that shows what was just made", async (t) => {
  const mine = { sku: "SKU-77123-X", quantity: 2 };
  const { sent, requests } = await replay(
    t,
    [
      entry("POST /orders", { json: mine, gives: { ...mine, id: 2 } }),
      entry("GET /orders/2", { gives: { ...mine, id: 2 } }),
      entry("GET /orders", { gives: [{ id: 1 }, { id: 2 }] }),
      entry("GET /cart", { gives: mine }),
      entry("PUT /orders/2", { json: mine }),
      entry("POST /shops/2/notes?page=2", { json: { orderId: 2, id: 2, user: { id: 2 } } }),
    ],
    { "/orders": { id: 9 } },
  );
  t.deepEqual(sent.slice(4), ["PUT /orders/9", "POST /shops/2/notes?page=2"]);
  t.deepEqual(
    requests.slice(4).map(({ body }) => JSON.parse(body)),
    [mine, { orderId: 9, id: 2, user: { id: 2 } }],
  );
});

test("a recording without resource types, out of order and with gaps", async (t) => {
  const base64 = { text: btoa(JSON.stringify({ ref: ID })), encoding: "base64" };
  const { sent, said, requests } = await replay(
    t,
    [
      entry(`GET /orders/${ID}`, {
        status: 304,
        headers: { "If-None-Match": '"1"', ":path": "/", Cookie: "seen=stale-1" },
      }),
      entry("GET /logo", { type: "image/png" }),
      entry("GET /app.js?v=1", { type: "", status: 304 }),
      entry("GET /font", { headers: { "Sec-Fetch-Dest": "font" } }),
      entry("OPTIONS /orders", { headers: { "Access-Control-Request-Method": "POST" } }),
      entry("GET data:text/plain,hi"),
      entry("GET /cancelled", { status: -1 }),
      entry("OPTIONS /orders", { content: { text: undefined } }),
      entry("POST /orders", { content: base64, more: { startedDateTime: "2020-01-01T00:00:00+01:00" } }),
    ],
    { "/orders": { ref: "new" } },
  );
  t.deepEqual(sent, ["POST /orders", "GET /orders/new", "OPTIONS /orders"]);
  t.like(requests[1].headers, { "if-none-match": undefined, cookie: undefined });
  for (const note of [/no answer came: GET \/cancelled/, /not recorded: OPTIONS \/orders/, /left out: seen/])
    t.regex(said, note);
});

test("values cross origins, and a stream that stays open is read to its first event", async (t) => {
  const other = await serve(t, { "/ticket": reply(200, "new\n") });
  const events = (_request, response) =>
    response.writeHead(200, { "content-type": "text/event-stream" }).write("data: 1\n\n");
  const { sent, said } = await replay(
    t,
    [
      entry(`POST ${other.url}/ticket`, { type: "text/plain", gives: ID }),
      entry(`GET /live?${ID}`, { type: "text/event-stream", gives: "" }),
      entry("GET /a"),
    ],
    { "/live": events },
  );
  t.deepEqual(sent, ["GET /live?new", "GET /a"]);
  t.regex(said, /calls 2 origins/);
});

test("a recorded file is sent, without the password beside it", async (t) => {
  const posted = multipart(part('name="password"', "stale-"), part('name="doc"; filename="a.txt"', "one\ntwo"));
  const { requests } = await replay(t, [entry("POST /up", { posted })], {}, { flags: ["--secret", "password:fresh"] });
  t.is(requests[0].body, posted.text.replace("stale-", "fresh"));
});

for (const [what, last, todo] of [
  ["a WebSocket", entry(`GET ws://localhost/live?token=${JWT}`, { status: 101 }), /WebSocket/],
  ["a body that was not recorded", entry("POST /b", { headers: { "Content-Length": "9" } }), /lacks the body/],
  [
    "a file that was not recorded",
    entry("POST /b", { posted: multipart(part('name="f"; filename="a.png"', "")) }),
    /a\.png/,
  ],
] as const)
  test(`${what} is a todo`, async (t) => {
    const { sent, said } = await replay(t, [entry("GET /a"), last], {}, { exit: 3 });
    t.deepEqual(sent, ["GET /a"]);
    t.regex(said, todo);
  });

test("it says when Chrome has left the credentials out", async (t) => {
  const entries = [entry("POST /login", { json: { password: "stale-pa55" } }), entry("GET /me")];
  const { said } = await replay(t, entries, {}, { creator: "WebInspector", flags: ["--secret", "password:fresh"] });
  t.regex(said, /with sensitive data/);
});

test("a broken recording is refused with its place", async (t) => {
  const good = recording([entry("GET /a", { headers: { Authorization: `Bearer ${JWT}` } })]);
  for (const [text, message] of [
    [good.replace('"GET"', "[]"), /a\.har:\d+:\d+: .*log\.entries\[0\]\.request\.method must be text/],
    [good.replace('"url"', '"uri"'), /a\.har:\d+:\d+: .*request\.url is missing/],
    [good.slice(0, good.indexOf(JWT) + JWT.length), /a\.har:\d+:\d+/],
    [recording([]), /no API call/],
  ] as const) {
    const { exit, output } = await (await project(t, { "a.har": text })).command(["convert", "a.har"]);
    t.is(exit, 2);
    t.regex(output, message);
    t.notRegex(output, /stale-/);
  }
});

test("any recording converts to a valid workflow without its credentials", async (t) => {
  await t.notThrowsAsync(async () => fc.assert(HAR_PROPERTY, { seed: 1, numRuns: 150 }));
});

/** As Firefox writes a body that is not UTF-8: a character for each byte. */
const inBytes = (line, { mimeType, text }) =>
  entry(line, { posted: { mimeType, text, params: [] }, headers: { "Content-Length": `${text.length}` } });
const cutOff = (mimeType, text) =>
  entry("POST /b", { posted: { mimeType, text }, headers: { "Content-Length": "1200000" } });
const withRequest = (one, more) => ({ ...one, request: { ...one.request, ...more } });

for (const [what, last] of Object.entries({
  "bytes that Firefox wrote as characters": inBytes("POST /b", { mimeType: "", text: "\b\x96\x01\xc8\xff" }),
  "a field that is not UTF-8": inBytes("POST /b", multipart(part('name="a"', "caf\xe9"))),
  "a text that was cut off": cutOff("text/plain", "x".repeat(20_000)),
  "an upload that was cut off": cutOff(multipart().mimeType, part('name="f"; filename="a.txt"', "x".repeat(20_000))),
  "a body of which only the size is known": withRequest(entry("POST /b"), { bodySize: 9 }),
  "parameters of no form": entry("POST /b", { posted: { mimeType: "text/xml", params: [{ name: "<a/>" }] } }),
  "the body of a redirected request in Safari": withRequest(
    entry("POST /b", { status: 302, headers: { "Content-Type": FORM } }),
    { bodySize: -1 },
  ),
}))
  test(`no other body is sent in place of ${what}`, async (t) => {
    const { sent, said } = await replay(t, [entry("GET /a"), last], {}, { exit: 3 });
    t.deepEqual(sent, ["GET /a"]);
    t.regex(said, /lacks the body/);
  });

test("a binary upload of Firefox is taken from beside the recording, and its fields stay UTF-8", async (t) => {
  const png = Buffer.from([0x89, 0x50, 0xff]);
  const parts = [part('name="a"', "caf\xc3\xa9"), part('name="f"; filename="a.png"', png.toString("latin1"))];
  const { command } = await project(t, {
    "a.har": recording([inBytes("POST /up", multipart(...parts))]),
    "a.png": png,
  });
  await command(["convert", "a.har", "--out", "out"]);
  const { requests } = await command(["out/a.json"]);
  t.true(requests[0].bytes.includes(png) && requests[0].bytes.includes("\r\ncafé\r\n"));
});

test("an empty file input stays one, and the fields beside it are chained by name", async (t) => {
  const form = (id) =>
    multipart(part('name="order_id"', id), part('name="f"; filename=""\r\nContent-Type: application/octet-stream', ""));
  const entries = [entry("POST /orders", { gives: { id: 1 } }), entry("POST /up", { posted: form(1) })];
  const { requests } = await replay(t, entries, { "/orders": { id: 2 } });
  t.is(requests[1].body, form(2).text);
});

test("a time that is no date leaves the order as it is written", async (t) => {
  const hop = entry("GET /b", { more: { startedDateTime: "1970-01-01T00:00:12.000Z" } });
  t.deepEqual((await replay(t, [entry("GET /a"), hop])).sent, ["GET /a", "GET /b"]);
});

test("a credential is not shown in the URL of a call that is left out", async (t) => {
  const entries = [
    entry("POST /login", { gives: { token: JWT }, sets: { "X-Auth-Token": "stale-h3ader99" } }),
    entry("GET /poll/stale-h3ader99", { status: 0 }),
    entry("GET /poll/stale-0wn4Xk21", { status: 0, headers: { Authorization: "Bearer stale-0wn4Xk21" } }),
    entry(`GET ws://localhost/live?t=${JWT}`, { status: 101 }),
  ];
  t.regex((await replay(t, entries, {}, { exit: 3 })).said, /live\?t=\*\*\*/);
});
