import { readFileSync } from "node:fs";
import test from "ava";
import { get, play, set } from "../support/command.js";
import { serve } from "../support/server.js";

import { findProgram, needing } from "../support/tools.js";

const flags = ["--allow-exec"];
const shell = (run, more = {}) => ({ action: "shell", run, ...more });

function isRunning(pid) {
  try {
    process.kill(pid, 0);
    // A process that has ended stays listed until its parent asks about it.
    return process.platform !== "linux" || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

for (const [lang, code] of Object.entries({
  python: ["g = self.rt.globals", "g['next'] = g['big'] + 1", "g['word'] += '%(n)s é'", "del g['n']", "print('hello')"],
  js: ["vars.next = vars.big + 1n;", "vars.word += await '%(n)s é';", "delete vars.n;", "console.log('hello')"],
})) {
  test(`${lang} changes variables, and leaves the others exact`, async (t) => {
    const files = { "v.json": '{"big": 9007199254740993, "fine": 0.12345678901234567890123, "word": "\\"", "n": 1}' };
    const { read, output } = await play(t, [{ action: "code", lang, code }], {
      files,
      flags: [...flags, "--env-load", "v.json"],
    });
    t.is(
      read("saved.json").replace(/\n */g, ""),
      '{"big": 9007199254740993,"fine": 0.12345678901234567890123,"word": "\\"1 é","next": 9007199254740994}',
    );
    t.regex(output, /hello/);
  });
}

for (const [name, action, message] of [
  ["Python that raises", { action: "code", code: "x = 1\nraise ValueError('no')" }, /ValueError: no \(line 2\)/],
  ["Python that exits", { action: "code", code: "import os; os._exit(4)" }, /exit code 4/],
  ["JavaScript that does not parse", { action: "code", lang: "js", code: "(" }, /SyntaxError/],
  ["code that never ends", { action: "code", lang: "js", code: "for (;;);", timeout: 300 }, /Timed out/],
  ["a value that could be code", shell("echo %(odd)s"), /\$RESTEST_odd/],
  ["a command that fails", shell("echo why >&2; exit 2"), /exit code 2.*why/s],
  [
    "a command that ends before its output",
    shell("echo other", { wait_until: "output ready" }),
    /while waiting for the output "ready"/,
  ],
  ["an output that never comes", shell("sleep 60", { wait_until: "output ready", timeout: 200 }), /Timed out/],
] as const) {
  test(`${name} is exit 3`, async (t) => {
    const { exit, sent, output } = await play(t, [set("odd", "a; b"), action, get("/a")], { flags });
    t.deepEqual([exit, sent], [3, []]);
    t.regex(output, message);
  });
}

test("a command reads any value from its environment", async (t) => {
  const { saved } = await play(
    t,
    [set("a-b", "$(id); 'x'"), shell('printf " %s " "${RESTEST_a_b}"', { save: "out" })],
    { flags },
  );
  t.is(saved.out, "$(id); 'x'");
});

test("what a command leaves running is stopped, even if it ignores SIGTERM", async (t) => {
  const actions = [
    shell("sleep 60 & echo $!", { save: "first" }),
    shell("(trap '' TERM; sleep 60) >/dev/null 2>&1 & echo $! ready; wait", {
      wait_until: "output ready",
      save: "second",
    }),
  ];
  const { exit, saved } = await play(t, actions, { flags });
  t.is(exit, 0);
  t.deepEqual(
    Object.values(saved).map((text) => isRunning(Number.parseInt(text, 10))),
    [false, false],
  );
});

test("a command whose port is already open is not run", async (t) => {
  const { port, url } = await serve(t);
  const { exit, has } = await play(t, [shell("touch made", { wait_until: `port ${port}` }), get(url)], { flags });
  t.deepEqual([exit, has("made")], [0, false]);
});

test("a command is waited for until its port opens", async (t) => {
  const { port, url, close } = await serve(t);
  await close();
  const server = `"${process.execPath}" -e 'setTimeout(() => require("http").createServer((q, r) => r.end()).listen(${port}, "127.0.0.1"), 200)'`;
  t.is((await play(t, [shell(server, { wait_until: `port ${port}` }), get(url)], { flags })).exit, 0);
});

needing(process.platform === "linux" && findProgram("setsid"), "setsid")(
  "a child that leaves its process group is stopped too",
  async (t) => {
    const { saved } = await play(t, [shell("setsid sleep 60 >/dev/null 2>&1 & sleep 0.2; echo $!", { save: "id" })], {
      flags,
    });
    t.false(isRunning(Number(saved.id)));
  },
);
