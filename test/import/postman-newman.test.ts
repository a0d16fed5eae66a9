// The same collections, run by Newman and converted: the same requests, and the same verdicts.
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import test from "ava";
import { environmentFor, project } from "../support/command.js";
import { auth, collection, item, keyed, rawJson, scripts } from "../support/postman.js";
import { reply } from "../support/server.js";
import { findProgram, needing } from "../support/tools.js";

const run = promisify(execFile);
const home = mkdtempSync(join(tmpdir(), "restest-newman-"));

/** Newman is 66 MB, so it is no dependency. */
async function installNewman() {
  const npm = findProgram("npm");
  writeFileSync(join(home, "package.json"), "{}");
  const words = ["install", "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline", "newman@6"];
  const isInstalled = npm && (await run(npm, words, { cwd: home, timeout: 150_000 }).catch(() => false));
  return isInstalled && join(home, "node_modules/newman/bin/newman.js");
}
const newman = await installNewman();
test.after.always(() => rmSync(home, { recursive: true, force: true }));
const withNewman = needing(newman, "Newman", test.serial);

async function runNewman({ folder, json }) {
  const words = [
    `${newman}`,
    "run",
    "c.json",
    "--suppress-exit-code",
    "-r",
    "json",
    "--reporter-json-export",
    "n.json",
  ];
  await run(process.execPath, words, { cwd: folder, env: environmentFor(folder) });
  return json("n.json").run;
}

withNewman("the requests are those that Newman sends", async (t) => {
  const place = await project(
    t,
    { "plan.txt": "one\n" },
    { "/in": { jwt: "t0k3n", shops: [{ id: 4 }] }, "/moved": reply(302, "", { location: "/here" }) },
  );
  const form = [...keyed({ name: "{{pen}} & co" }), { key: "off", value: "x", disabled: true }];
  const parts = [...keyed({ name: "{{pen}}" }), { key: "doc", type: "file", src: "plan.txt" }];
  const typed = (type) => keyed({ "Content-Type": type });
  const url = {
    host: ["{{baseUrl}}"],
    path: ["shops", ":shop", "a b", ""],
    variable: keyed({ shop: "{{shop}}" }),
    query: [...keyed({ q: "a&b #é+", bare: null, e: "" }), ...form],
  };
  const items = [
    item("POST /in", {
      test: 'const { jwt, shops } = pm.response.json();\npm.environment.set("jwt", jwt);\npm.variables.set("shop", shops[0].id);',
    }),
    {
      name: "Inner",
      auth: auth("bearer", { token: "{{jwt}}" }),
      event: scripts({ prerequest: 'pm.variables.set("view", "of-" + pm.variables.get("pen"));' }),
      item: [
        item("GET /", { url }),
        item("GET /view/{{view}}", {
          header: keyed({ Authorization: "Bearer {{pen}}", "X-Shop": "{{nested}} 100%(x)s" }),
        }),
        item("GET /open", { auth: { type: "noauth" } }),
        item("GET /basic", { auth: { type: "basic", basic: { username: "ada", password: "{{jwt}}" } } }),
        item("GET /key?a=1", { auth: auth("apikey", { key: "k", value: "{{jwt}}", in: "query" }) }),
      ],
    },
    item("POST /json", { body: rawJson('{"name": "{{pen}}", // why\n "count": {{count}}, "url": "a://b"}') }),
    item("POST /text", { body: { mode: "raw", raw: '{"a":  {{count}}}' } }),
    item("PUT /xml", { body: { mode: "raw", raw: "<a>{{pen}}</a>", options: { raw: { language: "xml" } } } }),
    item("POST /form", { body: { mode: "urlencoded", urlencoded: form } }),
    item("POST /parts", { body: { mode: "formdata", formdata: parts } }),
    item("PUT /file", { body: { mode: "file", file: { src: "plan.txt" } } }),
    item("POST /graphql", { body: { mode: "graphql", graphql: { query: "{ a }", variables: '{"n": {{count}}}' } } }),
    item("POST /stated", { header: typed("application/json"), body: { mode: "urlencoded", urlencoded: form } }),
    item("POST /stated", { header: typed("multipart/mixed"), body: { mode: "formdata", formdata: parts } }),
    item("POST /stated", { header: typed("application/json"), body: { mode: "raw", raw: '{"a": 1 /* why */}' } }),
    item("POST /stated?x={{encoded}}&y={{two}}", {
      header: typed("application/x-www-form-urlencoded"),
      body: { mode: "raw", raw: "x={{encoded}}" },
    }),
    item("GET /key?k=own&a=1", { auth: auth("apikey", { key: "k", value: "{{jwt}}", in: "query" }) }),
    item("PATCH /none"),
    item("GET /pruned", { body: rawJson("[1]") }),
    item("GET /kept", { body: rawJson("[1]"), behaviour: { disableBodyPruning: true } }),
    item("DELETE /with-body", { body: rawJson("[1]") }),
    item("GET /moved"),
    item("GET /moved", { behaviour: { followRedirects: false } }),
  ];
  place.write(
    "c.json",
    collection(place.api.url, items, {
      variables: { pen: "Fine", count: "3", nested: "{{pen}}!", encoded: "a%20b", two: "1&z=2" },
    }),
  );
  const essence = ({ method, path, query, headers, body }) => {
    const [type, boundary] = (headers["content-type"] ?? "").split(/; ?boundary=/);
    const sent = /json/.test(type)
      ? JSON.parse(body)
      : /form-url/.test(type)
        ? [...new URLSearchParams(body)]
        : boundary
          ? body.replaceAll(boundary, "").toLowerCase()
          : body;
    return {
      method,
      path,
      query,
      type: type.split(";")[0],
      sent,
      auth: headers.authorization,
      shop: headers["x-shop"],
    };
  };
  await runNewman(place);
  const theirs = place.api.requests.map(essence);
  await place.command(["convert", "c.json", "--out", "out"]);
  const { exit, output, requests } = await place.command(["out/c.json"]);
  t.is(exit, 0, output);
  t.is(theirs.length, 25);
  t.deepEqual(requests.map(essence), theirs);
});

const VALUES = [
  7,
  "7",
  0,
  "",
  "0",
  "ab",
  true,
  "false",
  null,
  [],
  [7],
  ["7", "k"],
  {},
  { k: null },
  { k: 7, length: 2 },
];
const CHAINS = `equal(7)|eql("7")|eql([7])|include(7)|include("k")|include({k: 7})|have.property("k")|have.property("k", 7)|have.keys("k")|be.ok|be.true|be.null|be.undefined|exist|be.empty|have.lengthOf(2)|have.length.above(1)|be.oneOf([7, "0"])|be.above(0)|be.a("number")|be.an("object")`;
const ON_VALUES = [
  ...CHAINS.split("|").flatMap((chain) => [`pm.expect(b.v).to.${chain}`, `pm.expect(b.v).to.not.${chain}`]),
  ...[
    "b.v",
    "!b.v",
    "b.v !== 7",
    "b.v != null",
    'b.v == "ab"',
    "b.v.length === 2",
    'typeof b.v !== "string"',
    "b.v.k === undefined",
    'b.v === 7 || b.v === "0"',
  ].map((claim) => `tests.a = ${claim}`),
  "if (b.v) { tests.a = b.v === 7 } else { tests.a = b.v === 0 }",
  'pm.variables.set("x", JSON.parse(responseBody).v); pm.expect(b.v).to.equal(pm.variables.get("x"))',
];
const ON_RESPONSES = [
  ..."be.ok|not.be.ok|have.status('Created')|have.status('OK')|have.status('200')|be.success|be.error|not.be.error|be.notFound|have.status(201)|not.have.status(200)|be.json|be.withBody|have.jsonBody()|have.body('plain')|have.header('X-A')|not.have.header('x-a')|have.header('x-a', '1')|have.jsonSchema({type: 'object', required: ['v']})"
    .split("|")
    .map((chain) => `pm.response.to.${chain}`),
  "const v = pm.response.json().v",
  "const b = JSON.parse(responseBody)",
  "console.log('got ' + pm.response.json().v.k)",
  "pm.expect(pm.response.code).to.be.within(200, 299)",
  "pm.expect(pm.response.headers.get('X-A')).to.eql(1)",
  "pm.expect(pm.response.text()).to.include('lai')",
  "tests.a = responseBody.has('lai') && responseCode.code == 404",
];
const RESPONSES = [
  reply(200, { v: 1 }, { "x-a": "1" }),
  reply(201, "", { "x-a": "" }),
  reply(404, "plain"),
  reply(500, "null"),
  (_request, response) => response.writeHead(200, "Fine").end("{}"),
  (_request, response) => response.writeHead(200, "").end("{}"),
  (_request, response) => response.writeHead(201, "OK").end("{}"),
];

/** Where a check of a key meets what is no object, ours fails and Postman's may pass. */
const isStricter = (script, value) =>
  /not\.have\.(?:property|keys)|v\.k ===|have\.keys/.test(script) &&
  (typeof value !== "object" || Array.isArray(value));

withNewman("a script with no todo has Newman's verdict", async (t) => {
  const bodies = [...VALUES.map((v) => ({ v })), {}];
  const cases = [
    ...ON_VALUES.flatMap((check) =>
      bodies.map((body) => ({
        script: `const b = pm.response.json();\npm.test("t", () => { ${check} });`,
        route: reply(200, body),
        value: Object.values(body)[0],
      })),
    ),
    ...ON_RESPONSES.flatMap((script) => RESPONSES.map((route, value) => ({ script, route, value }))),
  ];
  const place = await project(t, {}, Object.fromEntries(cases.map(({ route }, index) => [`/${index}`, route])));
  const folders = cases.map(({ script }, index) => ({
    name: `${index}`,
    item: [item(`GET /${index}`, { test: script })],
  }));
  place.write("c.json", collection(place.api.url, folders));
  const { failures, stats } = await runNewman(place);
  t.is(stats.requests.total, cases.length);
  const failed = new Set(failures.map(({ source }) => source.name));
  await place.command(["convert", "c.json", "--out", "out"]);
  const { actions: sections, ...rest } = place.json("out/c.json");
  for (const [index, { actions }] of sections.entries())
    place.write(`cases/${index}.json`, { ...rest, actions: [...actions, { url: `/passed/${index}` }] });
  const { sent, output, exit } = await place.command(["cases", "--jobs", "2", "--quiet"]);
  t.not(exit, 2, output);
  const isTodo = (index) => JSON.stringify(sections[index]).includes('"todo"');
  const differing = cases.flatMap(({ script, value }, index) => {
    const [ours, theirs] = [sent.includes(`GET /passed/${index}`), !failed.has(`GET /${index}`)];
    const mayFail = isStricter(script, value) || (value === undefined && script.includes(".set("));
    return isTodo(index) || ours === theirs || (theirs && mayFail)
      ? []
      : [`${script} on ${JSON.stringify(value)}: Newman ${theirs ? "passes" : "fails"}`];
  });
  t.deepEqual(differing, []);
  t.deepEqual(
    [
      ...new Set(
        cases.flatMap(({ script }, index) => (isTodo(index) ? (/to\.[\w.]+/.exec(script)?.[0] ?? script) : [])),
      ),
    ],
    ["to.not.include", "to.not.have.keys"],
  );
});
