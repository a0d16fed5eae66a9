import test from "ava";
import fc from "fast-check";
import { POSTMAN } from "../../src/import/script/dialects.js";
import { readScript } from "../../src/import/script/read.js";
import { Stores } from "../../src/import/script/stores.js";
import { POSTMAN_PROPERTY } from "../properties/postman.js";
import { project } from "../support/command.js";
import { auth, collection, item } from "../support/postman.js";
import { reply } from "../support/server.js";

const todosIn = (script) =>
  readScript(script, { dialect: POSTMAN, stores: new Stores(), hasResponse: true })
    .flatMap((effect) => (effect.kind === "todo" ? [effect.text] : []))
    .join("\n");

const CHECK = "pm.expect(n).to.eql(1);";
for (const [what, script, todo = CHECK] of [
  ["a name that a todo declares", `const n = count(); ${CHECK}`],
  ["a name that a loop changes", `let n = pm.response.json().n; for (;;) n++; ${CHECK}`],
  ["another name for what was sorted", `const b = pm.response.json(), n = b.list[0]; b.list.sort(); ${CHECK}`],
  ["a name that a branch sets", `let n = pm.response.code; if (n === 200) n = pm.response.json().n; ${CHECK}`],
  ["a variable's old value", `const n = pm.variables.get("n"); pm.variables.set("n", 1); ${CHECK}`],
  ["what follows a return", `const n = pm.response.code; if (n > 300) return; ${CHECK}`],
  ["a variable of another scope", `pm.globals.set("n", 1); const n = pm.environment.get("n"); ${CHECK}`],
  ["logging that sets a variable", 'console.log(pm.variables.set("n", 1));', "console.log"],
  ["a test that waits", `pm.test("t", (done) => { const n = pm.response.code; ${CHECK} });`],
  ["a list compared by identity", "pm.expect(pm.response.json()).to.equal([]);", "to.equal([])"],
  ["an assertion with no end", "pm.expect(pm.response.code === 200);", "pm.expect"],
  ["a script that is not JavaScript", "pm.test(;", "pm.test(;"],
  ["a script past the limit", `${" ".repeat(200_000)}tests.a = true`, "tests.a"],
])
  test(`a todo: ${what}`, (t) => t.true(todosIn(script).includes(todo), todosIn(script)));

test("a todo leaves the statements that do not depend on it", (t) => {
  t.is(todosIn(`const n = pm.response.json().n;\npm.sendRequest("/a");\n${CHECK}`), 'pm.sendRequest("/a");');
});

test("the time and random numbers are drawn for each request, in any time zone", async (t) => {
  const { api, write, command } = await project(t, {});
  const prerequest =
    'const n = Math.floor(Math.random() * 1000);\npm.variables.set("twice", n + "-" + n);\npm.variables.set("ms", Date.now());';
  write(
    "c.json",
    collection(api.url, [
      item("GET /a?s={{$timestamp}}&iso={{$isoTimestamp}}&ms={{ms}}&twice={{twice}}&who={{$randomFirstName}}", {
        prerequest,
      }),
    ]),
  );
  await command(["convert", "c.json", "--out", "out"]);
  const { requests, output } = await command(["out/c.json"], { env: { TZ: "Asia/Tokyo" } });
  t.is(requests.length, 1, output);
  const { s, iso, ms, twice } = requests[0].query;
  for (const time of [s * 1000, Date.parse(iso), ms]) t.true(Math.abs(time - Date.now()) < 600_000, `${time}`);
  t.regex(twice, /^(\d+)-\1$/);
});

test("an auth setting that is not known is a todo before its request, without its secret", async (t) => {
  const source = collection("http://127.0.0.1", [item("GET /a", { auth: auth("hawk", { authKey: "h4wk-k3y" }) })]);
  const { command } = await project(t, { "c.json": source });
  const { stdout, output } = await command(["convert", "c.json"]);
  t.like(JSON.parse(stdout).actions, [{ action: "todo", text: "auth: hawk (authKey)" }, { url: "/a" }]);
  t.notRegex(output, /h4wk/);
});

test("a broken collection is refused with its place", async (t) => {
  const { command } = await project(t, { "c.json": collection("http://127.0.0.1", [item("GET /a", { header: 5 })]) });
  const { exit, output } = await command(["convert", "c.json"]);
  t.is(exit, 2);
  t.regex(output, /c\.json:\d+:\d+: "header" must be a list/);
});

test("an environment gives its enabled values, and its secrets are masked", async (t) => {
  const values = [
    { key: "pin", value: "qu1et-w0rd", type: "secret", enabled: true },
    { key: "both", value: "{{shop}}-{{pin}}" },
    { key: "shop", value: "west" },
    { key: "ink", value: "red", enabled: false },
  ];
  const { run } = await project(t, {
    "e.json": { values, _postman_variable_scope: "environment" },
    "a.json": [{ url: "/%(both)s/%(ink|default:none)s" }],
  });
  const { sent, output } = await run(["a.json", "--env-load", "e.json"]);
  t.deepEqual(sent, ["GET /west-qu1et-w0rd/none"]);
  t.notRegex(output, /qu1et/);
});

test("any collection converts to a valid workflow without its credentials", async (t) => {
  await t.notThrowsAsync(async () => fc.assert(POSTMAN_PROPERTY, { seed: 1, numRuns: 300 }));
});

for (const [check, exit] of [
  ['pm.response.to.have.header("X-Mode", "new")', 0],
  ['pm.response.to.have.header("X-Mode", "old, new")', 1],
  ['pm.expect(pm.response.headers.get("x-mode")).to.include("old")', 1],
  ['pm.expect(pm.response.headers.get("x-mode")).to.not.equal("new")', 1],
  ['pm.expect(pm.response.headers.get("x-none")).to.not.equal("new")', 0],
  ['pm.expect(pm.response.headers.get("x-none")).to.be.undefined', 0],
  ['if (pm.response.headers.get("x-none") === "a") pm.response.to.have.status(500)', 0],
  ['pm.expect(pm.response.headers.get("Authorization")).to.have.lengthOf(1)', 1],
  ['pm.expect(pm.response.headers.get("Authorization")).to.match(/^Basic/)', 1],
] as const)
  test(`the last of a repeated header counts: ${check}`, async (t) => {
    const routes = { "/a": reply(200, {}, { "x-mode": ["old", "new"], authorization: "Key qu1et-w0rd" }) };
    const { api, write, command } = await project(t, {}, routes);
    write("c.json", collection(api.url, [item("GET /a", { test: check })]));
    await command(["convert", "c.json", "--out", "out"]);
    const result = await command(["out/c.json"]);
    t.is(result.exit, exit, result.output);
    t.notRegex(result.output, /qu1et/);
  });

test("a request's own proxy or certificate is a todo", async (t) => {
  const items = [
    item("GET /a", { proxy: { host: "127.0.0.1", disabled: true } }),
    item("GET /b", { proxy: { host: "127.0.0.1" }, certificate: { passphrase: "hidden-1" } }),
  ];
  const { run, command } = await project(t, { "c.json": collection("http://h", items) }, { "/a": {} });
  const { output } = await command(["convert", "c.json", "--out", "out"]);
  t.regex(output, /todo: .*proxy.*\n.*todo: .*certificate/);
  t.notRegex(output, /hidden-/);
  t.like(await run(["out/c.json"]), { exit: 3, sent: ["GET /a"] });
});
