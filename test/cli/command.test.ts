import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { RUN_FLAGS } from "../../src/options/flags.js";
import { folderWith, get, play, project, ROOT, restest, set } from "../support/command.js";

test("--key splits at the first colon, keeps text, and takes pairs up to a path", async (t) => {
  const { run, json } = await project(t, { "a:1.json": [set("ran", true)], "007": [set("too", true)] });
  await run([
    "--env-save=v.json",
    "--key",
    "url:http://h:1",
    "n:007",
    "empty:",
    "a:1.json",
    "--key=__proto__:-1",
    "--",
    "007",
  ]);
  t.is(
    JSON.stringify(json("v.json")),
    '{"url":"http://h:1","n":"007","empty":"","__proto__":"-1","ran":true,"too":true}',
  );
});

test("--env takes a file of variables, and leaves a workflow alone", async (t) => {
  const { run } = await project(t, { "one.json": get("/%(where)s"), "v.json": { url: "http://h", where: "file" } });
  t.deepEqual((await run(["--env", "one.json"], { env: { WHERE: "process" } })).sent, ["GET /process"]);
  t.deepEqual((await run(["--env", "v.json", "one.json"], { env: { WHERE: "process" } })).sent, ["GET /file"]);
});

for (const flags of [
  ["--env-save"],
  ["--base-url", ""],
  ["--base-url", "localhost"],
  ["--jobs", "0"],
  ["--shard", "3/2"],
  ["--timeout", "0"],
  ["--auth-mode", "yes"],
  ["-quiet"],
  ["–quiet"],
  ["--profile", "x"],
  ["--out", "x"],
]) {
  test(`${flags.join(" ")} is bad usage`, async (t) => {
    t.like(await play(t, [get("/a")], { flags }), { exit: 2, sent: [] });
  });
}

test("a bad flag and a bad file are reported together", async (t) => {
  t.regex((await play(t, [{ action: "slep" }], { flags: ["--qiuet"] })).output, /--quiet.*sleep.*2 problems/s);
});

test("a config gives defaults, with paths of its own, and the command line wins", async (t) => {
  const config = {
    quiet: true,
    env_load: ["v.env"],
    key: { b: 1.5 },
    profile: "qa",
    profiles: { qa: { prefix: "qa" }, live: { prefix: "live" } },
  };
  const { run } = await project(t, { "conf/c.json": config, "conf/v.env": "a=1", "a.json": [get("%(a)s-%(b)s")] });
  t.like(await run(["--config", "conf/c.json", "a.json"]), { sent: ["GET /qa/1-1.5"], output: "" });
  const loud = await run(["--config", "conf/c.json", "a.json", "--profile", "live", "--quiet=false", "--key", "b:2"]);
  t.deepEqual(loud.sent, ["GET /live/1-2"]);
  t.regex(loud.output, /1 passed/);
});

for (const config of [
  { allow_exec: true },
  { profiles: { a: { allow_exec: true } } },
  { base_ulr: "x" },
  { jobs: "many" },
  { vars: [] },
]) {
  test(`the config ${JSON.stringify(config)} is refused at its place`, async (t) => {
    const { exit, output } = await play(t, [get("/a")], { files: { "restest.config.json": config } });
    t.is(exit, 2);
    t.regex(output, /restest\.config\.json:\d+:\d+/);
  });
}

test("help names every flag and command, and the version is the package's", async (t) => {
  const { exit, stdout } = await restest([]);
  t.is(exit, 0);
  for (const word of [...RUN_FLAGS.map(({ name }) => `--${name} `), "query", "Examples"])
    t.true(stdout.includes(word), word);
  t.true(
    (await restest(["--version"])).stdout.includes(
      JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).version,
    ),
  );
});

test("help keeps its first sentence whole, and puts each flag under its heading", async (t) => {
  const { stdout } = await restest(["--help"]);
  t.true(stdout.includes("restest [options] FILE|FOLDER...\n"));
  for (const help of [stdout, (await restest(["demo", "--help"])).stdout]) {
    const headingOf = (flag) =>
      help
        .split("\n\n")
        .find((part) => part.includes(`    ${flag}  `))
        .split("\n")[0]
        .trim();
    t.deepEqual(
      ["--config", "--seed", "--timeout", "-t, --tag", "--proxy", "--quiet", "--csv", "-h, --help"].map(headingOf),
      ["Options", "Variables", "Requests", "Selection", "TLS and proxy", "Output", "Reports", "Help"],
    );
  }
});

test("query prints exact JSON whole, and has its own exit codes", async (t) => {
  const input = `{"big": 12345678901234567890, "rows": [${Array(100_000).fill('"\\u001b"')}]}`;
  t.is((await restest(["query", "big"], { input })).stdout, "12345678901234567890\n");
  t.is(JSON.parse((await restest(["query", "$.rows[*]", "-"], { input })).stdout).length, 100_000);
  const exits = await Promise.all(
    [
      ["gone", input],
      ["a[", input],
      ["a", "<p>"],
      ["a", ""],
    ].map(([path, text]) => restest(["query", path], { input: text })),
  );
  t.deepEqual(
    exits.map(({ exit }) => exit),
    [1, 2, 2, 2],
  );
});

test("the demo passes anywhere, whatever the folder and the proxy settings", async (t) => {
  const { folder } = folderWith(t, { "restest.config.json": "{" });
  const { exit, output } = await restest(["demo"], { cwd: folder, env: { HTTP_PROXY: "not a proxy" } });
  t.is(exit, 0, output);
  t.is(output.match(/\d+ passed/g).length, 3);
});

test("what init writes passes against demo --serve", async (t) => {
  const { folder } = folderWith(t);
  let serving: ReturnType<typeof restest>;
  const child = await new Promise((onStart) => {
    serving = restest(["demo", "--serve"], { onStart });
  });
  const [url] = /http:\S+/.exec((await once(child.stdout, "data"))[0]);
  await restest(["init"], { cwd: folder });
  t.is((await restest(["run", "--base-url", url], { cwd: folder })).exit, 0);
  child.kill("SIGINT");
  t.is((await serving).exit, 0);
});

test("a run of native JSON loads no format, reporter or optional package", async (t) => {
  const spy =
    'process.on("exit", () => console.log("LOADED", Object.keys(require.cache).map((path) => path.split(/dist.|node_modules./).at(-1)).join(" ")))';
  const { run, path } = await project(t, {
    "a.json": [get("/a", { tests: [{ field: "a", mode: "EMPTY" }] })],
    "spy.cjs": spy,
  });
  const { output } = await run(["a.json"], { env: { NODE_OPTIONS: `--require ${path("spy.cjs")}` } });
  t.regex(output, /LOADED \S*spy\.cjs restest\.cjs command\.cjs chunk-\w+\.cjs\n/);
});
