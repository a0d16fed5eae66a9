import test from "ava";
import { get, play, project, set } from "../support/command.js";
import { inTurn, reply, together } from "../support/server.js";

const routes = { "/bad": reply(500), "/last": reply(200, {}, { "x-per-page": "20", "x-prev-page": "1" }) };
const paths = ({ requests }) => requests.map(({ path }) => path.slice(1)).join(" ");
const cleanup = { on_success: [get("/won")], on_failure: [get("/lost")], always: [get("/always")] };
const branch = (field, mode, value?) => ({
  action: "if",
  field,
  mode,
  value,
  actions: [get("/then")],
  else: [get("/else")],
});

/** A workflow, its exit code, and the paths that it requests. */
const FLOWS = [
  ["a failure ends the run", [get("/bad"), get("/a")], 1, "bad"],
  ["stop_on_error false goes on", { system: { stop_on_error: false }, actions: [get("/bad"), get("/a")] }, 1, "bad a"],
  ["repeat counts from 1", [get("/%(counter)s", { repeat: 2 }), get("/a", { repeat: 0 })], 0, "1 2"],
  [
    "if reads a variable, a path into one, and the response",
    [set("u", { n: 2 }), branch("u.n", "GT", 1), branch("gone", "EXISTS"), branch("rt:status", "=", 200)],
    0,
    "then else then",
  ],
  ["if on an unset variable is an error", [branch("gone", "!=", 1)], 3, ""],
  ["if on a missing key is an error", [set("u", {}), branch("u.n", "=", 1)], 3, ""],
  ...[
    ["12,5", "GT", 0],
    [5, "STARTS_WITH", "5"],
    [true, "SIZE", 1],
    [5, "NOT_CONTAINS", 4],
  ].map(([actual, mode, value]) => [
    `if ${actual} ${mode} is an error`,
    [set("v", actual), branch("v", mode, value)],
    3,
    "",
  ]),
  ["one item of the wrong type is an error", [set("v", [1, {}]), branch("v[*]", "GT", 0)], 3, ""],
  ["each on what is no list is an error", [set("v", 1), { ...branch("v", "GT", 0), each: true }], 3, ""],
  ["a key of the status is an error", [get("/a"), branch("rt:status.code", "=", 200)], 3, "a"],
  ["null is false", [set("v", null), branch("v", "GT", 0), branch("v", "STARTS_WITH", "a")], 0, "else else"],
  ["a misspelt header is an error", [get("/a"), branch("rt:headers.contenttype", "CONTAINS", "json")], 3, "a"],
  ["a misspelt header is an error for EXISTS", [get("/a"), branch("rt:headers.Content-Tpye", "EXISTS")], 3, "a"],
  [
    "a missing header or cookie is false, also beside a header of its family",
    [
      get("/last"),
      branch("rt:headers.x-next-page", "GT", 0),
      branch("rt:cookies.sid", "=", 1),
      branch("rt:headers", "CONTAINS", "x-per-pages"),
    ],
    0,
    "last else else else",
  ],
  [
    "a skipped section keeps earlier captures",
    [set("id", 1), { skip: true, actions: [get("/a", { fields: ["id"] })] }, get("/%(id)s")],
    0,
    "1",
  ],
  [
    "each binds its name only inside",
    [set("x", "out"), { action: "each", in: [1, 2], as: "x", actions: [get("/%(x)s")] }, get("/%(x)s")],
    0,
    "1 2 out",
  ],
  [
    "while stops at its max",
    [
      set("n", 0),
      { action: "while", field: "n", mode: "LT", value: 9, max: 2, actions: [set("n", "${n + 1}"), get("/%(n)s")] },
    ],
    3,
    "1 2",
  ],
  [
    "a while that ends at its max passes",
    [set("n", 0), { action: "while", field: "n", mode: "LT", value: 2, max: 2, actions: [set("n", "${n + 1}")] }],
    0,
    "",
  ],
  [
    "with holds for one call",
    [
      { action: "batch_set", name: "B", actions: [get("/%(x)s")] },
      set("x", 1),
      { action: "batch_exec", name: "b", with: { x: 2 } },
      { action: "batch_exec", name: "b" },
    ],
    0,
    "2 1",
  ],
  [
    "a batch that never stops calling itself meets the limit",
    [
      set("a", 1),
      {
        action: "batch_set",
        name: "b",
        actions: [{ action: "if", field: "a", mode: "EXISTS", actions: [{ action: "batch_exec", name: "b" }] }],
      },
      { action: "batch_exec", name: "b" },
    ],
    3,
    "",
  ],
  [
    "a section's vars end with it",
    [set("x", 1), { vars: { x: "%(x)s0" }, actions: [get("/%(x)s")] }, get("/%(x)s")],
    0,
    "10 1",
  ],
  [
    "vars wait for their first use",
    { vars: { url: "/%(id)s" }, actions: [set("id", 5), get("%(url)s"), set("id", 6), get("%(url)s")] },
    0,
    "5 5",
  ],
  [
    "a dump is no first use",
    { vars: { url: "/%(id)s" }, actions: [set("id", 5), { action: "dump" }, set("id", 6), get("%(url)s")] },
    0,
    "6",
  ],
  [
    "a value cannot grow past the limit of nesting",
    [set("a", 1), { action: "while", field: "a", mode: "EXISTS", actions: [set("a", ["%(a)j"])] }],
    3,
    "",
  ],
  ["defaults yield to the store", { defaults: { a: 1, b: 1 }, actions: [set("b", 2), get("/%(a)s%(b)s")] }, 0, "12"],
  [
    "each iteration has its setup and cleanup",
    {
      iterate: 2,
      vars: { x: { $cycle: ["p", "q"] } },
      setup: [get("/in")],
      actions: [get("/%(x)s")],
      cleanup: [get("/out")],
    },
    0,
    "in p out in q out",
  ],
  [
    "next_file goes on with the next iteration",
    { on_failure: "next_file", parameters: { p: ["bad", "a"] }, actions: [get("/%(p)s"), get("/b")] },
    1,
    "bad a b",
  ],
  ["cleanup after a pass", { actions: [get("/a")], cleanup }, 0, "a won always"],
  [
    "a failed setup skips the actions, whatever the policy",
    { on_failure: "next_step", setup: [get("/bad"), get("/a")], actions: [get("/b")], cleanup },
    1,
    "bad lost always",
  ],
  ["a cleanup goes on past its own failure", { actions: [get("/a")], cleanup: [get("/bad"), get("/b")] }, 1, "a bad b"],
  [
    "a file retries from its setup",
    { retries: 1, setup: [get("/in")], actions: [get("/bad")], cleanup: [get("/out")] },
    1,
    "in bad out in bad out",
  ],
  ["no attempt is waited for past the deadline", [get("/bad", { retry_for: "1s", interval: "1h" })], 1, "bad"],
] as const;

for (const [name, workflow, exit, requested] of FLOWS) {
  test(name, async (t) => {
    const result = await play(t, workflow, { routes });
    t.deepEqual([result.exit, paths(result)], [exit, requested], result.output);
  });
}

test("a retried request is timed from its first attempt", async (t) => {
  const workflow = [get("/flaky", { retries: 1, interval: 300 })];
  const result = await play(t, workflow, { routes: { "/flaky": inTurn(reply(500), {}) }, flags: ["--json", "r.json"] });
  t.true(result.json("r.json").files[0].steps[0].ms >= 300);
});

test("only the last attempt of a section counts", async (t) => {
  const workflow = [{ retries: 3, actions: [get("/a"), get("/flaky")] }];
  const result = await play(t, workflow, { routes: { "/flaky": inTurn(reply(500), {}) }, flags: ["--json", "r.json"] });
  t.deepEqual([result.exit, paths(result)], [0, "a flaky a flaky"]);
  t.deepEqual(
    result.json("r.json").files[0].steps.map(({ status, attempts }) => [status, attempts]),
    [
      ["passed", 2],
      ["passed", 2],
    ],
  );
});

test("the steps of a parallel section run at once, each with its own response", async (t) => {
  const step = (n) => ({
    actions: [get(`/meet?n=${n}`), { tests: [{ field: "rt:url", mode: "ENDS_WITH", value: `n=${n}` }] }],
  });
  t.is(
    (await play(t, [{ parallel: true, actions: [1, 2, 3].map(step) }], { routes: { "/meet": together(3) } })).exit,
    0,
  );
});

test("an included file brings its vars and cleanup, and run-once holds", async (t) => {
  const include = (filename, more = {}) => ({ action: "include", filename, exec: true, ...more });
  const files = {
    "lib/one.json": {
      vars: { who: "default" },
      actions: [get("/%(who)s"), include("once.json")],
      cleanup: [get("/out")],
    },
    "lib/once.json": { "run-once": true, actions: [get("/once")] },
  };
  const result = await play(
    t,
    [include("lib/one.json"), set("dir", "lib"), include("%(dir)s/one.json", { with: { who: "given" } })],
    { files },
  );
  t.is(paths(result), "default once out given out");
});

test("a file whose name is a placeholder cannot bring in a command", async (t) => {
  const files = { "b.json": [{ action: "shell", run: "touch made" }] };
  const { exit, has } = await play(t, [set("f", "b"), { action: "include", filename: "%(f)s.json", exec: true }], {
    files,
  });
  t.deepEqual([exit, has("made")], [3, false]);
});

test("--seed repeats a run, and a failed run prints its seed", async (t) => {
  const { run } = await project(
    t,
    { "a.json": { vars: { n: { $generate: { type: "int" } } }, actions: [get("/bad?%(n)s-%(UUID)s")] } },
    routes,
  );
  const first = await run(["a.json"]);
  const [, seed] = /--seed (\d+)/.exec(first.output);
  t.deepEqual((await run(["a.json", "--seed", seed])).sent, first.sent);
  t.notDeepEqual((await run(["a.json"])).sent, first.sent);
});

test("$env looks in the environment, then its file, then the default", async (t) => {
  const from = (name) => ({ $env: name, file: ".env", default: "default" });
  const workflow = [
    set("a", [from("A"), from("B"), from("C")]),
    set("date", { $date: "2020-01-01" }),
    set("gone", { $env: "C" }),
  ];
  const { saved, exit } = await play(t, workflow, { files: { ".env": "A=file\nB=file" }, env: { A: "process" } });
  t.deepEqual([saved, exit], [{ a: ["process", "file", "default"], date: { $date: "2020-01-01" } }, 3]);
});
