import { execFileSync } from "node:child_process";
import test from "ava";
import { documentOf } from "../../src/import/document.js";
import { concat, credential, variable } from "../../src/import/text.js";
import { BIN, folderWith, project } from "../support/command.js";
import { auth, collection, item, keyed } from "../support/postman.js";

const request = (more) => ({ kind: "request", method: "GET", url: "http://h/a", status: 200, ...more });
const convert = (draft) => documentOf(draft, { source: "source", folder: "." });

test("a variable that carries a credential is asked for by its name, through others too", (t) => {
  const { document, secrets, keys } = convert({
    defaults: [
      { name: "jwt", value: "hidden-value" },
      { name: "line", value: concat(["Bearer ", variable("jwt")]) },
      { name: "shop", value: "north" },
    ],
    steps: [
      request({
        title: "With hidden-value",
        headers: [["Authorization", variable("line")]],
        query: [["q", variable("q")]],
      }),
    ],
  });
  t.deepEqual([document.defaults, secrets, keys], [{ line: "Bearer %(jwt)s", shop: "north" }, ["jwt"], ["q"]]);
  t.is(document.actions[0].title, "With ***");
});

test("a captured token is not asked for, and goes only where it went", (t) => {
  const { document, secrets } = convert({
    defaults: [{ name: "token", value: "hidden-value" }],
    steps: [
      request({ fields: [{ path: "jwt", save: "token" }] }),
      request({ auth: { kind: "bearer", token: variable("token") } }),
      request({ auth: { kind: "bearer", token: "another-value" } }),
      request({ headers: [["X-Shop", credential("", "X-Shop")]] }),
    ],
  });
  t.deepEqual(secrets, ["token_2", "x_shop"]);
  t.deepEqual(
    document.actions.map(({ auth }) => auth),
    [false, { bearer: "%(token)s" }, { bearer: "%(token_2)s" }, false],
  );
});

test("a todo keeps its code, and loses its credentials", (t) => {
  const lines = {
    'pm.environment.set("api_key", "abc");': 'pm.environment.set("api_key", "***");',
    "const password = 'abc'; go();": "const password = '***'; go();",
    "send({ key: 'Authorization', value: 'Token abc' });": "send({ key: 'Authorization', value: '***' });",
    "const token = pm.response.json().token;": "const token = pm.response.json().token;",
    "use('recorded-value')": "use('***')",
  };
  const { document } = convert({
    hidden: ["recorded-value"],
    steps: Object.keys(lines).map((text) => ({ kind: "todo", text })),
  });
  t.deepEqual(
    document.actions.map(({ text }) => text),
    Object.values(lines),
  );
});

test("a request that check would refuse is a todo", (t) => {
  const { document } = convert({ steps: [request({ headers: [["A b", "1"]] })] });
  t.like(document.actions, [{ action: "todo", title: '"A b" cannot be the name of a header.' }]);
});

test("so is a variable in a circle", (t) => {
  const defaults = [
    { name: "a", value: variable("b") },
    { name: "b", value: variable("a") },
  ];
  const { document } = convert({ defaults, steps: [request()] });
  t.like(document, { defaults: { a: "%(b)s" }, actions: [{ action: "todo", text: 'b = "%(a)s"' }, { url: "/a" }] });
});

test("credentials inside a query's value or GraphQL, or that a header overrides, are not copied", (t) => {
  const { document, secrets } = convert({
    steps: [
      request({ url: "http://h/a?next=%2F%3Fapi_key%3Dhidden-1" }),
      request({ method: "POST", body: { kind: "graphql", query: '{ login(password: "hidden-2") { token } }' } }),
      request({ url: "http://a:hidden-3@h/hidden-3", headers: [["Authorization", "Bearer hidden-4"]] }),
    ],
  });
  t.notRegex(JSON.stringify(document), /hidden-/);
  t.deepEqual(secrets, ["api_key", "password", "secret", "token"]);
});

test("names under --out, and nothing is overwritten", async (t) => {
  const files = { "a.v2.sh": "curl API/a", "b/a.txt": "curl API/b", "t.v2.jkt": "request: {url: 'API/c'}" };
  const { command, write, read } = await project(t, files);
  const { stdout } = await command(["convert", "--yaml", "--out", "out", ...Object.keys(files), "-"], {
    input: "curl h/d",
  });
  t.deepEqual(stdout.match(/out\/.*/g), ["out/t.v2.yaml", "out/a.yaml", "out/b-a.yaml", "out/curl.yaml"]);
  write("out/a.yaml", "mine");
  t.is((await command(["convert", "--yaml", "--out", "out", "a.v2.sh"])).exit, 2);
  t.is(read("out/a.yaml"), "mine");
  t.regex((await command(["convert", "-"], { input: "hello" })).output, /holds no curl command/);
});

test("running a source names convert, and shows nothing of it", async (t) => {
  const { command } = await project(t, { "a.sh": "curl -u ada:hidden-value API/a -H 'A: b' -H 'C: d'" });
  for (const words of [["a.sh"], ["check", "a.sh"]]) {
    const { exit, output, sent } = await command(words);
    t.deepEqual([exit, sent], [2, []]);
    t.regex(output, /restest convert a\.sh/);
    t.notRegex(output, /hidden-value/);
  }
});

test("check warns of a todo, and a run that reaches it is exit 3", async (t) => {
  const actions = [{ url: "/a" }, { action: "todo", text: "sign %(it by hand", skip: "%(later)s" }];
  const { run } = await project(t, { "a.json": { actions } }, { "/a": {} });
  const checked = await run(["check", "a.json"]);
  t.is(checked.exit, 0);
  t.regex(checked.output, /This todo is an error when/);
  const reached = await run(["a.json", "--key", "later:false", "--junit", "r.xml"]);
  t.is(reached.exit, 3);
  t.regex(reached.read("r.xml"), /<error [^>]*sign %\(it by hand/);
  t.is((await run(["a.json", "--key", "later:true"])).exit, 0);
});

const inPostman = (more, variables = {}) => collection("http://h", [item("GET /a", more)], { variables });
for (const [where, source] of Object.entries({
  "a variable that only a todo uses": "P=s3cr3t-1\ncurl http://h/a\nfor i in 1 2; do curl -u ada:$P http://h/$i; done",
  "a login piped into base64": 'curl -H "Authorization: Basic $(echo -n ada:s3cr3t-1 | base64)" http://h/a',
  "a header inside a body": `curl --json '{"headers": {"Authorization": "Basic s3cr3t-1"}}' http://h/a`,
  "a command that is commented out": "# curl -u ada:s3cr3t-1 http://h/old\ncurl http://h/a",
  "a comment": "# password: s3cr3t-1\ncurl http://h/a",
  "a variable of an auth setting that is a todo": inPostman(
    { auth: auth("hawk", { authKey: "{{k}}" }) },
    { k: "s3cr3t-1" },
  ),
  "a path variable": inPostman({ url: { raw: "http://h/reset/:token", variable: keyed({ token: "s3cr3t-1" }) } }),
  "a choice of expected values": inPostman({ test: 'pm.expect(pm.response.json().token).to.be.oneOf(["s3cr3t-1"])' }),
  "a proxy that has no scheme": "curl -x ada:s3cr3t-1@proxy:3128 http://h/a",
  "a header that lacks its colon": "curl -H 'X-Api-Key s3cr3t-1' http://h/a",
  "a multipart body that is a todo": `POST http://h/a\nContent-Type: multipart/form-data; boundary=b\n\n${[
    '--b\nContent-Disposition: form-data; name="password"\n\ns3cr3t-1',
    '--b\nContent-Disposition: form-data; name="j"\nContent-Type: application/json\n\n{}',
  ].join("\n")}\n--b--`,
  "a header whose name is a variable": inPostman({ header: keyed({ "{{h}}": "s3cr3t-1" }) }, { h: "X-Api-Key" }),
  "an entry of a script, in any order": inPostman({
    prerequest: 'add({ value: "s3cr3t-1", key: "X-Api-Key" }, { key: "password", type: "string", value: "s3cr3t-2" })',
  }),
  "a fallback in a script": inPostman({ prerequest: 'go(pm.environment.get("client_secret") || "s3cr3t-1")' }),
  "a check that is a todo": inPostman({
    test: 'pm.expect(pm.response.headers.get("Set-Cookie")).to.include("sid=s3cr3t-1");\npm.expect(read("token")).to.eql("s3cr3t-2")',
  }),
  "a variable of an OpenAPI server": {
    openapi: "3.1.0",
    servers: [{ url: "http://h/{apiKey}", variables: { apiKey: { default: "s3cr3t-1" } } }],
    paths: { "/a": { get: {} } },
  },
  "a script that builds a header": inPostman({
    prerequest: 'add("Bearer " + "s3cr3t-1", btoa("ada:s3cr3t-2"), CryptoJS.HmacSHA256(text, "s3cr3t-3"))',
  }),
}))
  test(`a credential is not copied from ${where}`, async (t) => {
    const { command } = await project(t, { source });
    const { exit, output } = await command(["convert", "source"]);
    t.is(exit, 0, output);
    t.notRegex(output, /s3cr3t/);
  });

test("a pipe is known by its content, whether it holds a source or not", (t) => {
  const { folder } = folderWith(t, {
    source: "curl -u ada:s3cr3t-1 http://h/a",
    capti: "suite: S\ntests:\n  - test: T\n    request: {method: GET, url: 'http://h/b'}\n    expect: {status: 200}\n",
  });
  const piped = (file, words) =>
    execFileSync("sh", ["-c", `cat ${file} | "$0" "$1" ${words} 2>&1 || true`, process.execPath, BIN], {
      cwd: folder,
      encoding: "utf8",
    });
  t.regex(piped("source", "convert /dev/stdin --out out"), /standard input → out\/curl\.json/);
  t.regex(piped("capti", "convert /dev/stdin"), /"http:\/\/h\/b"/);
  const refusal = piped("source", "check /dev/stdin");
  t.regex(refusal, /restest convert/);
  t.notRegex(refusal, /s3cr3t/);
});

test("a manual's stand-in for the origin is asked for, and the workflow passes check", async (t) => {
  const { api, command, run } = await project(t, { source: "curl 'https://<your-domain>/a'" }, { "/a": {} });
  t.regex((await command(["convert", "source", "--out", "out"])).output, /--key base_url:VALUE/);
  t.is((await command(["check", "out/source.json"])).exit, 0);
  t.like(await command(["out/source.json", "--key", `base_url:${api.url}`]), { exit: 0, sent: ["GET /a"] });
  t.like(await run(["out/source.json"]), { exit: 0, sent: ["GET /a"] });
});

test("an expected credential is named by its key or header, and not by a position in a list", async (t) => {
  const test = [
    'pm.response.to.have.header("X-Api-Key", "s3cr3t-1");',
    'pm.expect(pm.response.json().token[0]).to.eql("s3cr3t-2");',
  ].join("\n");
  const { command } = await project(t, { source: inPostman({ test }) });
  const { output } = await command(["convert", "source"]);
  t.regex(output, /--secret x_api_key:VALUE --secret token:VALUE/);
  t.notRegex(output, /s3cr3t/);
});
