import test from "ava";
import { get, play, post, project, set } from "../support/command.js";

const FAULTS = [
  ["a key under the wrong action", set("a", 1), { url: "/x" }, /belongs on a request/],
  ["a set with no value", { action: "set", key: "a" }, {}, /needs "value"/],
  ["an entry that is no action", {}, { headers: {} }, /needs a "url"/],
  ["an action that is not an object", "get /x", undefined, /must be an object/],
  ["a method that does not exist", get("/x"), { method: "psot" }, /POST/],
  ["an action and a method that differ", get("/x"), { action: "get", method: "post" }, /says GET/],
  ["an upload on a GET", get("/x"), { files: { f: "a.json" } }, /cannot have a body/],
  ["an upload that is missing", post("/x"), { files: { f: "gone.txt" } }, /gone\.txt/],
  ["a body that would not be sent", post("/x"), { body: {}, content: "none" }, /would not be sent/],
  ["a header twice", get("/x"), { headers: { A: "1", a: "2" } }, /repeated/],
  ["a line break in a header", get("/x"), { headers: { A: "1\n2" } }, /line break/],
  ["another scheme", get("ftp://h/x"), {}, /http:\/\//],
  ["both names of the status", get("/x"), { status: 200, status_code: 201 }, /both/],
  ["an expect of notes", get("/x"), { expect: { title: "Lamp", strict: true } }, /only a note/],
  ["a compare of notes", get("/x"), { compare: { description: "Lamp" } }, /only a note/],
  ["a test of notes", get("/x"), { tests: [{ title: "Lamp" }] }, /needs "field"/],
  ["a field of three parts", get("/x"), { fields: [["a", "b", "c"]] }, /A field is/],
  ["a loop over text", { action: "each", in: "abc", as: "x", actions: [] }, {}, /list is needed/],
  ["a data file that is missing", set("a", { $file: "gone.csv" }), {}, /gone\.csv/],
  ["a constraint for another type", set("a", { $generate: { type: "int", length: 3 } }), {}, /means nothing/],
  ["a date that does not exist", set("a", { $date: { from: "2023-02-29" } }), {}, /not a date/],
  ["nothing to wait for", { action: "shell", run: "true", wait_until: "ready" }, {}, /nothing to wait for/],
  ["variables in a circle", { vars: { a: "%(b)s", b: "%(a)s" }, actions: [] }, {}, /a → b → a/],
  [
    "a batch that calls itself",
    {
      actions: [
        { action: "batch_set", name: "b", actions: [{ action: "batch_exec", name: "b" }] },
        { action: "batch_exec", name: "b" },
      ],
    },
    {},
    /calls itself/,
  ],
  ["a file that includes itself", { action: "include", filename: "a.json", exec: true }, {}, /circle/],
] as const;

for (const [name, action, more, message] of FAULTS) {
  test(`${name} stops the run before anything is sent or written`, async (t) => {
    const { exit, output, sent, saved } = await play(t, [get("/first"), more ? { ...action, ...more } : action], {
      flags: ["--allow-exec"],
    });
    t.deepEqual([exit, sent, saved], [2, [], undefined]);
    t.regex(output, message);
    t.regex(output, /a\.json:\d+:\d+/);
  });
}

test("notes are allowed anywhere", async (t) => {
  const notes = { description: "d", comment: 1, _old: {}, "x-team": [] };
  const tests = [{ field: "a", mode: "NOT_EXISTS", ...notes }];
  const { exit } = await play(t, {
    $schema: "s",
    ...notes,
    actions: [{ rem: "only this" }, { title: "100%(" }, get("/a", { tests, ...notes })],
  });
  t.is(exit, 0);
});

test("includes may be 100 deep, and no deeper", async (t) => {
  const chain = Array.from({ length: 102 }, (_, n) => [
    `${n}.json`,
    n === 101 ? [get("/end")] : [{ action: "include", filename: `${n + 1}.json`, exec: true }],
  ]);
  const { run } = await project(t, Object.fromEntries(chain));
  t.deepEqual((await run(["1.json"])).sent, ["GET /end"]);
  t.like(await run(["0.json"]), { exit: 2, sent: [] });
});

test("a folder leaves out helpers, data and what another file names, and says which are data", async (t) => {
  const { run } = await project(t, {
    "t/b.json": {
      actions: [{ action: "include", filename: "part.json", exec: true }, post("/b", { body_file: "broken.json" })],
    },
    "t/a/z.yml": "actions: [{url: /a}]",
    "t/part.json": { actions: [get("/part")] },
    "t/broken.json": "{",
    "t/_helper.json": { actions: [get("/helper")] },
    "t/node_modules/x.json": "{",
    "t/settings.json": '{"options": [{"a": 1, "a": 2}]}',
  });
  const { exit, sent, output } = await run(["t"]);
  t.deepEqual([exit, sent], [0, ["GET /a", "GET /part", "POST /b"]]);
  t.regex(output, /data.*: t\/settings\.json\n/);
});

for (const [name, files] of Object.entries({
  "no steps": { "t/a.json": { actions: [] } },
  "only remarks": { "t/a.json": { actions: [{ rem: "later" }] } },
  "only a disabled file": { "t/a.json": { disabled: true, actions: [get("/a")] } },
  "only data": { "t/a.json": { a: 1 } },
  "a misspelt top level": { "t/a.json": { actions: [get("/a")] }, "t/b.json": { Actions: [get("/b")] } },
  "files that only name each other": Object.fromEntries(
    ["ab", "ba"].map(([one, other]) => [
      `t/${one}.json`,
      { actions: [{ action: "include", filename: `${other}.json`, exec: true }] },
    ]),
  ),
})) {
  test(`a folder with ${name} is no pass`, async (t) => {
    t.like(await (await project(t, files)).run(["t"]), { exit: 2, sent: [] });
  });
}
