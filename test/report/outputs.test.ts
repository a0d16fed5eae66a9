import { execFile } from "node:child_process";
import { chmodSync, lstatSync, mkdirSync, readdirSync, statSync, symlinkSync } from "node:fs";
import test from "ava";
import fc from "fast-check";
import { BIN, environmentFor, get, play, post, project, set } from "../support/command.js";
import { reply } from "../support/server.js";
import { findProgram, needing } from "../support/tools.js";

const withLimits = needing(findProgram("prlimit"), "prlimit");
const VERDICTS = ["--json", "r.json", "--junit", "r.xml", "--html", "r.html"];
const copy = (from, to) => ({ action: "copy", from, to });
const entriesIn = (log) => log.match(/^=== /gm)?.length ?? 0;

/** Runs a line of sh in which `restest` is the command, under the limits of `$LIMITS` if there are any. */
function sh({ folder, api }, line, env = {}) {
  const script = `restest() { $LIMITS "$NODE" "$BIN" --base-url "$API" "$@"; }\n${line}`;
  const options = { cwd: folder, env: environmentFor(folder, { NODE: process.execPath, BIN, API: api.url, ...env }) };
  return new Promise((resolve) => {
    execFile("sh", ["-c", script], { ...options, maxBuffer: 2 ** 26 }, (error, stdout, stderr) =>
      resolve({ exit: error?.code ?? 0, stdout, stderr }),
    );
  });
}

function allSay(t, { read, json }, exitCode, words) {
  t.is(json("r.json").exitCode, exitCode);
  t.regex(read("r.xml"), /<testsuites [^>]*errors="1"/);
  t.regex(/<error message="([^"]*)/.exec(read("r.xml"))[1], words);
  t.regex(read("r.html"), /<title>restest: (?:The run had a problem|Interrupted)\./);
}

for (const [name, actions, words] of [
  ["skips every step", [get("/a", { skip: "%(yes)s" })], /every step was skipped/],
  [
    "loops over nothing",
    [{ action: "each", in: { $file: "d.csv" }, as: "row", actions: [get("/a")] }],
    /Nothing passed/,
  ],
]) {
  test(`a run that ${name} is exit 3 in every report, unless it is dry`, async (t) => {
    const { run } = await project(t, { "a.json": actions, "d.csv": "id,name\n" });
    const result = await run(["a.json", "--key", "yes:true", ...VERDICTS]);
    t.is(result.exit, 3);
    t.regex(result.output, /^1 problem, 0 passed/m);
    allSay(t, result, 3, words);
    t.is((await run(["a.json", "--key", "yes:true", "--dry"])).exit, 0);
  });
}

for (const flag of ["--env-save", "--log", "--csv", "--postman"]) {
  test(`a failed ${flag} shows in every report`, async (t) => {
    const place = await project(t, { "a.json": [get("/a")] }, { "/a": (_, response) => block(response) });
    const block = (response) => response.end(mkdirSync(place.path("out")));
    t.is((await place.run(["a.json", flag, "out", ...VERDICTS])).exit, 3);
    allSay(t, place, 3, /Cannot write out: it is a folder/);
  });
}

withLimits("whichever report fails, the others say so", async (t) => {
  const place = await project(t, { "a.json": [get("/a")] });
  for (const flag of ["--json", "--junit", "--html"]) {
    t.is((await place.run(["a.json", ...VERDICTS, flag, "/dev/full"])).exit, 3);
    for (const name of ["r.json", "r.xml", "r.html"].filter((name) => name !== VERDICTS[VERDICTS.indexOf(flag) + 1]))
      t.regex(place.read(name), /Cannot write \/dev\/full: the disk is full/);
  }
});

test("an interrupt that fails no step shows in every report", async (t) => {
  const running = {};
  const tidy = (_request, response) => {
    running.child.kill("SIGINT");
    setTimeout(() => response.end("{}"), 500);
  };
  const result = await play(
    t,
    { actions: [get("/a")], cleanup: [get("/tidy")] },
    { routes: { "/tidy": tidy }, flags: VERDICTS, onStart: (child) => Object.assign(running, { child }) },
  );
  t.is(result.exit, 130);
  allSay(t, result, 130, /interrupted/);
});

for (const flag of ["--env-save", "--json", "--junit", "--html", "--csv", "--postman", "--log", "--log-clean --log"]) {
  withLimits(`a short write of ${flag} is exit 3, and leaves the earlier file whole`, async (t) => {
    const long = "x".repeat(3000);
    const actions = [set("long", long), post("/a", { title: long, body: long, repeat: 4 })];
    const place = await project(t, { "a.json": actions, out: '{"earlier": 1}' });
    const { exit, stderr } = await sh(place, `restest a.json ${flag} out`, { LIMITS: "prlimit --fsize=1024" });
    t.deepEqual([exit, place.read("out"), readdirSync(place.folder)], [3, '{"earlier": 1}', ["a.json", "out"]]);
    t.regex(stderr, /Cannot write out/);
  });
}

withLimits("a standard output that fails is exit 3, and one that nobody reads changes nothing", async (t) => {
  const files = { "a.json": [get("/a", { repeat: 40 })], "b.json": [get("/a", { repeat: 200 }), get("/bad")] };
  const place = await project(t, files, { "/bad": reply(500) });
  t.is((await sh(place, `restest a.json ${VERDICTS.join(" ")} >/dev/full`)).exit, 3);
  allSay(t, place, 3, /standard output: the disk is full/);
  t.is((await sh(place, "restest a.json >out", { LIMITS: "prlimit --fsize=100" })).exit, 3);
  for (const words of ["schema", "--version"])
    t.is((await sh(place, `"$NODE" "$BIN" ${words} >/dev/full`)).exit, 3, words);
  for (const [file, exit] of Object.entries({ "a.json": "0\n", "b.json": "1\n" }))
    t.is((await sh(place, `(restest ${file} --json /dev/stdout; echo $? >&2) | true`)).stderr, exit);
});

test("standard output, descriptors and pipes are written to, in order", async (t) => {
  const place = await project(t, { "a.json": [get(`/${"a".repeat(250)}`, { repeat: 400 })], out: "earlier\n" });
  const inOrder = /^a\.json\n(?: {2}✓ .*\n){400}method\t.*\n(?:GET\t.*\n){400}\n400 passed/m;
  t.regex((await sh(place, "restest a.json --csv /dev/stdout | (sleep 3; cat)")).stdout, inOrder);
  await sh(place, "restest a.json --csv /dev/stdout >>out");
  t.regex(place.read("out"), inOrder);
  t.regex(place.read("out"), /^earlier\n/);
  await sh(place, "mkfifo pipe; cat pipe >piped & restest a.json --log pipe --json /dev/fd/3 3>three; wait");
  t.deepEqual([entriesIn(place.read("piped")), place.json("three").exitCode], [400, 0]);
  t.true(statSync(place.path("pipe")).isFIFO());
});

test("a report keeps its mode and its link, and only a real run makes a folder", async (t) => {
  const { run, path, has, json } = await project(t, { "a.json": [get("/a")], "bad.json": "[", kept: "" });
  chmodSync(path("kept"), 0o660);
  symlinkSync("kept", path("link"));
  symlinkSync("not-yet", path("loose"));
  const flags = ["--json", "link", "--postman", "loose", "--log", "x/y/run.log", "--env-save", "x/z/v.json"];
  t.deepEqual([(await run(["bad.json", ...flags])).exit, (await run(["a.json", "--dry", ...flags])).exit], [2, 0]);
  t.false(has("x"));
  t.is((await run(["a.json", ...flags])).exit, 0);
  t.true(lstatSync(path("link")).isSymbolicLink() && has("x/y/run.log") && has("x/z/v.json"));
  t.deepEqual([json("kept").exitCode, statSync(path("kept")).mode & 0o777, json("not-yet").item.length], [0, 0o660, 1]);
});

test("a killed run has logged its attempts and the steps that were held back, masked", async (t) => {
  const running = {};
  const login = post("/in", { fields: [["ticket", "token"]] });
  const dump = { action: "dump", fields: ["token"] };
  const files = {
    "a.json": [
      { retries: 1, actions: [{ parallel: true, actions: [login] }, dump, get("/bad", { retries: 1 }), get("/kill")] },
    ],
    "b.json": [set("n", 1)],
  };
  const answers = [reply(500), reply(200)];
  const routes = {
    "/in": { ticket: "Sekr1t-ticket" },
    "/bad": (request, response) => answers.shift()(request, response),
    "/kill": () => running.child.kill("SIGKILL"),
  };
  const { run, read } = await project(t, files, routes);
  await run(["a.json", "b.json", "--jobs", "2", "--log", "run.log"], {
    onStart: (child) => Object.assign(running, { child }),
  });
  t.deepEqual(read("run.log").match(/^< \d+|^# .*/gm), ["< 200", "# token = ***", "< 500", "< 200"]);
  t.notRegex(read("run.log"), /Sekr1t/);
});

test("after a kill at any moment, each file is the earlier one or the new one", async (t) => {
  const running = {};
  const routes = {
    "/a": { text: "x".repeat(30_000) },
    "/last": (_request, response) => response.end("{}", () => setTimeout(running.kill, running.after)),
  };
  const { run, read, write } = await project(t, { "a.json": [get("/a", { repeat: 50 }), get("/last")] }, routes);
  const endings = { "env-save": "{}\n", json: "\n}\n", junit: "</testsuites>\n", html: "</html>\n", postman: "]\n}\n" };
  const flags = [...Object.keys(endings), "csv", "log"].flatMap((name) => [`--${name}`, name]);
  const property = fc.asyncProperty(fc.nat(150), async (after) => {
    for (const name of [...Object.keys(endings), "csv", "log"]) write(name, "{ }\n");
    const onStart = (child) => Object.assign(running, { after, kill: () => child.kill("SIGKILL") });
    await run(["a.json", ...flags], { onStart });
    for (const [name, ending] of Object.entries(endings)) t.true(read(name) === "{ }\n" || read(name).endsWith(ending));
    t.true([2, 53].includes(read("csv").split("\n").length));
    t.true(read("log").startsWith("{ }") && entriesIn(read("log")) >= 49);
  });
  await fc.assert(property, { seed: 1, numRuns: 6 });
});

for (const [name, env] of Object.entries({ "": {}, ", with no temporary folder": { TMPDIR: "/no/such/folder" } })) {
  test(`a secret that is learned late is masked in what was logged before${name}`, async (t) => {
    const secret = "Sekr1t'quoted-and-cut";
    const actions = [
      get("/long", { repeat: 20 }),
      post("/in", { body: secret, fields: ["jwt", "big"] }),
      { action: "dump", fields: ["jwt", "big"], print: false },
      copy("jwt", "token"),
    ];
    const routes = {
      "/long": reply(200, "x".repeat(63_990) + secret),
      "/in": reply(200, `{"jwt": "${secret}", "big": [12345678901234567890]}`),
    };
    const flags = ["--log", "log", "--csv", "csv", "--postman", "postman"];
    const { read, exit } = await play(t, actions, { routes, flags, env, files: { log: "earlier\n" } });
    t.deepEqual([exit, entriesIn(read("log"))], [0, 21]);
    t.regex(read("log"), /^earlier\n.*\n# big = \[12345678901234567890\]\n\n$/s);
    for (const file of ["log", "csv", "postman"]) t.false(read(file).includes("Sekr1t"), file);
  });
}

test("a dump that was held back is logged once", async (t) => {
  const actions = [{ retries: 1, actions: [{ parallel: true, actions: [{ action: "dump", fields: ["n"] }] }] }];
  const { read } = await play(t, actions, { flags: ["--log", "log", "--key", "n:1"] });
  t.is(read("log").match(/^# n = /gm).length, 1);
});

test("runs that share a log mask their own entries, and lose none of each other's", async (t) => {
  const actions = [get("/in?run=%(run)s", { repeat: 150, fields: ["jwt"] }), copy("jwt", "token")];
  const routes = { "/in": ({ query }, response) => response.end(JSON.stringify({ jwt: `Sekr1t-of-${query.run}` })) };
  const place = await project(t, { "a.json": actions }, routes);
  await sh(place, "for run in a b c; do restest a.json --quiet --key run:$run --log log & done; wait");
  t.is(place.read("log").match(/^< \{"jwt":"\*\*\*"\} *\n\n/gm).length, 450);
});

test("bodies are not held in memory", async (t) => {
  const peak = 'process.on("exit", () => console.log(process.resourceUsage().maxRSS))';
  const workflow = { system: { log_file: "log" }, actions: [get("/page", { repeat: 1000 })] };
  const routes = { "/page": reply(200, "some text ".repeat(25_000)) };
  const { run, path } = await project(t, { "a.json": workflow, "peak.cjs": peak }, routes);
  const env = { NODE_OPTIONS: `--require ${path("peak.cjs")}` };
  const { exit, stdout } = await run(["a.json", "--quiet", "--csv", "csv"], { env });
  t.is(exit, 0);
  t.true(Number(stdout) < 250_000, `The bodies are 250 MB, and the peak was ${stdout.trim()} KB.`);
});
