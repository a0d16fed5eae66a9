// curl is the judge: each request goes out once from restest and once from its curl command.
import { execFile, execFileSync } from "node:child_process";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { connect } from "node:net";
import { buffer } from "node:stream/consumers";
import { promisify } from "node:util";
import { environmentFor, folderWith, get, post, restest } from "../support/command.js";
import { listen } from "../support/server.js";
import { findProgram, needing } from "../support/tools.js";

const withCurl = needing(findProgram("curl"), "curl");
const withBoth = needing(findProgram("curl") && findProgram("openssl"), "curl and openssl");

const FILES = {
  "d.json": "{}",
  "t.xml": '<?xml version="1.0" encoding="ISO-8859-1"?>\n<a>é %(v|default:R&D)s</a>\n',
  "pic.png": Buffer.from([0x89, 0x50, 0, 0xff, 0xfe, 13, 10]),
  'odd; "name",é.csv': "a,b\n",
  "big.bin": Buffer.alloc(1_200_000, 7),
};

/** Notes what arrives. The query may ask for a `status`, a redirect `to` somewhere, and cookies to `set`. */
async function witness(t, seen, on, create = createServer, scheme = "http") {
  const server = create(async (request, response) => {
    const { method, url, rawHeaders, socket } = request;
    const boundary = /boundary=(.*)/.exec(request.headers["content-type"] ?? "")?.[1];
    const plain = (text) => (boundary ? text.replaceAll(boundary, "BOUNDARY") : text);
    const headers = rawHeaders
      .flatMap((name, index) => (index % 2 ? [] : plain(`${name}: ${rawHeaders[index + 1]}`)))
      .filter((line) => !/^(?:proxy-)?connection:/i.test(line) && !(boundary && /^content-length:/i.test(line)))
      .sort((a, b) => a.split(":")[0].localeCompare(b.split(":")[0]));
    const body = plain((await buffer(request)).toString("latin1"));
    const client = socket.getPeerCertificate?.().subject?.CN;
    seen.push({ on, method, url, headers, body, client, serverName: socket.servername });
    const query = new URLSearchParams(url.split("?")[1]);
    const location = query.get("to");
    response.writeHead(Number(query.get("status") ?? 200), {
      "set-cookie": query.getAll("set"),
      ...(location && { location }),
    });
    response.end("{}");
  });
  return { ...(await listen(t, server, scheme)), server };
}

const via = (status, to = "/end", set = "") => `/hop?${new URLSearchParams({ status, to, ...(set && { set }) })}`;

/** Runs the steps in one process, then each command, and gives the commands. */
async function compare(t, place, seen, actions, flags, env = {}) {
  place.write("a.json", actions);
  const words = ["a.json", "--show-secrets", "--json", "r.json", ...flags];
  const { exit, output } = await restest(words, { cwd: place.folder, env });
  t.is(exit, 0, output);
  const own = seen.splice(0);
  const commands = place.json("r.json").files[0].steps.flatMap(({ request }) => request?.curl ?? []);
  t.is(commands.length, actions.filter(({ url }) => url).length);
  for (const command of commands) {
    place.write("again.sh", command);
    await promisify(execFile)("sh", ["again.sh"], { cwd: place.folder, env: environmentFor(place.folder, env) });
    const again = seen.splice(0);
    t.not(again.length, 0);
    t.deepEqual(again, own.splice(0, again.length), command.slice(0, 1000));
  }
  t.deepEqual(own, []);
  return commands;
}

async function alike(t, actionsFor) {
  const seen = [];
  const [home, other] = [await witness(t, seen, "home"), await witness(t, seen, "other")];
  return compare(t, folderWith(t, FILES), seen, actionsFor(other.url), ["--base-url", home.url]);
}

const METHODS = ["get", "head", "post", "put", "patch", "delete", "options", "PROPFIND"];
const typed = (type, body) => post("/a", { headers: { "Content-Type": type }, body });

withCurl("methods and bodies", (t) =>
  alike(t, () => [
    ...METHODS.map((method) => ({ method, url: "/a" })),
    ...METHODS.map((method) => ({ method, url: "/a", body: { a: "é 'x'" } })),
    ...METHODS.slice(2).map((method) => ({ method, url: "/a", content: "none" })),
    ...["", "@d.json", "-", "a\r\nb\n\n", "$HOME `id` \\n 100%", "\x1b[2J\u202e", "a\0b", "long ".repeat(40_000)].map(
      (body) => post("/a", { body }),
    ),
    post("/a", { body: { a: [1, 2], b: "x&y z" }, content: "form" }),
    post("/a", { body: "a\udcff\udc80😀" }),
    post("/a", { body: "\0\udcff\n" }),
    typed("text/plain; charset=iso-8859-1", "café"),
    typed("text/plain; charset=utf-16le", "café"),
    typed(null, "bare"),
    ...METHODS.slice(0, 2).map((method) => ({ method, url: "/a", send_body: true, body: { a: "é" } })),
    get("/a", { send_body: true }),
    get("/a", { send_body: true, body_file: "big.bin" }),
    get("/a", { graphql: { query: "query Q($a: ID) { b(a: $a) }", variables: { a: "é 'x'" }, operation: "Q" } }),
    ...["d.json", "t.xml"].map((name) => post("/a", { body_template: name })),
    post("/a", { body_file: "pic.png" }),
    { method: "put", url: "/a", body_file: "big.bin" },
    post("/a", { body: "in pieces", headers: { "Transfer-Encoding": "chunked" } }),
    post("/a", { body: "may I", headers: { Expect: "100-continue" } }),
  ]),
);

withCurl("uploads", (t) =>
  alike(t, () => [
    ...Object.keys(FILES).map((file) => post("/a", { files: { f: file } })),
    post("/a", { files: { 'a"b[]': ["d.json", "pic.png"] }, body: { at: "@d.json", lt: "<d.json;type=a/b", no: "" } }),
    post("/a", { files: { "a=b": "pic.png" }, body: { lines: "a\nb\r\n" } }),
    post("/a", { files: { f: "d.json" }, body: { nul: "a\0b" } }),
    post("/a", { files: { f: "d.json" }, headers: { "Content-Type": "multipart/related" } }),
    { method: "put", url: "/a", files: { f: "pic.png" } },
    ...[
      { type: "image/png", filename: 'me; "é",\\.png' },
      { type: "text/plain; charset=utf-8" },
      { filename: "" },
      { filename: "a\r\nb" },
    ].map((told) => post("/a", { files: { f: [{ path: "d.json", ...told }, "pic.png"] } })),
    post("/a", { content: "multipart", body: { a: [1, 2] } }),
    get("/a", { send_body: true, files: { f: "pic.png" } }),
    typed("multipart/form-data", { a: "1" }),
    typed("multipart/form-data", {}),
  ]),
);

withCurl("odd URLs and headers", (t) =>
  alike(t, (other) => [
    ...["/a[1-3]", "/a?f={x,y}&g[]=1", "/a/../b/./c", "/a/%2e%2e/b", "/a/..%2fb", "/a b/é?q=é 'x'", "/a?", "/a#b"].map(
      (url) => get(url),
    ),
    ...["/a%zz|^", "/a;b=c?d=/../e\\f", `${other}//a//b`, other.replace("//", "//me:p%40ss@")].map((url) => get(url)),
    ...[
      { "x-MiXed": "é $HOME 'q'" },
      { "X-Empty": "", Accept: "" },
      { "X-List": ["b", "a"], Accept: ["*/*", "text/html"] },
      { Accept: null, "User-Agent": null, "Accept-Encoding": null },
      { "User-Agent": "", "Accept-Encoding": "identity" },
      { Host: "shop.test" },
    ].map((headers) => get("/a", { headers })),
  ]),
);

withCurl("redirects", (t) =>
  alike(t, (other) => [
    ...[301, 302, 303, 307, 308].flatMap((status) =>
      ["get", "head", "post", "put", "delete"].map((method) => ({ method, url: via(status) })),
    ),
    ...[301, 302, 303, 307].flatMap((status) =>
      ["get", "head"].map((method) => ({ method, url: via(status), send_body: true, body: { a: 1 } })),
    ),
    post(via(307, via(303)), { body: "a\0b" }),
    post(via(303), { body: "a\0b" }),
    post(via(302), { body: { a: 1 }, content: "form" }),
    post(via(302), { content: "none" }),
    post(via(307), { files: { f: "pic.png" } }),
    post(via(303), { files: { f: "pic.png" } }),
    get(via(302), { follow_redirects: false, status: 302 }),
    ...[{ Authorization: "Bearer abc" }, { "X-Api-Key": "key-123456" }, { Host: "shop.test" }, { Cookie: "a=1" }].map(
      (headers) => get(via(302, via(302, `${other}/end`)), { headers }),
    ),
  ]),
);

withCurl("cookies", (t) =>
  alike(t, (other) => [
    get(via(302, "/one/a", "one=1; Path=/one")),
    post(via(302, "/two/a", "two=2; Path=/two")),
    get(via(302, "/one/a")),
    get(via(302, "/end", "sid=abc"), { no_cookies: true }),
    get(via(302, "/end", "sid=abc"), { cookies: { sid: null } }),
    get(via(302, "/end", "sid=new")),
    get(via(302, `${other}/end`), { cookies: { own: "1" } }),
    get(via(302, "/end", "sid=; Max-Age=0")),
    get("/one/a", { cookies: { one: "mine" } }),
    get("/one/a", { headers: { Cookie: null } }),
  ]),
);

withCurl("curl is left to follow redirects only where that is safe", async (t) => {
  const commands = await alike(t, () => [
    get(via(302), { headers: { Authorization: "Bearer abc" } }),
    get("/a", { headers: { "X-Api-Key": "key-123456" } }),
    { method: "delete", url: "/a" },
  ]);
  t.deepEqual(
    commands.map((command) => command.includes("--location")),
    [true, false, false],
  );
});

withCurl("a proxy", async (t) => {
  const seen = [];
  const [home, proxy] = [await witness(t, seen, "home"), await witness(t, seen, "proxy")];
  const place = folderWith(t, FILES);
  const actions = [get("/a"), post(via(303)), get("/a", { headers: { Host: "shop.test" } })];
  const run = (flags, env) => compare(t, place, seen, actions, ["--base-url", home.url, ...flags], env);
  await run(["--proxy", proxy.url.replace("//", "//me:100%sure@")], {});
  await run([], { HTTP_PROXY: proxy.url });
  await run(["--proxy", ""], { http_proxy: proxy.url });
  await run([], { http_proxy: proxy.url, no_proxy: `127.0.0.1:${home.port}` });
  const env = { http_proxy: proxy.url.replace("//", "//me:hush-hush@") };
  const { output } = await restest(["a.json", "--base-url", home.url, "--curl"], { cwd: place.folder, env });
  t.regex(output, /--proxy 'http:\/\/me:\*\*\*@/);
});

withBoth("certificates, and a tunnel", async (t) => {
  const place = folderWith(t);
  for (const name of ["server", "proxy", "me:1"]) {
    const words = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -keyout ${name}.key`;
    const more = `-out ${name}.pem -addext subjectAltName=IP:127.0.0.1,DNS:shop.test`;
    execFileSync("openssl", `${words} ${more}`.split(" "), { cwd: place.folder, stdio: "ignore" });
  }
  const seen = [];
  const secured = (name) => {
    const identity = { key: place.read(`${name}.key`), cert: place.read(`${name}.pem`) };
    const options = { ...identity, requestCert: true, rejectUnauthorized: false };
    return witness(t, seen, name, (handler) => createTlsServer(options, handler), "https");
  };
  const [home, proxy] = [await secured("server"), await secured("proxy")];
  proxy.server.on("connect", ({ method, url }, socket) => {
    seen.push({ method, url });
    socket.on("error", () => {}).write("HTTP/1.1 200 OK\r\n\r\n");
    socket.pipe(connect(home.port, "127.0.0.1").on("error", () => {})).pipe(socket);
  });
  const run = (actions, flags, env = {}) => compare(t, place, seen, actions, ["--base-url", home.url, ...flags], env);
  const named = get("/a", { headers: { Host: "shop.test" } });
  await run([post(via(303)), named], ["--cacert", "server.pem", "--cert", "me:1.pem", "--cert-key", "me:1.key"]);
  await run([get("/a"), get(proxy.url, { insecure: true })], [], { NODE_EXTRA_CA_CERTS: "server.pem" });
  await run([get("/a")], ["--cacert", "proxy.pem", "--proxy", proxy.url], { NODE_EXTRA_CA_CERTS: "server.pem" });
});
