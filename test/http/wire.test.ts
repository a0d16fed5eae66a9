import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import test from "ava";
import { get, play, post, set } from "../support/command.js";
import { closedOrigin, inTurn, reply, serve } from "../support/server.js";
import { stepOn } from "../support/verdicts.js";

const JSON_TEXT = '{"name": "Zoë €"}';
const named = { tests: [{ field: "name", value: "Zoë €" }] };
const encoded = (body, encoding) => reply(200, body, { "content-encoding": encoding });
const raw = (text) => (_request, response) => response.socket.end(text);

for (const [name, route] of Object.entries({
  gzip: encoded(gzipSync(JSON_TEXT), "GZIP"),
  deflate: encoded(deflateSync(JSON_TEXT), "deflate"),
  "bare deflate": encoded(deflateRawSync(JSON_TEXT), "deflate"),
  "brotli over gzip": encoded(brotliCompressSync(gzipSync(JSON_TEXT)), "gzip, br"),
  "Windows-1252": reply(200, Buffer.from(JSON_TEXT.replace("€", "\x80"), "latin1"), {
    "content-type": 'text/plain; charset="windows-1252"',
  }),
  "UTF-16 by its mark": reply(200, Buffer.from(`\ufeff${JSON_TEXT}`, "utf16le")),
  "an unknown charset": reply(200, JSON_TEXT, { "content-type": "application/json; charset=none" }),
  "chunks and a trailer": raw(
    `HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n${Buffer.byteLength(JSON_TEXT).toString(16)}\r\n${JSON_TEXT}\r\n0\r\nX-Sum: 1\r\n\r\n`,
  ),
})) {
  test(`a body in ${name} is read`, async (t) => {
    const { exitCode, said } = await stepOn(t, route, named);
    t.is(exitCode, 0, said);
  });
}

for (const [name, route, message, options] of [
  ["a cut-off gzip", encoded(gzipSync(JSON_TEXT).subarray(0, -4), "gzip"), /cut off/],
  ["a cut-off brotli", encoded(brotliCompressSync(JSON_TEXT).subarray(0, -2), "br"), /cut off/],
  ["a body shorter than its length", raw("HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\n{}"), /cut off/],
  ["chunks with no end", raw("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2\r\n{}\r\n"), /cut off/],
  ["a reply that is not HTTP", raw("SSH-2.0\r\n"), /not valid HTTP/],
  ["no reply", raw(""), /closed before a response/],
  ["another protocol", raw("HTTP/1.1 101 Switching\r\nConnection: upgrade\r\nUpgrade: x\r\n\r\n"), /another protocol/],
  ["a body that never ends", (_request, response) => response.write("["), /Timed out/, { timeout: 200 }],
  ["a body past the limit", reply(200, "x".repeat(2000)), /--max-body/, { maxBody: 1000 }],
  ["a gzip that grows past the limit", encoded(gzipSync("x".repeat(2000)), "gzip"), /--max-body/, { maxBody: 1000 }],
  ["a redirect loop", reply(302, "", { location: "/" }), /20 redirects/],
  ["a redirect to a file", reply(302, "", { location: "file:///etc/hosts" }), /no HTTP URL/],
] as const) {
  test(`${name} is an error, even with ignore_error`, async (t) => {
    const { exitCode, said } = await stepOn(t, route, { ignore_error: true }, options);
    t.is(exitCode, 3);
    t.regex(said, message);
  });
}

test("a refused connection says so", async (t) => {
  const { exit, output } = await play(t, [get(await closedOrigin())]);
  t.is(exit, 3);
  t.regex(output, /was refused/);
});

test("a response nested past the limit is an error", async (t) => {
  t.regex((await stepOn(t, reply(200, "[".repeat(600) + "]".repeat(600)), { fields: ["*"] })).said, /500 deep/);
});

test("requests share one connection", async (t) => {
  const { requests } = await play(t, [get("/a", { repeat: 3 })]);
  t.is(new Set(requests.map(({ socket }) => socket)).size, 1);
});

test("when a reused connection turns out to be closed, a GET is sent again and a POST is not", async (t) => {
  const dropsOnce = () => inTurn((request) => request.socket.destroy(), {});
  t.like(await play(t, [get("/a"), get("/b")], { routes: { "/b": dropsOnce() } }), {
    exit: 0,
    sent: ["GET /a", "GET /b", "GET /b"],
  });
  t.like(await play(t, [get("/a"), post("/b")], { routes: { "/b": dropsOnce() } }), {
    exit: 3,
    sent: ["GET /a", "POST /b"],
  });
});

test("after a pause a POST takes a new connection", async (t) => {
  const { requests } = await play(t, [get("/a"), { action: "sleep", ms: 600 }, post("/b")]);
  t.not(requests[0].socket, requests[1].socket);
});

test("each redirect status treats the method as RFC 9110 says", async (t) => {
  const statuses = [301, 302, 303, 307, 308];
  const routes = Object.fromEntries(statuses.map((status) => [`/${status}`, reply(status, "", { location: "/end" })]));
  const { requests } = await play(
    t,
    ["post", "put"].flatMap((method) => statuses.map((status) => ({ method, url: `/${status}`, body: "x" }))),
    { routes },
  );
  const ends = requests
    .filter(({ path }) => path === "/end")
    .map(({ method, body, headers }) => method + body + ("content-type" in headers ? "+" : ""));
  t.deepEqual(ends, ["GET", "GET", "GET", "POSTx+", "POSTx+", "PUTx+", "PUTx+", "GET", "PUTx+", "PUTx+"]);
});

test("credentials stay with their origin", async (t) => {
  const other = await serve(t);
  const headers = { "X-Api-Key": "key-1", "X-Note": "is %(pin)s", "X-Plain": "kept", Cookie: "own=1" };
  const { requests } = await play(
    t,
    [
      set("token", "tok-1"),
      get("/away", { headers, cookies: { more: "2" } }),
      get(other.url),
      get(other.url, { auth: true }),
    ],
    {
      routes: { "/away": reply(302, "", { location: other.url }) },
      flags: ["--secret", "pin:4711"],
    },
  );
  t.like(requests[0].headers, { authorization: "Bearer tok-1", cookie: "own=1; more=2", "x-note": "is 4711" });
  t.like(other.requests[0].headers, {
    authorization: undefined,
    cookie: undefined,
    "x-api-key": undefined,
    "x-note": undefined,
    "x-plain": "kept",
  });
  t.deepEqual(
    other.requests.slice(1).map((request) => request.headers.authorization),
    [undefined, "Bearer tok-1"],
  );
});

test("cookies follow RFC 6265, over system's and under the step's", async (t) => {
  const cookies = [
    "a=server; Path=/",
    "b=server; Path=/",
    "deep=1; Path=/deep",
    "gone=1; Max-Age=0",
    "alien=1; Domain=example.com",
  ];
  const actions = [
    get("/in", { fields: [["rt:cookies.deep", "deep"]] }),
    get("/x", { cookies: { b: "step" } }),
    get("/deep/x", { cookies: { c: null } }),
    get("/in2", { no_cookies: true }),
    get("/x"),
  ];
  const routes = {
    "/in": reply(200, {}, { "set-cookie": cookies }),
    "/in2": reply(200, {}, { "set-cookie": "late=1" }),
  };
  const { requests, saved } = await play(t, { system: { cookies: { a: "system", c: "system" } }, actions }, { routes });
  t.deepEqual(
    requests.map(({ headers }) => headers.cookie),
    [
      "a=system; c=system",
      "c=system; a=server; b=step",
      "deep=1; a=server; b=server",
      undefined,
      "c=system; a=server; b=server",
    ],
  );
  t.is(saved.deep, "1");
});

test("a header goes as UTF-8, and null removes even a usual one", async (t) => {
  const { requests } = await play(t, [get("/a", { headers: { "X-Name": "Zoë €", "User-Agent": null, accept: null } })]);
  t.like(requests[0].headers, {
    "x-name": Buffer.from("Zoë €").toString("latin1"),
    "user-agent": undefined,
    accept: undefined,
  });
});
