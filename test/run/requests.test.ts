import test from "ava";
import { get, play, post, set } from "../support/command.js";
import { closedOrigin, inTurn, reply, serve } from "../support/server.js";

const FORM = "application/x-www-form-urlencoded";

/** A request, and the URL, body and type that it sends. */
const SENDS = [
  [post("/a"), "/a", "{}", "application/json"],
  [{ action: "DELETE", url: "/a" }, "/a", "", undefined],
  [{ method: "delete", url: "/a", params: { id: 1 } }, "/a", '{"id":1}', "application/json"],
  [post("/a", { content: "none" }), "/a", "", undefined],
  [post("/a", { body: { __direct__: null } }), "/a", "null", "application/json"],
  [post("/a", { data: '{ "a" : 1.0 }' }), "/a", '{ "a" : 1.0 }', "application/json"],
  [post("/a", { body: "hi" }), "/a", "hi", "text/plain; charset=utf-8"],
  [post("/a", { body: "<a/>", headers: { "Content-Type": "text/xml" } }), "/a", "<a/>", "text/xml"],
  [post("/a", { content: "form", body: { a: "x y&", b: [1, 2], c: null } }), "/a", "a=x+y%26&b=1&b=2", FORM],
  [post("/a", { body_file: "b.txt" }), "/a", "100%(x)s", "text/plain"],
  [post("/a?x=1#top", { query: { id: [1, 2], no: null }, body: [] }), "/a?x=1&id=1&id=2", "[]", "application/json"],
  [get("/a", { params: { ids: [1, 2], q: "a b" } }), "/a?ids=%5B1%2C2%5D&q=a%20b", "", undefined],
  [get("/a", { params: "q=%(odd)s" }), "/a?q=a%26b", "", undefined],
  [post("/a", { body: { "%(odd)s": "%(odd)j" } }), "/a", '{"a&b":"a&b"}', "application/json"],
] as const;

for (const [action, url, body, type] of SENDS) {
  test(`${JSON.stringify(action)} sends what it says`, async (t) => {
    const { requests } = await play(t, action, { files: { "b.txt": "100%(x)s" }, flags: ["--key", "odd:a&b"] });
    t.deepEqual(
      requests.map((request) => [request.url, request.body, request.headers["content-type"]]),
      [[url, body, type]],
    );
  });
}

test("a number in a header or a query keeps its spelling", async (t) => {
  const { requests } = await play(t, '{"url": "/a", "query": {"v": 1.10}, "headers": {"X-V": 2.0}}');
  t.deepEqual([requests[0].url, requests[0].headers["x-v"]], ["/a?v=1.10", "2.0"]);
});

test("an upload keeps its bytes, names and boundary, whatever type system sets", async (t) => {
  const actions = [post("/up", { body: { note: "a\nb" }, files: { doc: ["1.png", 'sub/"2".txt'] } })];
  const files = { "1.png": Buffer.from([0, 255, 13, 10]), 'sub/"2".txt': "two" };
  const [{ bytes, headers }] = (
    await play(t, { system: { headers: { "Content-Type": "application/json" } }, actions }, { files })
  ).requests;
  const form = await new Response(bytes, { headers: { "content-type": headers["content-type"] } }).formData();
  const [first, second] = form.getAll("doc");
  t.deepEqual([form.get("note"), first.name, first.type, await second.text()], ["a\nb", "1.png", "image/png", "two"]);
  t.deepEqual(Buffer.from(await first.arrayBuffer()), files["1.png"]);
});

test("the base URL, the prefix and a path are joined with one slash", async (t) => {
  const api = await serve(t);
  await play(t, [get("a"), get("/b"), get(""), get("//c")], {
    flags: ["--base-url", `${api.url}/v1/`, "--prefix", "api"],
  });
  t.deepEqual(
    api.requests.map(({ url }) => url),
    ["/v1/api/a", "/v1/b", "/v1/api", "/v1/c"],
  );
});

test("the ways to authorize", async (t) => {
  const actions = [
    get("/a"),
    set("token", null),
    get("/a"),
    set("token", "t-1"),
    get("/a"),
    get("/a", { auth: false }),
    get("/a", { auth: { bearer: "own" } }),
    get("/a", { auth: { basic: ["me", "p:w"] } }),
    get("/a", { auth: { bearer: "own" }, headers: { authorization: "Header" } }),
  ];
  const { requests } = await play(t, actions);
  t.deepEqual(
    requests.map(({ headers }) => headers.authorization),
    [undefined, undefined, "Bearer t-1", undefined, "Bearer own", `Basic ${btoa("me:p:w")}`, "Header"],
  );
});

test("a URL's password becomes a header, and is not printed", async (t) => {
  const api = await serve(t, { "/": reply(401) });
  const { output } = await play(t, [get(api.url.replace("//", "//me:p%40ssword@"))], { flags: ["--curl"] });
  t.is(api.requests[0].headers.authorization, `Basic ${btoa("me:p@ssword")}`);
  t.notRegex(output, /ssword|bWU6/);
});

test("a system header that a step overrides or turns off is never filled", async (t) => {
  const system = { headers: { Authorization: "Key %(key)s", "X-User": "%(user)s" } };
  const actions = [
    get("/a", { auth: false, headers: { "x-user": null } }),
    set("key", "k"),
    set("user", "u"),
    get("/b"),
  ];
  const { requests } = await play(t, { system, actions });
  t.deepEqual(
    requests.map(({ headers }) => [headers.authorization, headers["x-user"]]),
    [
      [undefined, undefined],
      ["Key k", "u"],
    ],
  );
});

test("a 401 from another origin suggests auth: true", async (t) => {
  const other = await serve(t, { "/": reply(401) });
  t.regex((await play(t, [set("token", "abcd"), get(other.url)])).output, /"auth": true/);
});

for (const [name, action] of Object.entries({
  "an unset variable in a test": post("/a", { tests: [{ field: "a", value: "%(gone)s" }] }),
  "an unset variable in the second request": post("/a", { compare: { url: "/%(gone)s" } }),
  "a line break in a header": get("/a", { headers: { "X-A": "%(bad)s" } }),
  "a semicolon in a cookie": get("/a", { cookies: { a: "%(bad)s" } }),
  "a token that cannot be made": get("/a", { auth: true }),
  "a skip that is neither true nor false": get("/a", { skip: "%(bad)s" }),
  "checks with no response": { tests: [{ field: "a", mode: "NOT_EXISTS" }] },
})) {
  test(`${name} is exit 3, with nothing sent`, async (t) => {
    t.like(await play(t, [set("bad", "a;\r\nb"), action]), { exit: 3, sent: [] });
  });
}

test("statuses", async (t) => {
  const exitFor = async (status) => (await play(t, get("/a", { status }), { routes: { "/a": reply(404) } })).exit;
  t.deepEqual(
    await Promise.all([404, "404", "4XX", [200, "4xx"], "any", "$gte 400", 400, "2xx", { $lt: 400 }].map(exitFor)),
    [0, 0, 0, 0, 0, 0, 1, 1, 1],
  );
});

test("max_time fails a slower response", async (t) => {
  const { exit, output } = await play(t, get("/a", { max_time: 20 }), {
    routes: { "/a": (_request, response) => setTimeout(() => response.end(), 60) },
  });
  t.is(exit, 1);
  t.regex(output, /20 ms at most/);
});

test("the forms of a field", async (t) => {
  const fields = [
    "id",
    { path: "rows", mode: "length", save: "n" },
    { path: "rows[0]", mode: "keys", save: "keys" },
    { path: "rows", mode: "type", save: "type" },
    { path: "link", regex: "page=(\\d+)", save: "page" },
    { path: "gone", optional: true, save: "old" },
    { path: "rows.a", through_lists: true, save: "through" },
    { path: "a", from: "rows", each: true, save: "each" },
    { path: "rows.[a>0]", unwrap: true, save: "one" },
  ];
  const { saved } = await play(t, [set("old", 1), get("/a", { fields })], {
    routes: { "/a": { id: 1, link: "?page=12", rows: [{ a: 1 }, {}] } },
  });
  t.deepEqual(saved, {
    id: 1,
    n: 2,
    keys: ["a"],
    type: "array",
    page: "12",
    through: [1],
    each: [1, null],
    one: { a: 1 },
  });
});

test("a step that gets no response unsets its names, their aliases and the last response", async (t) => {
  const actions = [
    get("/a"),
    get(await closedOrigin(), { fields: ["id"] }),
    { tests: [{ field: "rt:status", value: 200 }] },
    { method: "delete", url: "/rows/%(id)s" },
  ];
  const { exit, sent, output } = await play(t, actions, {
    files: { ".env": "ID=1" },
    flags: ["--env-load", ".env", "--dont-stop-on-error"],
  });
  t.deepEqual([exit, sent], [3, ["GET /a"]]);
  t.regex(output, /3 errors, 1 passed/);
});

test("a retried request still has the variable that it both uses and captures", async (t) => {
  const routes = { "/1": inTurn(reply(503), { next: "/2" }) };
  const { sent, saved } = await play(t, [set("next", "/1"), get("%(next)s", { fields: ["next"], retries: 1 })], {
    routes,
  });
  t.deepEqual([sent, saved], [["GET /1", "GET /1"], { next: "/2" }]);
});

test("should_fail inverts the checks, and not the errors", async (t) => {
  const exitFor = async (url) =>
    (await play(t, get(url, { should_fail: true }), { routes: { "/bad": reply(500) } })).exit;
  t.deepEqual(await Promise.all(["/bad", "/good", await closedOrigin()].map(exitFor)), [0, 1, 3]);
});

test("compare inherits what it does not state, and names each difference", async (t) => {
  const routes = { "/new": { a: 1, at: 1, extra: true }, "/old": { a: 1, at: 2 } };
  const compared = (more) =>
    play(t, post("/new", { query: { q: 1 }, body: { b: 1 }, compare: { url: "/old", ...more } }), { routes });
  const { output, requests } = await compared({});
  t.regex(output, /at should be 2, but is 1.*extra should not be there/s);
  t.like(requests[1], { method: "POST", url: "/old?q=1", body: '{"b":1}' });
  t.is((await compared({ ignore: ["at"], strict: false })).exit, 0);
});

test("--dry sends, runs and saves nothing, and keeps what a response would supply", async (t) => {
  const actions = [
    post("/login", { fields: ["id", "rows"] }),
    set("next", "${id + 1}"),
    { action: "shell", run: "touch made" },
    { action: "each", in: "%(rows)s", as: "row", actions: [get("/rows/%(row.id)s", { query: { n: "%(next)s" } })] },
  ];
  const { exit, sent, saved, output, has } = await play(t, actions, { flags: ["--dry", "--json", "r.json"] });
  t.deepEqual([exit, sent, saved, has("made"), has("r.json")], [0, [], undefined, false, false]);
  t.true(output.includes("/rows/%(row.id)s?n=%(next)s"));
});

for (const [name, keys] of Object.entries({
  "is skipped": { skip: true },
  "repeats 0 times": { repeat: 0 },
  "cannot start": { repeat: "%(gone)s" },
})) {
  test(`a step that ${name} leaves no stale value or response`, async (t) => {
    const actions = [
      get("/a", { fields: ["id"] }),
      get("/b", { fields: ["id"], ...keys }),
      { tests: [{ field: "id", value: 1 }] },
      { method: "delete", url: "/%(id)s" },
    ];
    const { exit, sent, output } = await play(t, actions, {
      routes: { "/a": { id: 1 } },
      flags: ["--dont-stop-on-error"],
    });
    t.deepEqual([exit, sent], [3, ["GET /a"]]);
    t.regex(output, /no response to read.*should have saved it did not/s);
  });
}

test("should_fail does not hide an error in the second request", async (t) => {
  const step = get("/bad", { should_fail: true, compare: { url: await closedOrigin() } });
  t.is((await play(t, step, { routes: { "/bad": reply(500) } })).exit, 3);
});

test("the length and chunking of a body are always true", async (t) => {
  const { requests } = await play(t, [
    get("/a", { headers: { "Content-Length": 5 } }),
    post("/b", { body: "hi", headers: { "Transfer-Encoding": "chunked" } }),
  ]);
  t.deepEqual(
    requests.map(({ body, headers }) => [body, headers["content-length"]]),
    [
      ["", undefined],
      ["hi", undefined],
    ],
  );
});
