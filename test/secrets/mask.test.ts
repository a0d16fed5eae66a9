import { execFile, execFileSync } from "node:child_process";
import { promisify } from "node:util";
import test from "ava";
import fc from "fast-check";
import { quote, say } from "../../src/lang/sentence.js";
import { shellWord } from "../../src/report/curl/shell.js";
import { Mask } from "../../src/secrets/mask.js";
import { Secrets } from "../../src/secrets/secrets.js";
import { get, play, post, project, set } from "../support/command.js";
import { reply } from "../support/server.js";
import { findProgram, needing } from "../support/tools.js";

function maskOf(...values) {
  const secrets = new Secrets();
  for (const value of values) secrets.add(value);
  return new Mask([secrets]);
}

const SECRET = 'qz/"é&\\ x+qz';
const escaped = (text) => JSON.stringify(text).slice(1, -1);

for (const [name, form] of Object.entries({
  plain: SECRET,
  "URL-encoded": encodeURIComponent(SECRET),
  "URL-encoded in lower case": encodeURIComponent(SECRET).toLowerCase(),
  "form-encoded": `${new URLSearchParams({ "": SECRET })}`.slice(1),
  "JSON-escaped": escaped(SECRET),
  "JSON-escaped twice": escaped(escaped(SECRET)),
  "JSON-escaped as PHP does": escaped(SECRET).replace("/", "\\/").replace("é", "\\u00e9"),
  "JSON inside a query": encodeURIComponent(escaped(SECRET)),
  "with HTML entities": SECRET.replace("&", "&amp;").replace('"', "&#34;"),
  base64: Buffer.from(SECRET).toString("base64"),
  base64url: Buffer.from(SECRET).toString("base64url"),
})) {
  test(`a secret is masked ${name}`, (t) => {
    t.is(maskOf(SECRET).text(`<${form}>`), "<***>");
  });
}

test("a secret is masked inside a longer base64 text, at any offset", (t) => {
  for (const user of ["a:", "ab:", "abc:"])
    t.regex(maskOf("hunter2hunter2").text(btoa(`${user}hunter2hunter2!`)), /^.{0,6}\*\*\*.{0,5}$/);
});

test("masking leaves a text readable", (t) => {
  t.is(maskOf("admin", "123").text("an administrator, admin, 1234 or %20123"), "an administrator, ***, 1234 or %20***");
  t.is(maskOf("true", "NULL", "1").text("true, null and 1"), "true, null and 1");
  t.is(`${maskOf("should").words(say`${"a should"} should be ${quote("should")}.`)}`, 'a *** should be "***".');
  t.is(
    maskOf().words(say`${quote("x", "a.token[0]")} ${quote(3, "#a.token")} ${quote(7, "a.[token=1].id")}`),
    '"***" 3 7',
  );
  t.is(maskOf().json("sid=abc; Path=/, b=c; Secure", "rt:headers.Set-Cookie", 100), '"sid=***; Path=/, b=***; Secure"');
});

test("the start of a long secret is masked where a body is cut off", (t) => {
  const long = Array.from({ length: 20_000 }, (_, n) => n).join("");
  t.is(maskOf(long).text(`key ${long}`, 100), "key ***…");
});

test("text is masked before it is shortened, and secrets that overlap are one", (t) => {
  t.is(maskOf("hunter2").text("abc hunter2 def", 7), "abc ***…");
  t.is(maskOf("abc").text("abcdef"), "abcdef");
  t.is(maskOf("abcdefgh", "cdefghij").text("abcdefghij!"), "***!");
  t.is(maskOf(...Array.from({ length: 200 }, (_, n) => `tok-${1000 + n}`)).text("a tok-1150 b"), "a *** b");
});

for (const [text, masked] of [
  ['{"accessToken": "a\\"b", "id": 1}', '{"accessToken": "***", "id": 1}'],
  ['{"API-KEY":12,"secret":{"a":["}"]},"password":null}', '{"API-KEY":"***","secret":"***","password":null}'],
  ['{"inner":"{\\"password\\":\\"x\\"}"}', '{"inner":"{\\"password\\":\\"***\\"}"}'],
  ['{"token": "cut of', '{"token": "***'],
  ["/a?client_secret=x&b=1", "/a?client_secret=***&b=1"],
  ["/a?q=%7B%22token%22%3A%22x%22%7D", "/a?q=%7B%22token%22%3A%22***%22%7D"],
  ["keys.[api_key=x].id", "keys.[api_key=***].id"],
  ["<password>x</password>", "<password>***</password>"],
  [
    '<input value="x" name="user[password]"><input name="q" value="y">',
    '<input value="***" name="user[password]"><input name="q" value="y">',
  ],
  ["<meta name='csrf-token' content='x'>", "<meta name='csrf-token' content='***'>"],
  ['<w:Password Type="text"> x </w:Password>', '<w:Password Type="text"> *** </w:Password>'],
  ["<token><![CDATA[x<y]]></token>", "<token><![CDATA[***]]></token>"],
  ["user: a\n  password: x y\n", "user: a\n  password: ***\n"],
  ['{"Authorization": "Basic eDp5", "authorization": "a1"}', '{"Authorization": "Basic ***", "authorization": "a1"}'],
  ["<p>Bearer authentication needs <token> here</p>", "<p>Bearer authentication needs <token> here</p>"],
  ["http://me:p/w@host/", "http://me:***@host/"],
  ["http://[::1]:80/a@b http://host:80/a@b", "http://[::1]:80/a@b http://host:80/a@b"],
  ["http://me:pw@host/", "http://me:***@host/"],
  ['{"tokens": 5, "error": "bad token: expired"}', '{"tokens": 5, "error": "bad token: expired"}'],
]) {
  test(`a value under a secret key: ${text}`, (t) => {
    t.is(maskOf().data(text, 100), masked);
  });
}

test("a value that turns out to be secret later is masked in the whole of every report", async (t) => {
  const reports = ["json", "junit", "html", "log", "csv", "postman"];
  const actions = [
    post("/a?k=late-value", { title: "late-value", body: { k: "late-value" }, dumps: ["k"] }),
    get("/a", { fields: [{ path: "k", secret: true }], status: 201 }),
  ];
  const { read } = await play(t, actions, {
    routes: { "/a": { k: "late-value" } },
    flags: reports.flatMap((name) => [`--${name}`, `out.${name}`]),
  });
  for (const name of reports) {
    t.false(read(`out.${name}`).includes("late-value"), name);
    t.true(read(`out.${name}`).includes("***"), name);
  }
});

test("no part of a failure shows a secret", async (t) => {
  const step = post("/a", {
    headers: { "X-API-Key": "key-value" },
    body: { password: "pass-value" },
    print_response: true,
    tests: [{ field: "session.token", value: "x" }],
  });
  const route = reply(
    200,
    { session: { token: "body-value" }, echo: "key-value pass-value" },
    { "set-cookie": "sid=cookie-value" },
  );
  const { output } = await play(t, JSON.stringify([set("db_password", "ab"), { action: "dump" }, step]), {
    routes: { "/a": route },
    flags: ["--curl"],
  });
  t.notRegex(output, /-value|"ab"/);
  t.regex(output, /session\.token should equal "\*\*\*", but is "\*\*\*"/);
});

test("a fault in a file does not show the secret on its line", async (t) => {
  const lines = [
    '{"action": "set", "value": "pin-value", "key": "pin", "secret": true, "oops": 1}',
    '{"url": "/", "auth": {"basic": "me:basic-value"}}',
    '{"url": "/", "auth": "Bearer 1st-value"}',
    '{"url": "/", "cookies": {"sid": "sid-value"}, "oops": 1}',
    '{"action": "set", "key": "token", "value": "tok-value", "oops": 1}',
    '{"url": "/", "headers": {"Authorization": "Bearer own-value"}, "oops": 1}',
  ];
  const { exit, output } = await play(t, `[${lines.join(",\n")}]`);
  t.is(exit, 2);
  t.notRegex(output, /-value/);
});

test("a server cannot write to the terminal", async (t) => {
  const { output } = await play(t, get("/a", { dumps: ["a"], tests: [{ field: "a", value: 1 }] }), {
    routes: { "/a": reply(200, '{"a": "\\u001b[2J\x9b\u202e"}') },
  });
  t.notRegex(output, /[\x1b\x9b\u202e]/);
  t.regex(output, /\\u001b\[2J/);
});

test("a shell reads every word back exactly", (t) => {
  const piece = fc.constantFrom(..."'\"\\`$%-!* \n\t\r\x1b\x7f\u202eéa1");
  const words = fc.sample(
    fc.array(piece, { maxLength: 6 }).map((pieces) => pieces.join("")),
    { seed: 2026, numRuns: 300 },
  );
  const read = execFileSync("sh", ["-c", `printf '%s\\0' ${words.map(shellWord).join(" ")}`], { encoding: "utf8" });
  t.deepEqual(read.split("\0").slice(0, -1), words);
});

needing(findProgram("curl"), "curl")("the printed curl commands send the same requests", async (t) => {
  const actions = [
    post("/a?q=[it's]", { headers: { "X-A": "$HOME `id`" }, body: "@line\n\ttwo\x1b" }),
    { method: "put", url: "/b", body_file: "a.json" },
    { method: "head", url: "/c" },
  ];
  const { run, api, folder } = await project(t, { "a.json": actions });
  const { output, requests } = await run(["a.json", "--curl"]);
  for (const [command] of output.matchAll(/curl .*/g))
    await promisify(execFile)("sh", ["-c", command], { cwd: folder, env: { PATH: process.env.PATH } });
  const essence = ({ method, url, body, headers }) => [method, url, body, headers["x-a"], headers["content-type"]];
  t.deepEqual(api.requests.slice(3).map(essence), requests.map(essence));
});

test("a secret inside a variable, or captured from a secret key, stays one", async (t) => {
  const actions = [get("/a?p=%(db.password|upper)s", { fields: [["access_token", "t"]] }), get("/b/%(t)s")];
  const options = {
    files: { "v.json": { db: { password: "pass-value" } } },
    routes: { "/a": { access_token: "tok-value" } },
    flags: ["--env-load", "v.json"],
  };
  t.regex((await play(t, actions, options)).output, /\/a\?p=\*\*\* .*\/b\/\*\*\* /s);
});

test("the other names of a password are masked, and what only speaks of one is not", (t) => {
  const shown = (name) => maskOf().data(`{"${name}":"hunter-2x"}&${name}=hunter-2x`, 200).includes("hunter-2x");
  const hidden = ["password1", "new_password2", "password_confirmation", "passwordConfirm", "passwd", "passphrase"];
  t.deepEqual(hidden.filter(shown), []);
  t.true(["password_changed_at", "passport", "token_type"].every(shown));
});
