import test from "ava";
import { get, project, set } from "../support/command.js";
import { inTurn, reply, together } from "../support/server.js";

const paths = ({ requests }) => requests.map(({ path }) => path.slice(1));
const file = (url, more = {}) => ({ ...more, actions: [get(url)] });
const login = { "/login": reply(200, { sid: "s" }, { "set-cookie": "c=1" }), "/bad": reply(500) };
const SUITE = {
  "t/a.json": file("/a-%(sid)s", { tags: "Smoke users", requires: "AUTH" }),
  "t/b.json": file("/b", { tags: ["smoke", "slow"] }),
  "t/c.json": file("/c", { disabled: true, id: "off" }),
  "t/d.json": file("/d", { requires: "off" }),
  "t/z.json": { id: "auth", actions: [get("/login", { fields: ["sid"] })] },
};

for (const [words, requested] of [
  ["t", "login a-s b"],
  ["t/a.json", "login a-s"],
  ["t/b.json t/b.json", "b b"],
  ["t -t smoke -t users", "login a-s"],
  ["t -t slow -t users --tags-or", "login a-s b"],
  ["t -t smoke --exclude-tag users", "b"],
  ["t --shard 1/2", "login a-s"],
  ["t --shard 2/2", "b"],
  ["t --shard 9/9", ""],
]) {
  test(`restest ${words} requests: ${requested}`, async (t) => {
    const result = await (await project(t, SUITE, login)).run(words.split(" "));
    t.deepEqual([result.exit, paths(result).join(" ")], [0, requested]);
  });
}

for (const [name, files, words, message] of [
  ["tags that no one file has", SUITE, ["-t", "users", "-t", "slow"], /--tags-or/],
  ["an unknown id", { ...SUITE, "t/e.json": file("/e", { requires: "auht" }) }, [], /Did you mean "auth"/],
  ["an id that two files have", { ...SUITE, "t/e.json": file("/e", { id: "auth" }) }, [], /Both/],
  ["a file that requires itself", { "t/a.json": file("/a", { id: "a", requires: "a" }) }, [], /circle/],
  [
    "suites that name each other",
    { "t/a.json": { workflows: ["_b.json"] }, "t/_b.json": { workflows: ["a.json"] } },
    [],
    /circle/,
  ],
] as const) {
  test(`${name} is exit 2`, async (t) => {
    const { exit, output, sent } = await (await project(t, files)).run(["t", ...words]);
    t.deepEqual([exit, sent], [2, []]);
    t.regex(output, message);
  });
}

test("--keep-going ends only the failing file, and skips what requires it", async (t) => {
  const files = {
    "t/a.json": { id: "a", actions: [get("/bad"), get("/never")] },
    "t/b.json": file("/b", { requires: "a" }),
    "t/c.json": file("/c"),
  };
  const { run } = await project(t, files, login);
  t.deepEqual(paths(await run(["t"])), ["bad"]);
  const result = await run(["t", "--keep-going"]);
  t.deepEqual([result.exit, paths(result)], [1, ["bad", "c"]]);
  t.regex(result.output, /requires t\/a\.json, which failed/);
});

test("files share state, but an isolated one only borrows it", async (t) => {
  const files = {
    "t/a.json": { actions: [get("/login"), set("x", "shared")] },
    "t/b.json": { isolated: true, actions: [get("/%(x)s"), set("x", "own")] },
    "t/c.json": file("/%(x)s"),
  };
  const { requests } = await (await project(t, files, login)).run(["t"]);
  t.deepEqual(
    requests.slice(1).map(({ path, headers }) => [path, headers.cookie]),
    [
      ["/shared", undefined],
      ["/shared", "c=1"],
    ],
  );
});

test("--jobs runs files at once, from their required file's variables and cookies, and keeps each one's output together", async (t) => {
  const dependent = (n) => [
    `t/${n}.json`,
    { requires: "auth", actions: [set("me", n), get("/meet"), get(`/${n}-%(me)s-%(sid)s`)] },
  ];
  const { run } = await project(
    t,
    { ...Object.fromEntries([1, 2, 3].map(dependent)), "t/z.json": SUITE["t/z.json"] },
    { ...login, "/meet": together(3) },
  );
  const result = await run(["t", "--jobs", "3"]);
  t.deepEqual(paths(result).sort(), ["1-1-s", "2-2-s", "3-3-s", "login", "meet", "meet", "meet"]);
  t.true(result.requests.slice(1).every(({ headers }) => headers.cookie === "c=1"));
  t.is(result.output.match(/^t\/\d\.json$/gm).length, 3);
});

test("a parallel file runs beside the others", async (t) => {
  const { run } = await project(
    t,
    { "t/a.json": file("/meet"), "t/b.json": file("/meet", { parallel: true }) },
    { "/meet": together(2) },
  );
  t.is((await run(["t"])).exit, 0);
});

test("a suite runs its files between its setup and cleanup, and passes its tags on", async (t) => {
  const files = {
    "t/all.json": {
      tags: "nightly",
      setup: [get("/in")],
      workflows: ["one.json", "two.json"],
      cleanup: { on_failure: [get("/lost")], always: [get("/out")] },
    },
    "t/one.json": file("/bad"),
    "t/two.json": file("/two", { tags: "quick" }),
  };
  const { run } = await project(t, files, login);
  t.deepEqual(paths(await run(["t", "-t", "nightly"])), ["in", "bad", "lost", "out"]);
  t.deepEqual(paths(await run(["t", "--jobs", "1"])), ["in", "bad", "two", "lost", "out"]);
  t.deepEqual(paths(await run(["t", "-t", "quick"])), ["in", "two", "out"]);
});

test("a file gets the variables of an isolated file that it requires", async (t) => {
  const { run } = await project(t, { ...SUITE, "t/z.json": { ...SUITE["t/z.json"], parallel: true } }, login);
  t.deepEqual(paths(await run(["t/a.json"])), ["login", "a-s"]);
});

const include = (name, more = {}) => ({ action: "include", filename: `${name}.json`, exec: true, ...more });
const once = (url) => file(url, { "run-once": true });
const off = file("/off", { id: "off", disabled: true });
const smoke = file("/b", { tags: "smoke" });
const keeper = { tags: "smoke", actions: [include("b", { exec: false, name: "b" }), get("/a")] };

/** The files of a folder, the flags, the exit code and the paths requested. /flaky fails once. */
const VERDICTS = [
  [
    "a retry runs a failed run-once file again",
    { a: { retries: 1, actions: [include("b")] }, b: once("/bad") },
    "",
    1,
    "bad bad",
  ],
  [
    "a retry remembers a run-once file from before it",
    { a: { actions: [include("b"), { retries: 1, actions: [include("b"), get("/flaky")] }] }, b: once("/b") },
    "",
    0,
    "b flaky flaky",
  ],
  [
    "a branch does not count on a run-once file of another's failed attempt",
    {
      a: {
        actions: [
          set("first", true),
          {
            parallel: true,
            actions: [
              {
                retries: 1,
                actions: [{ action: "if", field: "first", value: true, actions: [set("first", false), include("b")] }],
              },
              {
                actions: [
                  { action: "if", field: "first", mode: "EXISTS", actions: [set("x", 1), set("x", 2), include("b")] },
                ],
              },
            ],
          },
        ],
      },
      b: once("/bad"),
    },
    "",
    1,
    "bad bad",
  ],
  [
    "a run-once file that failed in an include stops what requires it",
    { a: { actions: [include("b")] }, b: { ...once("/bad"), id: "b" }, c: file("/c", { requires: "b" }) },
    "--keep-going",
    1,
    "bad",
  ],
  ...["", "--jobs 3"].map((flags) => [
    `files in and after a retried suite go by its last attempt ${flags}`,
    {
      a: { retries: 1, workflows: ["b.json", "c.json"] },
      b: file("/flaky", { id: "b" }),
      c: file("/c", { id: "c", requires: "b" }),
      d: file("/d", { requires: "c" }),
    },
    flags,
    0,
    "flaky flaky c d",
  ]),
  [
    "a file of a suite that has run already can be required",
    {
      a: { workflows: ["s.json", "s.json"] },
      s: { "run-once": true, workflows: ["_m.json"] },
      _m: file("/m", { id: "m" }),
      z: file("/z", { requires: "m" }),
    },
    "",
    0,
    "m z",
  ],
  [
    "a disabled suite does not take a required file's turn",
    { a: { disabled: true, workflows: ["b.json"] }, b: file("/b", { requires: "c" }), c: file("/c", { id: "c" }) },
    "",
    0,
    "c",
  ],
  ["an included file runs once", { a: { tags: "smoke", actions: [include("b")] }, b: smoke }, "-t smoke", 0, "b"],
  ["an included file has no shard of its own", { a: { actions: [include("b")] }, b: smoke }, "--shard 2/2", 0, ""],
  ["an includer outside the tags", { a: { actions: [include("b")] }, b: smoke }, "-t smoke", 0, "b"],
  [
    "a helper's own helper is left to it",
    { a: { actions: [include("c")] }, b: smoke, c: { tags: "smoke", actions: [include("b")] } },
    "-t smoke",
    0,
    "b",
  ],
  ["a disabled includer", { a: { disabled: true, actions: [include("b")] }, b: smoke }, "", 0, "b"],
  ["an include that does nothing", { a: { actions: [include("b", { exec: false })] }, b: smoke }, "", 0, "b"],
  ["a skipped include", { a: { actions: [include("b", { skip: true }), get("/a")] }, b: smoke }, "", 0, "a"],
  [
    "a batch that a skipped section keeps",
    { a: { ...keeper, actions: [{ skip: true, actions: keeper.actions }] }, b: smoke },
    "-t smoke",
    0,
    "b",
  ],
  ["a batch that nothing calls", { a: keeper, b: smoke }, "", 0, "a"],
  ["a batch that nothing calls, and a tag selects", { a: keeper, b: smoke }, "-t smoke", 0, "a b"],
  [
    "a body that looks like a workflow",
    { a: { actions: [get("/a", { method: "post", body_file: "b.json" })] }, b: smoke },
    "",
    0,
    "a",
  ],
  ["only the dependant of a disabled file", { a: off, b: file("/b", { requires: "off" }) }, "", 2, ""],
  ["only a disabled suite", { a: { disabled: true, workflows: ["b.json"] }, b: smoke }, "", 2, ""],
  ["a shard of nothing but disabled files", { a: off }, "--shard 2/2", 2, ""],
  ["a shard whose file is disabled", { a: off, b: smoke }, "--shard 1/2", 0, ""],
] as const;

for (const [name, files, flags, exit, requested] of VERDICTS) {
  test(`${name}: exit ${exit}, after "${requested}"`, async (t) => {
    const inFolder = Object.entries(files).map(([stem, content]) => [`t/${stem}.json`, content]);
    const { run } = await project(t, Object.fromEntries(inFolder), { ...login, "/flaky": inTurn(reply(500), {}) });
    const result = await run(["t", ...flags.split(" ").filter(Boolean)]);
    t.deepEqual([result.exit, paths(result).join(" ")], [exit, requested], result.output);
  });
}
