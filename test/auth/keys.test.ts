import { execFileSync } from "node:child_process";
import { generateKeyPairSync } from "node:crypto";
import { createServer as createPlainServer } from "node:http";
import { createServer } from "node:https";
import test from "ava";
import fc from "fast-check";
import { jwtVerify } from "jose";
import { CHALLENGES_PROPERTY } from "../properties/challenges.js";
import { folderWith, get, play, restest, set } from "../support/command.js";
import { listen, serve } from "../support/server.js";
import { findProgram, needing } from "../support/tools.js";

const PHRASE = "a phrase of 32 bytes or more, née";
const pemOf = ({ privateKey }) => privateKey.export({ type: "pkcs8", format: "pem" });
const rsa = generateKeyPairSync("rsa", { modulusLength: 2048 });
const ec = generateKeyPairSync("ec", { namedCurve: "P-256" });

for (const [alg, key, verifier] of [
  ["HS256", PHRASE, Buffer.from(PHRASE)],
  ["RS256", pemOf(rsa), rsa.publicKey],
  ["ES256", pemOf(ec), ec.publicKey],
]) {
  test(`jose verifies a $jwt by ${alg}`, async (t) => {
    const $jwt = { payload: { sub: "zoë", n: "%(n)j" }, key: { $file: "key.txt" }, alg };
    const { saved } = await play(t, [set("n", 7), set("signed", { $jwt })], { files: { "key.txt": key } });
    t.deepEqual((await jwtVerify(saved.signed, verifier, { algorithms: [alg] })).payload, { sub: "zoë", n: 7 });
  });
}

test("faults in schemes and keys are found together, before any request, and show no secret", async (t) => {
  const client = { token_url: "/token", client_id: "c" };
  const signing = (more) => set("t", { $jwt: { payload: {}, ...more } });
  const faults = [
    [get("/a", { auth: {} }), /needs one of basic, bearer/],
    [get("/a", { auth: { digest: ["a", "hush-4711", "b"] } }), /takes a user and a password/],
    [get("/a", { auth: { bearer: "hush-4712", digest: ["a", "b"] } }), /cannot have both/],
    [get("/a", { auth: { oauth2: client } }), /needs "client_secret"/],
    [get("/a", { auth: { oauth2: { ...client, password: "hush-4713" } } }), /both "username" and "password"/],
    [get("/a", { auth: { aws: { access_key: "a", secret_key: "hush-4714", service: "s3" } } }), /needs "region"/],
    [signing({ key: "" }), /is empty/],
    [signing({ key: "hush-4715", alg: "RS256" }), /private key in PEM/],
    [signing({ key: pemOf(rsa), alg: "ES256" }), /needs an EC key/],
    [signing({ key: pemOf(ec) }), /HS256 takes a shared secret/],
  ];
  const { exit, sent, output } = await play(t, JSON.stringify([get("/a"), ...faults.map(([step]) => step)]));
  t.deepEqual([exit, sent], [2, []]);
  for (const [, says] of faults) t.regex(output, says);
  t.notRegex(output, /hush|BEGIN/);
});

test("system.auth yields to --auth-mode no, and an unset key is an error", async (t) => {
  const system = { auth: { basic: ["ada", "%(pw)s"] } };
  const workflow = { system, actions: [get("/a"), get("/b", { auth: true })] };
  const { requests } = await play(t, workflow, { flags: ["--auth-mode", "no", "--key", "pw:x"] });
  t.deepEqual(
    requests.map(({ headers }) => headers.authorization),
    [undefined, `Basic ${btoa("ada:x")}`],
  );
  t.like(await play(t, workflow), { exit: 3, sent: [] });
});

test("any challenge is read back", (t) => t.notThrows(() => fc.assert(CHALLENGES_PROPERTY, { seed: 1 })));

needing(findProgram("openssl"), "openssl")("a locked certificate serves steps and token requests", async (t) => {
  const { folder, write, read, json } = folderWith(t);
  const openssl = (line) => execFileSync("openssl", line.split(" "), { cwd: folder, stdio: "ignore" });
  write("key.pem", pemOf(ec));
  openssl("req -x509 -key key.pem -subj /CN=ada -addext subjectAltName=IP:127.0.0.1 -out ada.pem");
  openssl("pkcs12 -export -in ada.pem -inkey key.pem -passout pass:open-the-box -out ada.p12");
  openssl("pkey -in key.pem -aes128 -passout pass:open-the-box -out locked.pem");
  const options = { key: read("key.pem"), cert: read("ada.pem"), ca: read("ada.pem"), requestCert: true };
  const routes = { "/token": { access_token: "t-1" } };
  const api = await serve(t, routes, (handle) => createServer(options, handle), "https");
  write("a.json", [get("/a", { auth: { oauth2: { token_url: "/token", client_id: "c", client_auth: "body" } } })]);
  const run = (...words) =>
    restest(["a.json", "--base-url", api.url, "--cacert", "ada.pem", ...words], { cwd: folder });
  for (const cert of [["ada.pem", "--cert-key", "locked.pem"], ["ada.p12"]]) {
    t.regex((await run("--cert", ...cert)).output, /Give its password with --cert-password/);
    t.regex((await run("--cert", ...cert, "--cert-password", "wrong")).output, /does not open/);
    t.is((await run("--cert", ...cert, "--cert-password", "open-the-box", "--json", "r.json")).exit, 0);
  }
  t.regex(json("r.json").files[0].steps[0].request.curl, /--cert ada\.p12 --cert-type P12 --pass '\*\*\*'/);
  t.is(api.requests.length, 4);
});

test("a relative token_url with no base URL is found before any request", async (t) => {
  const reached = [];
  const { url } = await listen(
    t,
    createPlainServer((request, response) => response.end(`${reached.push(request.url)}`)),
  );
  const auth = { oauth2: { token_url: "/token", client_id: "c", client_secret: "hush-4711" } };
  const first = get(url, { auth: false });
  for (const file of [[first, get(url, { auth })], { system: { auth }, actions: [first, get(url)] }]) {
    const { exit, output } = await restest(["a.json"], { cwd: folderWith(t, { "a.json": file }).folder });
    t.deepEqual([exit, reached], [2, []]);
    t.regex(output, /token_url.*relative, and there is no base URL/s);
  }
});
