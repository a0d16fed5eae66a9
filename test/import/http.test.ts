import test from "ava";
import fc from "fast-check";
import { HTTP_FILE_PROPERTY } from "../properties/http-file.js";
import { project } from "../support/command.js";
import { inTurn, reply } from "../support/server.js";

/** Converts a.http into another folder, and runs the result. */
async function converted(t, source, { files = {}, routes = {}, flags = [], env = {} } = {}) {
  const { command, read, api, write } = await project(t, files, routes);
  write("a.http", source.replaceAll("API/", `${api.url}/`).replaceAll("HOST", `127.0.0.1:${api.port}`));
  const conversion = await command(["convert", "a.http", "--out", "out"]);
  t.is(conversion.exit, 0, conversion.output);
  const run = await command(["out/a.json", ...flags], { env });
  return { ...run, said: conversion.output, written: read("out/a.json") };
}

test("request lines, titles and comments", async (t) => {
  const { sent, requests, exit, output } = await converted(
    t,
    `// The first
API/a HTTP/1.1
### The second
### explains itself
GET /b
Host: HOST
# X-Off: 1
X-On: %(1)s
###
# @name third
delete HOST/c
    /d
    ?x=1
    # &y=2
    &z=a b HTTP/2`.replaceAll("\n", "\r\n"),
  );
  t.is(exit, 0, output);
  t.deepEqual(sent, ["GET /a", "GET /b", "DELETE /c/d?x=1&z=a%20b"]);
  t.like(requests[1].headers, { "x-on": "%(1)s", "x-off": undefined });
  t.regex(output, /The first.*The second.*third/s);
});

const VARIABLES = `@url = {{host}}/pens/{{id}}
@id = 1
GET {{url}}?{{query}}&q={{%term}}&r={{coded}}
###
@id = 2
GET {{url}}
###
GET {{ host }}{{path}}

@host = HOST
@query = a=1&b=2
@term = a&b
@coded = a%20b
@path = /x?y={{id}}
`;

test("variables use each other, may be defined later, and hold from their definition on", async (t) => {
  const { sent } = await converted(t, VARIABLES);
  t.deepEqual(sent, ["GET /pens/1?a=1&b=2&q=a%26b&r=a%20b", "GET /pens/2", "GET /x?y=2"]);
});

test("--key wins over every definition", async (t) => {
  const { sent } = await converted(t, VARIABLES, { flags: ["--key", "id:9"] });
  t.deepEqual(sent.slice(1), ["GET /pens/9", "GET /x?y=9"]);
});

test("a credential that is defined anew stays with its requests", async (t) => {
  const get = "GET API/{{n}}\nAuthorization: Bearer {{who}}\n###\n";
  const { requests, written } = await converted(
    t,
    `@n=1\n@who=stale-1\n${get}@who=stale-2\n${get}@n=2\n${get}API/open`,
    {
      flags: ["--secret", "who:one", "--secret", "who_2:two"],
    },
  );
  t.notRegex(written, /stale-/);
  t.deepEqual(
    requests.map(({ headers }) => headers.authorization),
    ["Bearer one", "Bearer two", "Bearer two", undefined],
  );
});

test("references to a response", async (t) => {
  const { sent, requests, output } = await converted(
    t,
    `@first = {{list.response.body.$.[0].id}}
@unused = {{list.response.body.$.absent}}
# @name list
GET API/list
###
// @name = feed
GET API/feed/{{first}}/{{list.response.body.$[?(@.id>1)].name}}
###
POST HOST{{list.response.headers.Location}}
X-Id: {{feed.response.body.//item[@kind='b']/@id}}

{{list.response.body.*}}`.replace("HOST", "http://HOST"),
    {
      routes: {
        "/list": reply(200, [{ id: 1 }, { id: 2, name: "b" }, { id: 3, name: "c" }], { location: "/next?p=2" }),
        "/feed/1/b": reply(200, '<r><item kind="b" id="7"/></r>'),
      },
    },
  );
  t.deepEqual(sent, ["GET /list", "GET /feed/1/b", "POST /next?p=2"], output);
  t.is(requests[2].headers["x-id"], "7");
  t.is(JSON.parse(requests[2].body).length, 3);
});

test("bodies", async (t) => {
  const { requests, output } = await converted(
    t,
    `@n = 5
@plain = @
@coded = %40
POST API/form
Content-Type: application/x-www-form-urlencoded

a = 1 &
b={{n}}
&c=x%26y{{%plain}}{{coded}}
###
POST API/json
Content-Type: application/json

{
  // a comment
  "n": {{n}}, "text": "{{n}}", "price": 1.50
}

# about the next one
###
PUT API/plain

< ./t.txt
###
PUT API/filled

<@ ./t.txt
###
POST API/graphql
X-Request-Type: GraphQL

query Pen($n: Int) { pen(n: $n) { id } }

{"n": {{n}}}
###
POST API/upload
Content-Type: multipart/form-data; boundary="cut"

--cut
Content-Disposition: form-data; name="n"

{{n}}
--cut
Content-Disposition: form-data; name="doc"; filename="other.txt"

// a comment
< ./t.txt

--cut--`,
    { files: { "t.txt": "n={{n}}" } },
  );
  t.deepEqual(
    requests.slice(0, 4).map(({ body }) => body),
    ["a=1&b=5&c=x%26y%40%40", '{"n":5,"text":"5","price":1.50}', "n={{n}}", "n=5"],
    output,
  );
  t.like(JSON.parse(requests[4].body), { variables: { n: 5 }, operationName: "Pen" });
  t.false("x-request-type" in requests[4].headers);
  t.regex(requests[5].body, /name="n"\r\n\r\n5\r\n.*filename="other.txt".*\r\n\r\nn=\{\{n\}\}\r\n/s);
});

test("the short forms of Basic and Digest", async (t) => {
  const forms = ["Authorization: Basic ada stale-1 x", "Authorization: Basic ada:stale-1 x", "{{me}}"];
  const source = [...forms, "Authorization: Basic {{both}}", "Authorization: Digest ada stale-1 x"]
    .map((line) => `GET API/a\n${line}\n###\n`)
    .join("");
  const { requests, written, said } = await converted(
    t,
    `@me = Authorization: Basic ada stale-1 x\n@both = ada:stale-2\n${source}`,
    { flags: ["--secret", "password:pw", "--secret", "both:ada:pw"] },
  );
  t.notRegex(written + said, /stale-/);
  t.deepEqual(
    requests.map(({ headers }) => headers.authorization),
    [...Array(4).fill(`Basic ${btoa("ada:pw")}`), undefined],
  );
  t.deepEqual(JSON.parse(written).actions[4].auth, { digest: ["ada", "%(password)s"] });
});

test("directives", async (t) => {
  const { sent, requests, exit, written } = await converted(
    t,
    "API/set\n###\n# @no-cookie-jar\n# @timeout 20\n# @no-redirect\nAPI/moved",
    { routes: { "/set": reply(200, {}, { "set-cookie": "a=1" }), "/moved": reply(302, {}, { location: "/b" }) } },
  );
  t.deepEqual([exit, sent, requests[1].headers.cookie], [1, ["GET /set", "GET /moved"], undefined]);
  t.is(JSON.parse(written).actions[1].timeout, "20s");
});

test("dynamic variables", async (t) => {
  const { requests, output } = await converted(
    t,
    `GET API/a?n={{$randomInt 4 5}}&hex={{$random.hexadecimal(6)}}&e={{$processEnv WHO}}&d={{$dotenv SHOP}}
X-Seconds: {{$timestamp -1 h}}
X-Iso: {{$isoTimestamp}}
X-Http: {{$datetime rfc1123}}
X-Local: {{$localDatetime iso8601}}
X-Day: {{$datetime "DD.MM.YYYY" 1 d}}`,
    { files: { ".env": "SHOP=north" }, flags: ["--env-load", ".env"], env: { WHO: "ada", TZ: "Asia/Tokyo" } },
  );
  t.is(requests.length, 1, output);
  const [{ query, headers }] = requests;
  t.like(query, { n: "4", e: "ada", d: "north" });
  t.regex(query.hex, /^[\da-f]{6}$/);
  t.regex(headers["x-day"], /^\d\d\.\d\d\.\d{4}$/);
  t.regex(headers["x-local"], /\+09:00$/);
  const times = ["x-iso", "x-http", "x-local"].map((name) => Date.parse(headers[name]));
  for (const time of [...times, (Number(headers["x-seconds"]) + 3600) * 1000])
    t.true(Math.abs(Date.now() - time) < 6e5);
});

test("handlers set variables, and what is defined by way of those follows", async (t) => {
  const login = 'POST API/login\n\n> {% client.global.set("id", response.body.id); %}\n###\nAPI/{{path}}\n###\n';
  const { sent, output } = await converted(
    t,
    `@id = 0\n@path = pens/{{id}}\nAPI/{{path}}\n###\n${login}${login}< {% request.variables.set("n", "7") %}\nAPI/{{n}}`,
    { routes: { "/login": inTurn({ id: 1 }, { id: 2 }) } },
  );
  t.deepEqual(sent, ["GET /pens/0", "POST /login", "GET /pens/1", "POST /login", "GET /pens/2", "GET /7"], output);
});

for (const [handler, status, exit] of [
  ['{% client.test("Gone", () => { client.assert(response.status === 404, "It is there"); }); %}', 404, 0],
  ["{% client.assert(response.status == 404) %}", 200, 1],
  ["{% client.assert(response.status >= 400) %}", 500, 0],
  ["{% client.assert(response.body.id === 1) %}", 500, 1],
  ['{% client.assert(response.body.id === "1") %}', 200, 1],
  ['{% if (response.status === 200) client.global.set("id", response.body.id) %}', 500, 1],
  ["./check.js", 409, 0],
  ["./gone.js", 200, 3],
  ["{% client.assert(isFine(response.status)) %}", 404, 3],
] as const)
  test(`a ${status} and the handler ${handler} give exit ${exit}`, async (t) => {
    const result = await converted(t, `GET API/a\n\n> ${handler}\n\n<> 2024-01-01.200.json`, {
      files: { "check.js": "client.assert(response.status === 409);" },
      routes: { "/a": reply(status, { id: 1 }) },
    });
    t.deepEqual([result.exit, result.sent], [exit, ["GET /a"]], result.output);
  });

for (const [source, text] of [
  ["GET API/{{$aadToken new}}", "$aadToken"],
  ["GET API/{{late.response.body.$.id}}\n###\n# @name late\nAPI/b", "late.response"],
  ["@a={{b}}\n@b={{a}}\nGET API/{{a}}", "by way of itself"],
  ["# @note\nDELETE API/all", "@note"],
  ['POST API/a\n{"no": "gap"}', "no header"],
  ["POST API/a\n\n< ./gone.json", "gone.json"],
  ["WEBSOCKET ws://HOST/a", "WEBSOCKET"],
  ["import other.http\nAPI/a", "other.http"],
])
  test(`a todo stands before the request: ${text}`, async (t) => {
    const { exit, sent, said } = await converted(t, source);
    t.deepEqual([exit, sent], [3, []]);
    t.true(said.includes(text), said);
  });

for (const [source, message] of [
  ["GET http://localhost/a\n\n> {% client.log(1)", /a\.http:3:1: This script has no end/],
  ["@a = 1", /holds no request/],
  ["@a = 1\n".repeat(1001), /a\.http:1001:1: .*1,000 variables/],
] as const)
  test(`a broken file is refused: ${message.source}`, async (t) => {
    const { command } = await project(t, { "a.http": source });
    const { exit, output } = await command(["convert", "a.http"]);
    t.is(exit, 2);
    t.regex(output, message);
  });

test("any file is refused, or becomes a sound workflow without its credentials", (t) => {
  t.notThrows(() => fc.assert(HTTP_FILE_PROPERTY, { seed: 1, numRuns: 300 }));
});

test("a pre-request script below its request is no body", async (t) => {
  const { exit, requests } = await converted(t, 'POST API/a\n\n< {% request.variables.set("n", "1") %}');
  t.deepEqual([exit, requests[0].body], [3, ""]);
});

test("a script of httpYac is a todo, and is not sent as the body", async (t) => {
  const source = "GET API/a\n\n{{\n  assert(false);\n}}\n";
  const { command } = await project(t, { "a.http": source }, { "/a": {} });
  await command(["convert", "a.http", "--out", "out"]);
  const { exit, requests } = await command(["out/a.json"]);
  t.deepEqual([exit, requests[0].body], [3, ""]);
});
