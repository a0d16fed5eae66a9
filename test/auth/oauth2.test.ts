import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { createRemoteJWKSet, jwtVerify } from "jose";
import { OAuth2Server } from "oauth2-mock-server";
import { get, play, post, project, ROOT } from "../support/command.js";
import { inTurn, reply, serve } from "../support/server.js";

const CLIENT = { token_url: "/token", client_id: "shop app", client_secret: "hush:4711+x" };
const withOAuth = (actions, more = {}) => ({ system: { auth: { oauth2: { ...CLIENT, ...more } } }, actions });
const formOf = ({ body }) => Object.fromEntries(new URLSearchParams(body));
const trace = ({ requests }) =>
  requests.map((one) => (one.path === "/token" ? formOf(one).grant_type : `${one.path} ${one.headers.authorization}`));

function issuing(more = {}) {
  let count = 0;
  return (request, response) => reply(200, { access_token: `t-${++count}`, ...more })(request, response);
}

/** A server that we did not write, and a route that takes only its tokens. */
async function provider(t) {
  const server = new OAuth2Server();
  await server.issuer.keys.generate("ES256");
  await server.start(0, "127.0.0.1");
  t.teardown(() => server.stop());
  const url = `http://127.0.0.1:${server.address().port}`;
  const keys = createRemoteJWKSet(new URL(`${url}/jwks`));
  const [grants, claims] = [[], []];
  server.service.on("beforeResponse", (_response, { body }) => grants.push(body.grant_type));
  const guarded = async (request, response) => {
    const verified = await jwtVerify(request.headers.authorization?.slice(7) ?? "", keys).catch(() => undefined);
    if (verified) claims.push(verified.payload);
    reply(verified ? 200 : 401)(request, response);
  };
  return { server, url, guarded, grants, claims };
}

test("the recipe runs against a real provider", async (t) => {
  const { url, guarded, claims } = await provider(t);
  const recipe = /```yaml oauth\.yaml\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/recipes.md"), "utf8"))[1];
  const { run } = await project(t, { "a.yaml": recipe }, { "/orders": guarded });
  const { exit, output } = await run(["a.yaml", "--key", `issuer:${url}`], { env: { CLIENT_SECRET: "hush-4711" } });
  t.is(exit, 0, output);
  t.like(claims, [{ scope: "orders:read" }]);
});

test("a real provider's token is refreshed when its life is over", async (t) => {
  const { server, url, guarded, grants, claims } = await provider(t);
  server.service.once("beforeResponse", ({ body }) => Object.assign(body, { expires_in: 0 }));
  const keys = { token_url: `${url}/token`, username: "ada", password: "p&ss wörd" };
  const { exit } = await play(t, withOAuth([get("/a", { repeat: 3 })], keys), { routes: { "/a": guarded } });
  t.is(exit, 0);
  t.deepEqual(grants, ["password", "refresh_token"]);
  t.is(claims[0].sub, "ada");
});

test("a refresh token is kept until it is refused, and then the grant is used", async (t) => {
  const token = (name, more = {}) => ({ access_token: name, expires_in: "0", ...more });
  const answers = [
    token("a", { refresh_token: "again" }),
    token("b"),
    reply(400, { error: "invalid_grant" }),
    token("c"),
  ];
  const run = await play(t, withOAuth([get("/a", { repeat: 3 })]), { routes: { "/token": inTurn(...answers) } });
  t.deepEqual(trace(run), [
    ...["client_credentials", "/a Bearer a", "refresh_token", "/a Bearer b"],
    ...["refresh_token", "client_credentials", "/a Bearer c"],
  ]);
  t.is(run.requests[0].headers.authorization, `Basic ${btoa("shop+app:hush%3A4711%2Bx")}`);
});

test("jobs share a token and its renewal, and reports hold only the last request", async (t) => {
  const files = Object.fromEntries([1, 2, 3].map((n) => [`t/${n}.json`, withOAuth([post("/a")])]));
  const stale = (request, response) =>
    reply(request.headers.authorization === "Bearer t-1" ? 401 : 200)(request, response);
  const { run } = await project(t, files, { "/token": issuing(), "/a": stale });
  const { exit, sent, json } = await run(["t", "--jobs", "3", "--json", "r.json"]);
  t.is(exit, 0);
  t.is(sent.filter((line) => line === "POST /token").length, 2);
  for (const { steps } of json("r.json").files) t.like(steps, [{ response: { status: 200 }, compared: undefined }]);
});

test("a 401 is not renewed if it is accepted, foreign, or comes after the request had its effect", async (t) => {
  const other = await serve(t, { "/no": reply(401) });
  const routes = {
    "/token": issuing(),
    "/no": reply(401),
    "/away": reply(307, {}, { location: `${other.url}/no` }),
    "/done": reply(303, {}, { location: "/no" }),
  };
  const actions = [
    get("/no", { status: "4xx", compare: { url: "/no" } }),
    get("/no", { ignore_error: true }),
    get("/away"),
    post("/done"),
  ];
  const { sent, exit } = await play(t, withOAuth(actions), { routes, flags: ["--dont-stop-on-error"] });
  t.is(exit, 1);
  t.deepEqual(sent, ["POST /token", "GET /no", "GET /no", "GET /no", "GET /away", "POST /done", "GET /no"]);
  t.is(other.requests[0].headers.authorization, undefined);
});

test("nothing is fetched in a dry run, or for a step that sends other credentials", async (t) => {
  const dry = await play(t, withOAuth([get("/a")]), { flags: ["--dry", "--curl"] });
  t.deepEqual([dry.exit, dry.sent], [0, []]);
  const actions = [get("/a", { auth: false }), get("/b", { headers: { authorization: "Mine" } })];
  t.deepEqual(trace(await play(t, withOAuth(actions))), ["/a undefined", "/b Mine"]);
});

for (const [name, route, says] of [
  ["a refusal", reply(401, { error: "invalid_client", error_description: "Retired" }), /invalid_client: Retired/],
  ["a refusal with 200", { error: "bad_code" }, /200 OK: bad_code/],
  ["a refusal in other words", reply(400, { detail: "Wrong password" }), /400 Bad Request: .*Wrong password/],
  ["a page", reply(200, "<html>"), /no access_token/],
  ["a redirect", reply(307, {}, { location: "/b" }), /redirects to \/b/],
  ["another type", { access_token: "abc", token_type: "mac" }, /type "mac"/],
  ["a line break", { access_token: "a\nb" }, /cannot be sent/],
  ["silence", () => {}, /No token came from .*Timed out/],
]) {
  test(`${name} from the token endpoint is an error, whatever status the step takes`, async (t) => {
    const step = get("/a", { status: "any", ...(name === "silence" && { timeout: 1500 }) });
    const { exit, sent, output } = await play(t, withOAuth([step]), { routes: { "/token": route } });
    t.deepEqual([exit, sent], [3, ["POST /token"]]);
    t.regex(output, says);
  });
}

test("a retry asks again after a refusal", async (t) => {
  const routes = { "/token": inTurn(reply(503), issuing()) };
  t.is((await play(t, withOAuth([get("/a", { retries: 1, interval: 1 })]), { routes })).exit, 0);
});

test("an interrupt ends the wait for a token, and the cleanup gets its own", async (t) => {
  const children = [];
  const routes = { "/token": inTurn(() => children[0].kill("SIGINT"), issuing()) };
  const onStart = (child) => children.push(child);
  const run = await play(t, { ...withOAuth([get("/a")]), cleanup: [get("/b")] }, { routes, onStart });
  t.is(run.exit, 130);
  t.deepEqual(trace(run), ["client_credentials", "client_credentials", "/b Bearer t-1"]);
});

test("the token request goes through the run's proxy", async (t) => {
  const proxy = await serve(t, { "/token": issuing() });
  const { exit, sent } = await play(t, withOAuth([get("/a")]), { flags: ["--proxy", proxy.url] });
  t.deepEqual([exit, sent, trace(proxy)], [0, [], ["client_credentials", "/a Bearer t-1"]]);
});

test("--verbose shows the token requests and a 401 that led to a renewal, masked", async (t) => {
  const token = reply(200, { access_token: "hush-access", refresh_token: "hush/refresh", id_token: "hush-identity" });
  for (const client_auth of ["basic", "body"]) {
    const file = withOAuth([get("/a")], { client_auth, username: "ada", password: "hush word&1" });
    const { run } = await project(t, { "a.json": file }, { "/token": token, "/a": inTurn(reply(401), reply(200)) });
    const { exit, output } = await run(["a.json", "--verbose"]);
    t.is(exit, 0, output);
    t.regex(output, /grant_type=password.*< 401.*grant_type=refresh_token.*> GET.*< 200/s);
    t.notRegex(output, /hush|Basic \w/);
  }
});
