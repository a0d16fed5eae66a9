import { spawn } from "node:child_process";
import { once } from "node:events";
import { stripVTControlCharacters } from "node:util";
import { BIN, environmentFor, get, project } from "../support/command.js";
import { findProgram, needing } from "../support/tools.js";

const withPython = needing(findProgram("python3"), "python3");

/** Runs a command on a terminal of the given width, which Node cannot make by itself. */
const ON_TERMINAL = `
import fcntl, os, pty, select, struct, sys, termios
pid, terminal = pty.fork()
if pid == 0:
    fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("4H", 24, int(sys.argv[1]), 0, 0))
    os.execv(sys.argv[2], sys.argv[2:])
try:
    while True:
        ready = select.select([terminal, 0], [], [])[0]
        if 0 in ready: os.write(terminal, os.read(0, 1024))
        if terminal in ready:
            shown = os.read(terminal, 65536)
            if not shown: break
            os.write(1, shown)
except OSError: pass
sys.exit(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))`;

async function onTerminal(t, workflow, routes, words, columns = 100) {
  const { api, folder } = await project(t, { "a.json": workflow }, routes);
  const command = [String(columns), process.execPath, BIN, "--base-url", api.url, "a.json", ...words];
  const child = spawn("python3", ["-c", ON_TERMINAL, ...command], {
    cwd: folder,
    env: environmentFor(folder, { TERM: "xterm" }),
  });
  t.teardown(() => child.kill());
  let [raw, seen] = ["", 0];
  child.stdout.setEncoding("utf8").on("data", (text) => {
    raw += text;
  });
  const closed = once(child, "close");
  const shown = () => stripVTControlCharacters(raw);
  return {
    api,
    type: (text) => child.stdin.write(text),
    async until(pattern) {
      while (!pattern.test(shown().slice(seen))) await once(child.stdout, "data");
      seen = shown().length;
    },
    end: async () => ({ exit: (await closed)[0], raw, shown: shown() }),
  };
}

withPython("--step pauses before each request, and lets the user try paths", async (t) => {
  const terminal = await onTerminal(
    t,
    [get("/a"), get("/b"), get("/c")],
    { "/a": { name: "Ines", token: "tok-12345" } },
    ["--step"],
  );
  await terminal.until(/before GET \/a.*path> /s);
  t.is(terminal.api.requests.length, 0);
  terminal.type("\r");
  await terminal.until(/✓ GET \/a.*before GET \/b.*path> /s);
  terminal.type("nmae\r");
  await terminal.until(/Did you mean "name".*path> /s);
  terminal.type("*\r");
  await terminal.until(/"name":"Ines","token":"\*\*\*".*path> /s);
  terminal.type(":c\r");
  t.deepEqual([(await terminal.end()).exit, terminal.api.requests.length], [0, 3]);
});

withPython("on a narrow terminal, the source line is cut so that the caret stays under its place", async (t) => {
  const workflow = JSON.stringify([get("/a", { title: "x".repeat(40), tests: [{ field: "lost", value: 1 }] })]);
  const { shown } = await (await onTerminal(t, workflow, {}, [], 40)).end();
  const [source, carets] = shown.split("\r\n").filter((line) => line.includes("│"));
  t.true(source.length <= 40, source);
  t.is(carets.indexOf("^"), source.indexOf("lost"));
});

withPython("Ctrl-C at a break interrupts the run, and --no-break ignores it", async (t) => {
  const workflow = { actions: [get("/a", { break: true })], cleanup: [get("/tidy")] };
  const terminal = await onTerminal(t, workflow, {}, []);
  await terminal.until(/path> /);
  terminal.type("\x03");
  t.deepEqual([(await terminal.end()).exit, terminal.api.requests.map(({ path }) => path)], [130, ["/tidy"]]);
  t.is((await (await onTerminal(t, workflow, {}, ["--no-break"])).end()).exit, 0);
});

withPython("a narrow terminal shows polling live, in colour, and within its width", async (t) => {
  let state = "busy";
  const poll = get("/job", {
    title: "Wait for the very long job to be done at last",
    retry_for: "1m",
    interval: 20,
    tests: [{ field: "state", value: "done" }],
  });
  const terminal = await onTerminal(
    t,
    [get("/a", { repeat: 3 }), { action: "sleep", ms: 1000 }, poll],
    { "/job": (_request, response) => response.end(`{"state": "${state}"}`) },
    [],
    44,
  );
  await terminal.until(/Wait for.*attempt \d/);
  state = "done";
  const { exit, raw, shown } = await terminal.end();
  t.is(exit, 0);
  t.true(raw.includes("\x1b[32m"));
  t.regex(shown, /Slowest/);
  t.deepEqual(
    shown.split(/[\r\n]+/).filter((line) => line.length > 44),
    [],
  );
});
