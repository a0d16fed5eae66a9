import { execFileSync } from "node:child_process";
import { createServer, request as forward } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { connect } from "node:net";
import test from "ava";
import { proxyFor } from "../../src/http/proxy.js";
import { folderWith, get, restest } from "../support/command.js";
import { listen, serve } from "../support/server.js";
import { findProgram, needing } from "../support/tools.js";

const withOpenssl = needing(findProgram("openssl"), "openssl");

/** A private authority, a TLS server with its certificate, and a workflow that requests it. */
async function secured(t, serverOptions = {}) {
  const place = folderWith(t);
  const issue = (name, ...more) =>
    execFileSync(
      "openssl",
      [
        "req",
        "-x509",
        "-newkey",
        "ec",
        "-pkeyopt",
        "ec_paramgen_curve:P-256",
        "-nodes",
        "-subj",
        `/CN=${name}`,
        "-keyout",
        `${name}.key`,
        "-out",
        `${name}.pem`,
        ...more,
      ],
      { cwd: place.folder, stdio: "ignore" },
    );
  issue("ca");
  for (const name of ["server", "client"])
    issue(name, "-CA", "ca.pem", "-CAkey", "ca.key", "-addext", "subjectAltName=IP:127.0.0.1");
  const options = {
    key: place.read("server.key"),
    cert: place.read("server.pem"),
    ca: place.read("ca.pem"),
    ...serverOptions,
  };
  const api = await serve(t, {}, (handler) => createTlsServer(options, handler), "https");
  place.write("a.json", [get(`${api.url}/a`, { repeat: 2 })]);
  return { ...place, api, run: (flags, env = {}) => restest(["a.json", ...flags], { cwd: place.folder, env }) };
}

/** A proxy that only ever forwards to the one server of its test. */
async function proxyTo(t, api, tunnelStatus = 200) {
  const seen = [];
  const server = createServer((incoming, response) => {
    seen.push([incoming.method, incoming.url, incoming.headers["proxy-authorization"]]);
    const { method, headers } = incoming;
    incoming.pipe(
      forward(api.url + new URL(incoming.url).pathname, { method, headers }, (answer) =>
        answer.pipe(response.writeHead(answer.statusCode)),
      ),
    );
  });
  server.on("connect", (incoming, socket) => {
    seen.push([incoming.method, incoming.url]);
    socket.on("error", () => {}).write(`HTTP/1.1 ${tunnelStatus} Tunnel\r\n\r\n`);
    if (tunnelStatus === 200) socket.pipe(connect(api.port, "127.0.0.1").on("error", () => {})).pipe(socket);
  });
  return { ...(await listen(t, server)), seen };
}

withOpenssl("a private authority is trusted with --cacert or --insecure, and not otherwise", async (t) => {
  const { run, write, api } = await secured(t);
  const refused = await run([]);
  t.is(refused.exit, 3);
  t.regex(refused.output, /not trusted.*--cacert/s);
  t.deepEqual(
    [
      (await run(["--cacert", "ca.pem"])).exit,
      (await run(["--insecure"])).exit,
      (await run(["--cacert", "ca.key"])).exit,
    ],
    [0, 0, 2],
  );
  write("a.json", [get(api.url, { insecure: true }), get(api.url)]);
  t.regex((await run([])).output, /1 error, 1 passed/);
  write("a.json", { system: { insecure: true }, actions: [get(api.url)] });
  t.is((await run([])).exit, 0);
});

withOpenssl("a client certificate", async (t) => {
  const { run, api } = await secured(t, { requestCert: true, rejectUnauthorized: true });
  const trusting = (...flags) => run(["--cacert", "ca.pem", ...flags]);
  t.regex((await trusting()).output, /client certificate/);
  t.is((await trusting("--cert", "client.pem", "--cert-key", "server.key")).exit, 2);
  t.is(api.requests.length, 0);
  t.is((await trusting("--cert", "client.pem", "--cert-key", "client.key")).exit, 0);
});

withOpenssl("https goes through a proxy by CONNECT, and is still verified", async (t) => {
  const { run, api } = await secured(t, { requestCert: true, rejectUnauthorized: true });
  const proxy = await proxyTo(t, api);
  const identity = ["--cert", "client.pem", "--cert-key", "client.key"];
  t.is((await run([...identity, "--cacert", "ca.pem"], { HTTPS_PROXY: proxy.url })).exit, 0);
  t.deepEqual(proxy.seen[0], ["CONNECT", `127.0.0.1:${api.port}`]);
  t.regex((await run([...identity, "--proxy", proxy.url])).output, /not trusted/);
});

withOpenssl("a proxy's refusal does not pass for the server's answer", async (t) => {
  const { run, api, write } = await secured(t);
  write("a.json", [get(api.url, { status: 403 })]);
  const { exit, output } = await run(["--proxy", (await proxyTo(t, api, 403)).url]);
  t.is(exit, 3);
  t.regex(output, /refused the tunnel with status 403/);
});

test("http goes through a proxy in absolute form, unless NO_PROXY names the host", async (t) => {
  const api = await serve(t);
  const proxy = await proxyTo(t, api);
  const { folder } = folderWith(t, {
    "a.json": [get(`${api.url}/a`), { method: "post", url: `${api.url}/b`, body: "hello" }],
  });
  const http_proxy = proxy.url.replace("//", "//me:pw@");
  t.is((await restest(["a.json"], { cwd: folder, env: { http_proxy } })).exit, 0);
  t.is((await restest(["a.json"], { cwd: folder, env: { http_proxy, NO_PROXY: "127.0.0.0/8" } })).exit, 0);
  t.deepEqual(proxy.seen, [
    ["GET", `${api.url}/a`, "Basic bWU6cHc="],
    ["POST", `${api.url}/b`, "Basic bWU6cHc="],
  ]);
  t.deepEqual(
    api.requests.map(({ body }) => body),
    ["", "hello", "", "hello"],
  );
});

test("NO_PROXY is read as curl reads it", (t) => {
  const isExempt = (no_proxy, host) =>
    proxyFor(new URL(`http://${host}/`), undefined, { HTTP_PROXY: "proxy.test:1", no_proxy }) === undefined;
  for (const [list, host] of [
    ["*", "a.test"],
    ["x, .a.test", "a.test"],
    ["A.test", "b.a.test"],
    ["::1", "[::1]"],
    ["127.0.0.0/8", "127.1.2.3"],
  ])
    t.true(isExempt(list, host), list);
  for (const [list, host] of [
    ["", "localhost"],
    ["a.test", "ba.test"],
    ["0.0.1", "127.0.0.1"],
    ["127.0.0.0/99", "127.0.0.1"],
  ])
    t.false(isExempt(list, host), list);
});

withOpenssl("--cacert adds to NODE_EXTRA_CA_CERTS", async (t) => {
  const [{ run }, other] = [await secured(t), await secured(t)];
  t.is((await run(["--cacert", other.path("ca.pem")], { NODE_EXTRA_CA_CERTS: "ca.pem" })).exit, 0);
});

withOpenssl("a wrong host name and an encrypted key each have their own message", async (t) => {
  const { run, write, api, folder } = await secured(t);
  write("a.json", [get(api.url.replace("127.0.0.1", "localhost"))]);
  t.regex((await run(["--cacert", "ca.pem"])).output, /is for another host name/);
  execFileSync("openssl", "pkey -in client.key -aes256 -passout pass:sesame -out locked.key".split(" "), {
    cwd: folder,
  });
  const { exit, output } = await run(["--cert", "client.pem", "--cert-key", "locked.key"]);
  t.is(exit, 2);
  t.regex(output, /locked\.key is encrypted/);
});
