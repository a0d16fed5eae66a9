// How --openapi meets the rest of a run.
import test from "ava";
import { run } from "../../dist/index.js";
import { answers, gives, integer, json, plain, v3, withId } from "../support/api-documents.js";
import { get, post, project, set } from "../support/command.js";
import { closedOrigin, inTurn, reply, serve } from "../support/server.js";

const [right, wrong] = [{ id: 1 }, { id: "one" }];
const SHOP = v3({ "/right": gives(withId), "/wrong": gives(withId), "/turn": gives(withId) });

async function held(t, actions, { document = SHOP, routes = {}, files = {}, flags = [] } = {}) {
  const all = { "api.json": document, "a.json": { actions }, ...files };
  const { run } = await project(t, all, { "/right": right, "/wrong": wrong, ...routes });
  const result = await run(["--openapi", "api.json", "--json", "r.json", "--dont-stop-on-error", "a.json", ...flags]);
  const { files: reports, coverage } = result.json("r.json");
  const steps = reports.flatMap((file) => file.steps);
  const calls = Object.fromEntries(coverage.details.flatMap(({ path, calls }) => (calls ? [[path, calls]] : [])));
  return { ...result, steps, calls, statuses: steps.map(({ status }) => status) };
}

test("a failure points at the rule, and names the step's own line too", async (t) => {
  const { exit, steps, output } = await held(t, [get("/wrong"), get("/rigth"), post("/right")]);
  t.is(exit, 1);
  t.is(steps[0].failures[0].path, "api.json");
  t.regex(output, /GET \/wrong +a\.json:\d+[\s\S]*api\.json:\d+/);
  t.regex(output, /GET \/rigth is not described in api\.json\.\s+The nearest is GET \/right \(api\.json:\d+:\d+\)/);
  t.regex(output, /That path has only GET \/right/);
});

test("should_fail and ignore_error speak of the step's own checks only", async (t) => {
  const failing = { should_fail: true, tests: [{ field: "id", value: 2 }] };
  const { statuses, steps } = await held(t, [
    get("/right", failing),
    get("/wrong", failing),
    get("/wrong", { should_fail: true }),
    get("/wrong", { ...failing, openapi: false }),
    get("/wrong", { ignore_error: true }),
  ]);
  t.deepEqual(statuses, ["passed", "failed", "failed", "passed", "failed"]);
  t.is(steps[2].failures.length, 2);
});

test("every attempt is a call, and the last one's verdict stands", async (t) => {
  const { exit, calls, steps } = await held(t, [get("/turn", { retries: 3 })], {
    routes: { "/turn": inTurn(wrong, wrong, right) },
  });
  t.deepEqual([exit, calls, steps[0].attempts], [0, { "/turn": 3 }, 3]);
});

test("both sides of a compare are held, and a failure says which", async (t) => {
  const { exit, calls, output } = await held(t, [get("/right", { compare: { url: "/wrong", ignore: ["id"] } })]);
  t.deepEqual([exit, calls], [1, { "/right": 1, "/wrong": 1 }]);
  t.regex(output, /\/wrong → 200: id /);
});

test("each hop of a redirect is held with its own method, headers and body", async (t) => {
  const moved = { ...json(withId), headers: { "X-Why": { required: true, schema: integer } } };
  const document = v3({ ...SHOP.paths, "/old": { post: { responses: { 303: moved } } } });
  const to = (location, body = right, more = { "x-why": "1" }) => reply(303, body, { location, ...more });
  const routes = { "/old": inTurn(to("/right"), to("/right", wrong, {}), to(await closedOrigin())) };
  const { statuses, steps, calls } = await held(t, [post("/old", { repeat: 3 })], { document, routes });
  t.deepEqual(statuses, ["passed", "failed", "error"]);
  t.is(steps[1].failures.length, 2);
  t.deepEqual(calls, { "/old": 3, "/right": 2 });
});

test("no response is no call, and half of one is a call that is not judged", async (t) => {
  const routes = {
    "/right": ({ socket }) => socket.end("not HTTP"),
    "/turn": ({ socket }) => socket.end("HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\n{"),
  };
  const { exit, calls } = await held(t, [get("/right"), get("/turn")], { routes });
  t.deepEqual([exit, calls], [3, { "/turn": 1 }]);
});

test("the 401 that auth answers by itself is no exchange", async (t) => {
  const refusal = reply(401, {}, { "www-authenticate": 'Digest realm="r", nonce="n"' });
  const routes = { "/turn": inTurn(refusal, right, refusal, right), "/token": { access_token: "t-31415926" } };
  const schemes = [
    { digest: ["ada", "open-sesame"] },
    { oauth2: { token_url: "/token", client_id: "c", client_secret: "s-27182818" } },
  ];
  const actions = schemes.map((auth) => get("/turn", { auth }));
  const { exit, calls } = await held(t, actions, { routes });
  t.deepEqual([exit, calls], [0, { "/turn": 2 }]);
});

test("a stream is held to its status and media type", async (t) => {
  const open = (type, start) => (_, response) => response.writeHead(200, { "content-type": type }).write(start);
  const events = open("text/event-stream", "data: 1\n\n");
  const document = v3({
    ...SHOP.paths,
    "/events": answers({ 200: { ...plain, content: { "text/event-stream": { schema: withId } } } }),
  });
  const routes = { "/events": events, "/right": events, "/turn": open("application/json", '{"id": 1}\n{"id": 2}\n') };
  const actions = ["/events", "/right", "/turn"].map((url) => get(url, { stream: { count: url === "/turn" ? 2 : 1 } }));
  t.deepEqual((await held(t, actions, { document, routes })).statuses, ["passed", "failed", "passed"]);
});

test("a GraphQL request is a POST with a JSON body", async (t) => {
  const requestBody = json({ required: ["operationName"] });
  const document = v3({ "/right": { post: { requestBody, responses: { 200: json(withId) } } } });
  const { exit, steps } = await held(t, [get("/right", { graphql: { query: "{ id }" } })], { document });
  t.is(exit, 0);
  t.regex(steps[0].warnings[0].message, /breaks the document: .*operationName/);
});

test("an exempt section exempts what it calls, but not what it only defines", async (t) => {
  const batch = { action: "batch_exec", name: "b" };
  const exempt = [
    { action: "batch_set", name: "b", actions: [get("/wrong")] },
    batch,
    { action: "include", filename: "b.json", exec: true },
    get("/right", { openapi: true }),
  ];
  const { statuses, calls } = await held(t, [{ openapi: false, actions: exempt }, batch], {
    files: { "b.json": { actions: [get("/wrong")] } },
  });
  t.deepEqual(statuses, ["passed", "passed", "passed", "failed"]);
  t.deepEqual(calls, { "/right": 1, "/wrong": 1 });
});

test("a path that refers to nothing is an error only of the step that goes there", async (t) => {
  const document = v3({ ...SHOP.paths, "/gone": { $ref: "gone.json" } });
  const { statuses, output } = await held(t, [get("/right"), get("/gone")], { document });
  t.deepEqual(statuses, ["passed", "error"]);
  t.regex(output, /api\.json:\d+/);
});

test("a run in which nothing was held says so", async (t) => {
  const other = await serve(t);
  const { exit, output } = await held(t, [get(`${other.url}/wrong`)]);
  t.is(exit, 0);
  t.regex(output, /No request was held to the OpenAPI document/);
});

test("files of other tools are held, and --jobs adds their calls up", async (t) => {
  const { run, json: read } = await project(
    t,
    {
      "api.json": SHOP,
      "t/a.jkt": "request:\n  url: API/wrong\nresponse:\n  status: 200\n",
      "t/b.yaml":
        "suite: B\ntests:\n  - test: b\n    request:\n      method: GET\n      url: API/wrong\n    expect:\n      status: 200\n",
      "t/c.json": { actions: [get("/right")] },
    },
    { "/right": right, "/wrong": wrong },
  );
  t.is((await run(["t"])).exit, 0);
  await run(["t", "--openapi", "api.json", "--openapi", "./api.json", "--jobs", "3", "--json", "r.json"]);
  const { summary, coverage } = read("r.json");
  t.deepEqual([summary.failed, coverage.details.map(({ calls }) => calls)], [2, [1, 2, 0]]);
});

test("a document and its parts are data, and are never overwritten", async (t) => {
  const files = { "api.json": v3({ "/right": gives({ $ref: "id.json" }) }), "id.json": { ...withId, actions: [] } };
  const saving = { actions: [get("/right", { save_body: "id.json" })] };
  const { run, json: read } = await project(
    t,
    { ...files, "a.json": [get("/right")], "_b.json": saving, "a.yaml": "actions: [{url: /right}]" },
    { "/right": right },
  );
  const whole = await run(["--openapi", "api.json", "."]);
  t.is(whole.exit, 0, whole.output);
  t.notRegex(whole.output, /(?:api|id)\.json/);
  for (const words of [["a.yaml", "--json", "api.json"], ["a.yaml", "--env-save", "id.json"], ["_b.json"]])
    t.like(await run(["--openapi", "api.json", ...words]), { exit: 2, sent: [] });
  t.deepEqual([read("api.json"), read("id.json")], Object.values(files));
});

test("--dry and check read a file, and fetch no URL", async (t) => {
  const { run, command, api } = await project(t, { "a.json": { actions: [get("/right")] } });
  for (const start of [(...words) => run(["--dry", ...words]), (...words) => command(["check", ...words])]) {
    t.like(await start("a.json", "--openapi", `${api.url}/api.json`), { exit: 0, sent: [] });
    t.like(await start("a.json", "--openapi", "gone.json"), { exit: 2, sent: [] });
  }
});

test("a document's credentials are masked, and stay with their origin", async (t) => {
  const document = v3({ "/right": gives({ $ref: "id.json" }), "/wrong": gives({ $ref: "id.json" }) });
  const mirror = await serve(t, { "/v2/api.json": document, "/v2/id.json": withId });
  const home = await serve(t, {
    "/api.json": document,
    "/id.json": withId,
    "/moved.json": reply(302, "", { location: `${mirror.url}/v2/api.json` }),
    "/page.json": reply(200, "\n<!DOCTYPE html>"),
    "/locked.json": reply(401),
  });
  const { run, read } = await project(t, { "a.json": { actions: [get("/wrong")] } }, { "/wrong": wrong });
  for (const [name, exit] of Object.entries({ api: 1, moved: 1, locked: 2, page: 2 })) {
    const url = `${home.url.replace("//", "//ada:pw-27182818@")}/${name}.json?token=tk-31415926`;
    const result = await run(["a.json", "--openapi", url, "--json", "r.json"]);
    t.is(result.exit, exit, result.output);
    t.is(result.output.includes("is a web page"), name === "page");
    t.notRegex(result.output + read("r.json"), /27182818|31415926/);
  }
  t.true(home.requests.every(({ headers }) => headers.authorization === `Basic ${btoa("ada:pw-27182818")}`));
  t.deepEqual(
    mirror.requests.map(({ path, headers }) => [path, headers.authorization]),
    [
      ["/v2/api.json", undefined],
      ["/v2/id.json", undefined],
    ],
  );
});

test("a part of a document is not followed to another origin", async (t) => {
  const other = await serve(t, { "/id.json": withId });
  const home = await serve(t, {
    "/api.json": v3({ "/right": gives({ $ref: "id.json" }) }),
    "/id.json": reply(302, "", { location: `${other.url}/id.json` }),
  });
  const { run } = await project(t, { "a.json": { actions: [get("/right")] } });
  const { exit, output } = await run(["a.json", "--openapi", `${home.url}/api.json`]);
  t.deepEqual([exit, other.requests], [3, []]);
  t.regex(output, /another origin/);
});

test("the library takes the option, and a config file a URL", async (t) => {
  const files = {
    "api.json": SHOP,
    "a.json": { actions: [get("/wrong")] },
    "c/team.json": '{"openapi": ["API/api.json"]}',
  };
  const { path, api, run: command } = await project(t, files, { "/wrong": wrong, "/api.json": SHOP });
  const { exitCode, coverage } = await run({ files: [path("a.json")], baseUrl: api.url, openapi: [path("api.json")] });
  t.deepEqual([exitCode, coverage.operations], [1, { covered: 1, total: 3 }]);
  t.is((await command(["a.json", "--config", "c/team.json"])).exit, 1);
});

test("a writeOnly value that leaks is masked, whatever its name", async (t) => {
  const document = v3({ "/right": gives({ properties: { pin: { writeOnly: true } } }) });
  const routes = { "/right": { pin: "pin-16180339" } };
  const flags = ["--verbose", "--log", "r.log"];
  const { exit, output, read } = await held(t, [get("/right")], { document, routes, flags });
  t.is(exit, 1);
  t.notRegex(output + read("r.json") + read("r.log"), /16180339/);
});

test("a run that fails only its gate has no seed to repeat", async (t) => {
  const random = set("n", { $generate: { type: "int" } });
  const flags = ["--min-coverage", "100"];
  const gated = await held(t, [random, get("/right")], { flags });
  t.is(gated.exit, 1);
  t.notRegex(gated.output, /--seed/);
  t.regex((await held(t, [random, get("/wrong")], { flags })).output, /--seed/);
});
