import { createServer as createHttpServer } from "node:http";
import { createServer } from "node:net";
import { gzipSync } from "node:zlib";
import test from "ava";
import { get, play, post, project } from "../support/command.js";
import { listen, reply, serve } from "../support/server.js";

/** A server that notes the head of each request, and answers each with the next of these texts. */
async function raw(t, ...answers) {
  const heads = [];
  const server = createServer((socket) =>
    socket
      .on("error", () => {})
      .on("data", (bytes) => {
        if (!/^[A-Z]+ \S+ HTTP/.test(bytes)) return;
        heads.push(bytes.toString("latin1").split("\r\n\r\n")[0]);
        socket.write(answers[heads.length - 1] ?? "HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n", "latin1");
      }),
  );
  return { ...(await listen(t, server)), heads };
}

test("headers keep their case and order, a list repeats one, and a method in capitals is sent", async (t) => {
  const { url, heads } = await raw(t);
  const headers = {
    "X-Request-ID": 7,
    "x-tag": ["a", "b"],
    ACCEPT: null,
    Expect: "100-continue",
    "X-Town": "Zürich €",
  };
  t.is((await play(t, { method: "REINDEX", url, headers, body: "hi" })).exit, 0);
  const town = Buffer.from("Zürich €").toString("latin1");
  t.regex(
    heads[0],
    new RegExp(
      `^REINDEX / .*\r\nX-Request-ID: 7\r\nx-tag: a\r\nx-tag: b\r\nExpect: 100-continue\r\nX-Town: ${town}\r\nContent-Length: 2`,
      "s",
    ),
  );
  t.notRegex(heads[0], /^accept:/im);
  for (const method of ["PSOT", "DELET", "reindex", "CONNECT"]) t.is((await play(t, { method, url })).exit, 2, method);
});

test("a request that Node would refuse is the step's error", async (t) => {
  const { exit, output, sent } = await play(t, post("/a", { body: "hi", headers: { Trailer: "X-Sum" } }));
  t.deepEqual([exit, sent], [3, []]);
  t.regex(output, /needs a chunked body/);
});

for (const [what, answer, step] of [
  ["a body on a 204", "HTTP/1.1 204 No Content\r\nContent-Length: 2\r\n\r\n{}", { status: 204 }],
  ["a body on a HEAD", "HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\n{}", { method: "head" }],
  ["bytes past the length", 'HTTP/1.1 200 OK\r\nContent-Length: 7\r\n\r\n{"a":1}oops', { fields: ["a"] }],
  [
    "bytes past the last chunk",
    'HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n7\r\n{"a":1}\r\n0\r\n\r\noops',
    { fields: ["a"] },
  ],
  ["headers of 256 KB", `HTTP/1.1 200 OK\r\nX-A: ${"a".repeat(256 * 1024)}\r\nContent-Length: 0\r\n\r\n`, {}],
  [
    "an unknown encoding",
    'HTTP/1.1 200 OK\r\nContent-Encoding: odd\r\nContent-Length: 7\r\n\r\n{"a":1}',
    { fields: ["a"] },
  ],
]) {
  test(`a complete response counts: ${what}`, async (t) => {
    const { url } = await raw(t, answer);
    const { exit, output } = await play(t, [get(url, step), post(url)]);
    t.is(exit, 0, output);
  });
}

test("headers past the limit are refused by name", async (t) => {
  const { url } = await raw(t, `HTTP/1.1 200 OK\r\nX-A: ${"a".repeat(300_000)}\r\n\r\n`);
  t.regex((await play(t, get(url))).output, /more than 256 KB/);
});

test("an early refusal ends an upload, and an early success does not", async (t) => {
  let received = 0;
  const server = createHttpServer((request, response) => {
    if (request.url === "/no")
      return response.writeHead(401, { connection: "close" }).end(() => request.socket.destroy());
    request.on("data", ({ length }) => {
      received += length;
    });
    return response.end();
  });
  const { url } = await listen(t, server);
  const upload = (path, more) => post(url + path, { body_file: "big.bin", ...more });
  const files = { "big.bin": Buffer.alloc(30_000_000) };
  const { exit, output } = await play(t, [upload("/no", { status: 401, repeat: 5 }), upload("/yes"), get(url)], {
    files,
  });
  t.is(exit, 0, output);
  t.is(received, 30_000_000);
});

test("a body that does not end is reported with its status and what had come", async (t) => {
  const packed = gzipSync("the first words").subarray(0, -8);
  const routes = { "/a": (_, response) => response.writeHead(202, { "content-encoding": "gzip" }).write(packed) };
  const { exit, json } = await play(t, get("/a", { timeout: "2s" }), { routes, flags: ["--json", "r.json"] });
  const [{ response, failures }] = json("r.json").files[0].steps;
  t.deepEqual([exit, response.status, response.body], [3, 202, "the first words"]);
  t.regex(failures[0].message, /the body had not ended/);
});

test("through a proxy, the URL alone says where a request goes", async (t) => {
  const proxy = await serve(t);
  const { api, command } = await project(t, { "a.json": '[{"url": "API//a/b", "headers": {"Host": "shop.test"}}]' });
  await command(["a.json", "--proxy", proxy.url.replace("//", "//me:100%sure@")]);
  const [{ url, headers }] = proxy.requests;
  t.deepEqual(
    [url, headers.host, headers["proxy-authorization"]],
    [`${api.url}//a/b`, "shop.test", `Basic ${btoa("me:100%sure")}`],
  );
});

test("a proxy that never answers cannot keep the process alive", async (t) => {
  const proxy = await listen(
    t,
    createServer((socket) => socket.on("error", () => {}).resume()),
  );
  const step = get(proxy.url.replace("http", "https"), { timeout: 200 });
  t.is((await play(t, step, { flags: ["--proxy", proxy.url] })).exit, 3);
});

test("Max-Age counts from when a cookie was set, however often it is used", async (t) => {
  const routes = { "/in": reply(200, {}, { "set-cookie": ["a=1; Max-Age=1", "b=2; Max-Age=99999999999999999"] }) };
  const use = [{ action: "sleep", ms: 200 }, get("/me")];
  const { requests } = await play(t, [get("/in"), ...Array(6).fill(use).flat()], { routes });
  t.is(requests.at(-1).headers.cookie, "b=2");
});

test("a cookie keeps its bytes, its escaped path, and the host of a Host header", async (t) => {
  const cookie = "town=Malm\xf6; Path=/my%20app; Domain=shop.test";
  const { url, heads } = await raw(t, `HTTP/1.1 200 OK\r\nSet-Cookie: ${cookie}\r\nContent-Length: 0\r\n\r\n`);
  const actions = [get(url), get(`${url}/my app/me`, { fields: [["rt:cookies.town", "town"]] }), get(`${url}/other`)];
  const { saved } = await play(t, { system: { headers: { Host: "shop.test" } }, actions });
  t.deepEqual(
    heads.map((head) => /^Cookie: (.*)/m.exec(head)?.[1]),
    [undefined, "town=Malm\xf6", undefined],
  );
  t.is(saved.town, "Malmö");
});
