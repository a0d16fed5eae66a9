import test from "ava";
import { RetryAfter } from "../../src/run/retry-after.js";
import { get, play } from "../support/command.js";
import { reply } from "../support/server.js";

const DATE = "Sun, 06 Nov 1994 08:49:37 GMT";

for (const [status, value, seconds] of [
  [429, "120", 120],
  [503, "Sun, 06 Nov 1994 08:50:07 GMT", 30],
  [503, "Sunday, 06-Nov-94 08:50:07 GMT", 30],
  [503, "Sun Nov  6 08:50:07 1994", 30],
  [503, "Sun, 06 Nov 1994 08:00:00 GMT", 0],
  [429, "soon", 0],
  [429, "-5", 0],
  [500, "120", 0],
]) {
  test(`a ${status} with Retry-After: ${value}`, (t) => {
    const headers = Object.entries({ date: DATE, "retry-after": value });
    const retryAfter = new RetryAfter();
    retryAfter.note({ status: "failed", exchanges: [{ response: { status, headers }, startedAt: Date.now(), ms: 0 }] });
    t.is(Math.round(retryAfter.msLeft / 10_000) * 10, seconds);
  });
}

/** A route that refuses every request until the time that it named has passed. */
function limited() {
  let opens: number;
  return (request, response) => {
    opens ??= Date.now() + 990;
    reply(Date.now() < opens ? 429 : 200, {}, { "retry-after": "1" })(request, response);
  };
}

for (const [name, workflow] of [
  ["request", [get("/a", { retries: 1 })]],
  ["section", [{ retry_for: "1m", actions: [get("/a")] }]],
  ["file", { retries: 1, actions: [get("/a", { status: "any" }), { tests: [{ field: "rt:status", value: 200 }] }] }],
]) {
  test(`the retry of a ${name} waits for Retry-After`, async (t) => {
    const { exit, requests } = await play(t, workflow, { routes: { "/a": limited() } });
    t.deepEqual([exit, requests.length], [0, 2]);
  });
}

test("a Retry-After that does not fit is ignored", async (t) => {
  const routes = { "/a": reply(503, {}, { "retry-after": "3600" }) };
  for (const retry of [{ retries: 1 }, { retries: 1, retry_for: "30m" }])
    t.is((await play(t, [get("/a", retry)], { routes })).requests.length, 2);
});

test("retry_for with no interval backs off", async (t) => {
  const { exit, requests } = await play(t, [get("/a", { retry_for: "2s" })], { routes: { "/a": reply(500) } });
  t.is(exit, 1);
  t.true(requests.length < 70, `${requests.length} requests`);
});
