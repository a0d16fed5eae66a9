import test from "ava";
import { get, play, set } from "../support/command.js";
import { inTurn, reply } from "../support/server.js";
import { stepOn } from "../support/verdicts.js";

const ALL = "missing type value";
const is = (field, value) => ({ field, value });

/** For each audited step, the faults that it misses at each place. */
async function missedBy(t, workflow, routes, { flags = [], exit = 0 } = {}) {
  const result = await play(t, workflow, { routes, flags: ["--audit", "--json", "r.json", ...flags] });
  t.is(result.exit, exit, result.output);
  const { steps } = result.json("r.json").audit;
  return steps.map(({ missed }) => Object.fromEntries(missed.map(({ place, faults }) => [place, faults.join(" ")])));
}

test("the last item that has a place decides its faults", async (t) => {
  const routes = {
    "/a": [
      { n: 1, tags: ["x"], "a.b": {} },
      { n: null, tags: [] },
    ],
    "/b": reply(200, "12.50"),
  };
  t.deepEqual(await missedBy(t, [get("/a"), get("/b")], routes), [
    { $: "emptied", "[*].n": "missing", "[*].tags[*]": "type value" },
    { $: "type value" },
  ]);
});

test("a long number is spoiled by exactly one", async (t) => {
  const routes = { "/a": reply(200, '{"near":9007199254740993,"far":9007199254740993}') };
  const atMost = (field, value) => ({ field, mode: "LTE", value });
  const tests = [atMost("near", "9007199254740993"), atMost("far", "9007199254740994")];
  t.deepEqual(await missedBy(t, [get("/a", { tests })], routes), [{ far: "value" }]);
});

test("it sends nothing, and changes no variable or random value", async (t) => {
  const step = get("/a", {
    fields: ["id", { path: "id", save: "ids", append: true }],
    tests: [{ field: "id", mode: "!=", value: "%(UUID)s" }],
  });
  const [plain, audited] = await Promise.all(
    [[], ["--audit"]].map((flags) =>
      play(t, [step, set("next", "%(UUID)s")], { routes: { "/a": { id: 7 } }, flags: ["--seed", "1", ...flags] }),
    ),
  );
  t.like(audited.saved, { id: 7, ids: [7] });
  t.deepEqual([audited.saved, audited.sent], [plain.saved, ["GET /a"]]);
});

test("checks count up to the next request, and only if they passed", async (t) => {
  const actions = [
    get("/a", { fields: ["a", "c"] }),
    { action: "each", in: [1], as: "n", actions: [{ tests: [is("rt:vars.a", 1)] }] },
    { tests: [is("b", 2), is("b", 3)] },
    get("/b"),
    { tests: [is("rt:vars.c", 3)] },
  ];
  const routes = { "/a": { a: 1, b: 2, c: 3 } };
  const missed = await missedBy(t, actions, routes, { flags: ["--dont-stop-on-error"], exit: 1 });
  t.deepEqual(missed, [{ b: ALL, c: "type value" }, {}]);
});

test("an attempt that was tried again does not count", async (t) => {
  const routes = { "/job": inTurn({ state: "queued", eta: 5 }, { state: "done" }) };
  const polling = { retries: 1, actions: [get("/job"), { tests: [is("state", "done")] }] };
  t.deepEqual(await missedBy(t, [polling], routes), [{}]);
});

test("each step of a parallel section has its own response", async (t) => {
  const branch = (url, field) => ({ actions: [get(url), { tests: [is(field, 1)] }] });
  const section = { parallel: true, actions: [branch("/a", "x"), branch("/b", "y")] };
  const routes = { "/a": { x: 1, y: 1 }, "/b": { x: 1, y: 1 } };
  t.deepEqual(await missedBy(t, [section], routes), [{ y: ALL }, { x: ALL }]);
});

test("steps, sections and places can be left out, and should_fail is", async (t) => {
  const actions = [
    get("/a", { audit: false }),
    { audit: false, actions: [get("/a")] },
    get("/a", { should_fail: true, status: 201 }),
    get("/a", { status: "any", audit: { ignore: ["rt:status", "meta", "rows.at"] } }),
    get("/a", { status: "any", audit: { ignore: "$" } }),
  ];
  const routes = { "/a": { meta: { n: 1 }, rows: [{ at: 1 }], id: 1 } };
  t.deepEqual(await missedBy(t, actions, routes), [{ rows: "emptied", id: ALL }, { "rt:status": "status" }]);
});

test("a key that is a secret is masked in its place", async (t) => {
  const routes = { "/a": { sessions: { "tok-31415926": true } } };
  t.deepEqual(await missedBy(t, [set("token", "tok-31415926"), get("/a")], routes), [{ "sessions.***": ALL }]);
});

test("a faulty audit key is refused before the first request", async (t) => {
  for (const audit of ["no", { ignor: ["a"] }, { ignore: ["a["] }])
    t.like(await play(t, [get("/a"), get("/b", { audit })]), { exit: 2, sent: [] });
});

test("a JSONPath leaves out what it selects, and only $ the whole body", async (t) => {
  const body = { id: 1, user: { at: 2 } };
  const totals = [];
  for (const ignore of ["$.id", "$..at", "$.user", "$.nothing", "$"])
    totals.push((await stepOn(t, body, { audit: { ignore } }, { audit: true })).audit.total);
  t.deepEqual(totals, [4, 4, 4, 7, 1]);
});
