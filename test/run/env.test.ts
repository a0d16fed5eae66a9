import { statSync } from "node:fs";
import test from "ava";
import fc from "fast-check";
import { run } from "../../src/index.js";
import { folderWith, get, play, post, project, set } from "../support/command.js";
import { reply, serve } from "../support/server.js";

test("any value survives response → variable → env file → next request", async (t) => {
  let given = "";
  const api = await serve(t, { "/give": (request, response) => reply(200, `{"v": ${given}}`)(request, response) });
  const { path } = folderWith(t, {
    "1.json": [get("/give", { fields: ["v"] })],
    "2.json": [post("/take", { body: ["%(v)j"] })],
  });
  const tricky = fc.constantFrom(
    '"%(v)s ${1+1} $${"',
    '{"__proto__":{"$file":"x"}}',
    '"\\ud800\\u0000"',
    "-0.000000000000000000000012345678901234567891",
  );
  const longInteger = fc.bigInt({ min: -(10n ** 40n), max: 10n ** 40n }).map(String);
  const value = fc.oneof(
    tricky,
    longInteger,
    fc.jsonValue({ stringUnit: "binary" }).map((json) => JSON.stringify(json)),
  );
  const survives = fc.asyncProperty(value, async (text) => {
    given = text;
    await run({ files: [path("1.json")], baseUrl: api.url, envSave: path("state.json") });
    await run({ files: [path("2.json")], baseUrl: api.url, envLoad: [path("state.json")] });
    return api.requests.at(-1).body === `[${text}]`;
  });
  await t.notThrowsAsync(fc.assert(survives, { seed: 2026, numRuns: 80 }));
});

test("from weakest to strongest: config, files in their order, --env, --key", async (t) => {
  const files = {
    "restest.config.json": { vars: { a: 0, b: 0, c: 0, d: 0, e: 0 } },
    "1.env": "b=1\nc=1\nd=1\ne=1",
    "2.yaml": "c: 2\nd: 2\ne: 2",
  };
  const flags = ["--key", "e:4", "--env", "--env-cf", "1.env", "--env-load", "2.yaml"];
  const { sent, saved } = await play(t, get("/%(a)s%(b)s%(c)s%(d)s%(e)s"), { files, flags, env: { d: "3", e: "3" } });
  t.deepEqual([sent, saved], [["GET /01234"], { a: 0, b: "1", c: 2, d: 2, e: "4" }]);
});

test("an exact name wins over a lower-case alias, which is never saved", async (t) => {
  const { sent, saved } = await play(t, get("/%(a)s/%(b)s"), {
    files: { "v.json": { A: "upper", a: "exact", B: "alias" } },
    flags: ["--env", "v.json"],
  });
  t.deepEqual([sent, saved], [["GET /exact/alias"], { A: "upper", a: "exact", B: "alias" }]);
});

test("a --secret value is never saved, not even inside another", async (t) => {
  const { saved, output, path } = await play(t, [set("header", "Key %(pin)s"), set("kept", 1)], {
    flags: ["--secret", "pin:4711"],
  });
  t.deepEqual(saved, { kept: 1 });
  t.regex(output, /Not saved.*header/);
  t.is(statSync(path("saved.json")).mode & 0o777, 0o600);
});

for (const [name, content] of Object.entries({
  "NAME=value lines": "A=1\n",
  "a list": "[1]",
  "a workflow": '{"actions": []}',
  "one action": '{"action": "get", "url": "/a", "status": 404}',
})) {
  test(`--env-save does not overwrite ${name}`, async (t) => {
    const { exit, sent, read } = await (await project(t, { "a.json": [get("/a")], state: content })).run([
      "a.json",
      "--env-save",
      "state",
    ]);
    t.deepEqual([exit, sent, read("state")], [2, [], content]);
  });
}

test("Ctrl-C runs the cleanup, and writes the env file and the reports", async (t) => {
  let child: { kill(signal: string): void };
  const workflow = { actions: [set("made", 1), get("/hang"), get("/never")], cleanup: [get("/tidy")] };
  const { exit, sent, saved, json } = await play(t, workflow, {
    routes: { "/hang": () => child.kill("SIGINT") },
    flags: ["--json", "r.json"],
    onStart: (started) => {
      child = started;
    },
  });
  t.deepEqual([exit, sent, saved], [130, ["GET /hang", "GET /tidy"], { made: 1 }]);
  t.deepEqual(
    json("r.json").files[0].steps.map(({ status }) => status),
    ["passed", "error", "skipped", "passed"],
  );
});

test("a second Ctrl-C ends a cleanup that hangs, and still saves", async (t) => {
  let child: { kill(signal: string): void };
  const { exit, saved } = await play(
    t,
    { actions: [set("made", 1), get("/hang")], cleanup: [get("/tidy")] },
    {
      routes: { "/hang": () => child.kill("SIGINT"), "/tidy": () => setTimeout(() => child.kill("SIGINT"), 400) },
      flags: ["--timeout", "10m"],
      onStart: (started) => {
        child = started;
      },
    },
  );
  t.deepEqual([exit, saved], [130, { made: 1 }]);
});

test("a closed pipe changes neither the run nor its verdict", async (t) => {
  const { exit, sent, saved } = await play(t, [get("/a", { repeat: 200 }), set("done", true)], {
    onStart: (child) => child.stdout.destroy(),
  });
  t.deepEqual([exit, sent.length, saved], [0, 200, { done: true }]);
});

test("--env-save takes back a file that it wrote, whatever its variables are called", async (t) => {
  const { run } = await project(t, { "a.json": [set("url", "/a"), set("method", "get"), set("actions", [])] });
  const save = async () => (await run(["a.json", "--env-save", "state.json"])).exit;
  t.deepEqual([await save(), await save()], [0, 0]);
});
