// curl is the judge of AWS signatures and of Digest answers.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import test from "ava";
import { parseChallenges } from "../../src/http/auth/challenges.js";
import { answerChallenge } from "../../src/http/auth/digest.js";
import { environmentFor, get, play, post, project } from "../support/command.js";
import { inTurn, reply, serve } from "../support/server.js";
import { findProgram, needing } from "../support/tools.js";

const withCurl = needing(findProgram("curl"), "curl");
const call = (program, words, cwd = ".") => promisify(execFile)(program, words, { cwd, env: environmentFor(cwd) });
const aws = { access_key: "AKIDSHOP", secret_key: "aws/hush+9f8e7d", region: "eu-north-1", service: "execute-api" };
const digest = ["ada", "circle: of lïfe"];
const paramsOf = (header) => parseChallenges(header)[0].params;

withCurl("an AWS signature is the one that curl makes", async (t) => {
  const { api, run, write } = await project(t, {});
  const signing = ["--aws-sigv4", "aws:amz:eu-north-1:execute-api", "--user", `AKIDSHOP:${aws.secret_key}`];
  // Older releases of curl neither sort the query nor escape the path.
  const url = `${api.url}/v1/orders?a=x%2Fy&z=a%20b`;
  await call("curl", [...signing, url]);
  await call("curl", [...signing, url, "-H", "Content-Type: application/json", "--data-raw", '{"n":"Größe"}']);
  const [first, second] = api.requests.map(({ headers }) => headers);
  const at = (headers) => ({ query: { z: "a b", a: "x/y" }, headers: { "X-Amz-Date": headers["x-amz-date"] } });
  const actions = [get("/v1/orders", at(first)), post("/v1/orders", { ...at(second), body: { n: "Größe" } })];
  write("a.json", { system: { auth: { aws } }, actions });
  const { requests } = await run(["a.json"]);
  t.deepEqual(
    requests.map(({ headers }) => headers.authorization),
    [first.authorization, second.authorization],
  );
});

withCurl("AWS: each redirect is signed anew, another origin gets nothing, and --curl repeats an upload", async (t) => {
  const other = await serve(t);
  const routes = { "/a": reply(307, {}, { location: "/b" }), "/b": reply(303, {}, { location: other.url }) };
  const step = post("/a", {
    files: { f: "a.json" },
    auth: { aws: { ...aws, service: "s3", session_token: "visit-42" } },
  });
  const { run, api, folder } = await project(t, { "a.json": [step] }, routes);
  const { json, requests } = await run(["a.json", "--show-secrets", "--json", "r.json", "--postman", "p.json"]);
  t.not(requests[0].headers.authorization, requests[1].headers.authorization);
  t.is(requests[1].headers["x-amz-security-token"], "visit-42");
  await call("sh", ["-c", json("r.json").files[0].steps[0].request.curl], folder);
  const signed = ({ url, body, headers }) => [url, body, headers.authorization, headers["content-type"]];
  t.deepEqual(api.requests.slice(2).map(signed), requests.map(signed));
  t.is(other.requests.length, 2);
  for (const { headers } of other.requests) t.notRegex(Object.keys(headers).join(), /amz|authorization/);
  t.deepEqual(
    json("p.json").item.map(({ request }) => request.auth?.type),
    ["awsv4", "awsv4", undefined],
  );
});

const challenging =
  (challenge, then = reply(200)) =>
  (request, response) =>
    (request.headers.authorization ? then : reply(401, {}, { "www-authenticate": challenge }))(request, response);

for (const more of [
  "",
  ', qop="auth,auth-int", opaque="o,p"',
  ", qop=auth, algorithm=MD5-sess",
  ', qop="auth", algorithm=SHA-256, userhash=true',
  ', qop="auth-int", algorithm=SHA-256',
]) {
  withCurl(`a Digest answer is the one that curl gives${more}`, async (t) => {
    const challenge = `Digest realm="a \\"shop\\"", nonce="bm9u/+1=="${more}`;
    const files = { "a.json": [get("/d?x=1,2", { auth: { digest } })] };
    const { run, api } = await project(t, files, { "/d": challenging(challenge) });
    const { json } = await run(["a.json", "--show-secrets", "--json", "r.json"]);
    await call("sh", ["-c", json("r.json").files[0].steps[0].request.curl]);
    const answers = api.requests.flatMap(({ headers }) => headers.authorization ?? []).map(paramsOf);
    t.is(answers.length, 2);
    // Each client draws its own nonce, so both are held against one function.
    for (const given of answers) {
      const [login, hop] = [
        { name: digest[0], password: digest[1] },
        { method: "GET", url: new URL("/d?x=1,2", api.url) },
      ];
      t.deepEqual(paramsOf(answerChallenge(paramsOf(challenge), login, hop, given.get("cnonce")).header), given);
    }
  });
}

const CHALLENGE = 'Basic realm="x", Digest realm="r", nonce="n", qop="auth"';

test("Digest: a redirect is answered again with its body, and another origin never", async (t) => {
  const other = await serve(t, { "/": challenging(CHALLENGE) });
  const routes = {
    "/a": challenging(CHALLENGE, reply(307, {}, { location: "/b" })),
    "/b": challenging(CHALLENGE, reply(307, {}, { location: other.url })),
  };
  const { exit, requests } = await play(t, [post("/a", { body: { n: 1 }, auth: { digest }, status: 401 })], { routes });
  t.is(exit, 0);
  t.deepEqual(
    [...requests, ...other.requests].map(
      ({ headers, body }) => `${/uri="(.*?)"/.exec(headers.authorization)?.[1]} ${body}`,
    ),
    [undefined, "/a", undefined, "/b", undefined].map((uri) => `${uri} {"n":1}`),
  );
});

test("Digest: only a stale nonce is answered twice, and an unknown algorithm is named", async (t) => {
  const asking = (more) => reply(401, {}, { "www-authenticate": CHALLENGE + more });
  const outcome = async (route) => {
    const { exit, sent, output } = await play(t, [get("/d", { auth: { digest } })], { routes: { "/d": route } });
    return [exit, sent.length, output.includes("algorithm CRC")];
  };
  t.deepEqual(await outcome(asking("")), [1, 2, false]);
  t.deepEqual(await outcome(asking(", stale=true")), [1, 3, false]);
  t.deepEqual(await outcome(inTurn(asking(""), asking(", stale=TRUE"), {})), [0, 3, false]);
  t.deepEqual(await outcome(asking(", algorithm=CRC")), [3, 1, true]);
});

test("Digest: a stream is read after the challenge, and a 401 with no challenge is explained", async (t) => {
  const events = (_request, response) =>
    response.writeHead(200, { "content-type": "text/event-stream" }).write("data: 1\n\ndata: 2\n\n");
  const routes = { "/s": challenging(CHALLENGE, events), "/b": challenging('Basic realm="x"') };
  const actions = [get("/s", { stream: { count: 2 }, fields: [["rt:events[*].data", "seen"]] }), get("/b")];
  const { saved, output } = await play(t, { system: { auth: { digest } }, actions }, { routes });
  t.deepEqual(saved.seen, [1, 2]);
  t.regex(output, /no Digest challenge/);
});
