// Exit 0 means that everything asked for ran and held, and every report says the same.
import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
import { basename } from "node:path";
import fc from "fast-check";
import { run } from "../../dist/index.js";
import { joinReports } from "../../src/report/merge/join.js";
import { parseReport } from "../../src/report/merge/read.js";
import { SourceFile } from "../../src/source/place.js";
import { plain, v3 } from "../support/api-documents.js";
import { folderWith } from "../support/command.js";
import { serve } from "../support/server.js";
import { modelOf } from "./verdict-model.js";
import { documentOf, WORLD } from "./verdict-world.js";

const USERS_REASONS =
  /^(?:skip is true|the list is empty|the condition does not hold|nothing failed|.* is disabled|it requires .*, which did not run)$/;

const only200 = { responses: { 200: plain } };
const ONLY_200 = v3({ "/{id}": { get: only200, post: only200 } });

/** Answers as each URL's `answers` say, in turn; 0 drops the connection. */
function scripted(given) {
  const answer = ({ method, path, query, headers, socket }, response) => {
    const isRefused = query.scheme && (headers.authorization ?? "Bearer t-1") === "Bearer t-1";
    if (isRefused) return response.writeHead(401, { "www-authenticate": 'Digest realm="r", nonce="n"' }).end();
    const [id, answers] = [path.slice(1), query.answers.split(",").map(Number)];
    const earlier = given.get(id) ?? [];
    const status = answers[earlier.length] ?? answers.at(-1);
    given.set(id, [...earlier, status]);
    if (status === 0) socket.end("not HTTP");
    else if (query.events) response.end("data: 1\n\n".repeat(status === 200 ? query.events : query.events - 1));
    else if (method === "POST" && status === 500) response.end('{"errors": [{"message": "No"}]}');
    else response.writeHead(status).end(method === "POST" ? '{"data": {}}' : "");
  };
  let issued = 0;
  const token = (_request, response) => response.end(`{"access_token": "t-${++issued}"}`);
  return { ...Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`/s${index}`, answer])), "/token": token };
}

function checkReports(result, paths) {
  const { exitCode, summary, problems } = result;
  const steps = result.files.flatMap((file) => file.steps);
  const count = (status) => steps.filter((step) => step.status === status).length;
  const counted = {
    passed: count("passed"),
    failed: count("failed"),
    errors: count("error"),
    skipped: count("skipped"),
  };
  assert.deepEqual(summary, counted, "the summary counts the steps");
  if (exitCode === 2) return assert.deepEqual([steps.length, problems.length > 0], [0, true]);
  assert.equal(exitCode, summary.failed ? 1 : summary.errors || problems.length ? 3 : 0, "the exit code");

  const [json, junit, html] = [paths.json, paths.junit, paths.html].map((path) => readFileSync(path, "utf8"));
  const gist = ({ exitCode, summary, problems, files }) => JSON.stringify({ exitCode, summary, problems, files });
  assert.equal(gist(JSON.parse(json)), gist(result), "the JSON report");
  assert.equal(gist(JSON.parse(/id="results">(.*?)<\/script>/s.exec(html)[1])), gist(result), "the HTML report");
  const elements = (name) => junit.split(new RegExp(`<${name}\\b`)).length - 1;
  const total = (name) => Number(new RegExp(`<testsuites [^>]*\\b${name}="(\\d+)"`).exec(junit)[1]);
  assert.deepEqual([total("failures"), total("errors")], [elements("failure"), elements("error")], "JUnit's totals");
  assert.equal(elements("failure"), summary.failed, "JUnit's failures");
  assert.ok(elements("error") >= summary.errors, "JUnit's errors");
  assert.equal(elements("failure") + elements("error") === 0, exitCode === 0, "JUnit is green just for exit 0");
}

function checkVerdict({ exitCode, summary, files }, given, model, isShard) {
  const steps = files.flatMap((file) => file.steps);
  const todos = steps.filter(({ action, status }) => action === "todo" && status !== "skipped");
  for (const { status } of todos) assert.equal(status, "error", "a todo was reached");
  if (todos.length === 0 && [...given.values()].flat().every((status) => status === 200)) {
    assert.equal(summary.failed + summary.errors, 0, "a step failed although every answer was good");
    if (summary.passed > 0) assert.equal(exitCode, 0, "a sound run did not pass");
  }
  if (exitCode === 2) assert.deepEqual([given.size, model.owed.size], [0, 0], "a run with work was refused");
  if (!model.anyFileRuns && model.isExact) assert.equal(exitCode, 2, "the selection shows that nothing runs");
  for (const { path } of files)
    assert.ok(!model.neverAlone.includes(basename(path, ".json")), `${path} is included, and also ran by itself`);
  if (exitCode !== 0) return;

  assert.ok(summary.passed > 0 || isShard, "exit 0, and nothing passed");
  for (const [id, answers] of given) {
    if (model.afterFailure.has(id) || !(model.isExact || model.owed.has(id))) continue;
    assert.ok(model.owed.has(id), `${id} was sent, and nothing asked for it`);
    assert.equal(answers.at(-1), 200, `exit 0, and the last answer to ${id} was bad`);
  }
  for (const { status, reason, title } of steps)
    if (status === "skipped") assert.match(reason, USERS_REASONS, `exit 0, and ${title} was left out: ${reason}`);
}

function checkMerge(results) {
  const parts = results.map((one) => ({ path: "r", report: parseReport(new SourceFile("r", JSON.stringify(one))) }));
  const { exitCode, files } = joinReports(parts, {});
  const asJson = (value) => JSON.parse(JSON.stringify(value));
  assert.deepEqual(asJson(files), asJson(results.flatMap((one) => one.files)), "the merged steps");
  if (results.length === 1) assert.equal(exitCode, results[0].exitCode, "a merge of one report");
  if (results.every(({ ok }) => ok)) assert.equal(exitCode, 0, "a merge of passes");
  if (results.some(({ summary }) => summary.failed + summary.errors > 0))
    assert.notEqual(exitCode, 0, "a lost failure");
}

async function checkWorld(world, lifetime) {
  const { shards, isHeld, ...flags } = world.flags;
  const model = modelOf(world);
  const documents = world.files.map((file) => [
    `t/${file.name}.json`,
    { ...documentOf(file), ...(isHeld && { system: { status: [200, 500] } }) },
  ]);
  const { path } = folderWith(lifetime, { ...Object.fromEntries(documents), "api.json": ONLY_200 });
  const openapi = isHeld ? [path("api.json")] : [];
  const given = new Map();
  const { url } = await serve(lifetime, scripted(given));
  const paths = { json: path("r.json"), junit: path("r.xml"), html: path("r.html") };

  const results = [];
  for (let index = 1; index <= (shards ?? 1); index++) {
    given.clear();
    for (const report of Object.values(paths)) rmSync(report, { force: true });
    const shard = shards && { index, of: shards };
    const result = await run({
      ...flags,
      ...paths,
      shard,
      openapi,
      files: [path("t")],
      baseUrl: url,
      keys: { one: 1 },
    });
    checkReports(result, paths);
    checkVerdict(result, given, model, shard !== undefined);
    results.push(result);
  }
  if (!results.some(({ exitCode }) => exitCode === 2)) checkMerge(results);
  if (!results.every(({ ok }) => ok)) return;
  const steps = results.flatMap(({ files }) => files.flatMap((file) => file.steps));
  const passed = new Set(steps.filter(({ status }) => status === "passed").map(({ title }) => title));
  assert.ok(passed.size > 0, "every shard is exit 0, and nothing passed");
  for (const id of model.owed) assert.ok(passed.has(id), `exit 0, and ${id} did not pass`);
}

export const VERDICT_PROPERTY = fc.asyncProperty(WORLD, async (world) => {
  const teardowns = [];
  try {
    await checkWorld(world, { teardown: (end) => teardowns.push(end) });
  } finally {
    for (const end of teardowns) end();
  }
});
