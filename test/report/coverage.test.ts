import { join } from "node:path";
import test from "ava";
import { run as runLibrary } from "../../dist/index.js";
import { startDemoApi } from "../../src/demo/server.js";
import { ROOT } from "../support/command.js";
import { documentOf, halfCovered } from "../support/covered.js";

test("a missed gate fails the run in the terminal and in every report", async (t) => {
  const { run, json, read } = await halfCovered(t);
  const reports = ["--json", "r.json", "--junit", "r.xml", "--html", "r.html"];
  const { exit, output } = await run(["t", "--openapi", "api.json", "--min-coverage", "50.5", ...reports]);
  t.is(exit, 1);
  t.regex(output, /Coverage under 50.5%, 2 passed.*Never called:\n {2}GET \/c\n {2}GET \/d\n\n✗ 2 of 4 operations/s);
  t.like(json("r.json"), { exitCode: 1, gates: [{ flag: "--min-coverage", minimum: 50.5, passed: false }] });
  t.regex(read("r.xml"), /<testsuites [^>]*tests="3" failures="1".*<failure message="2 of 4/s);
  t.regex(read("r.html"), /<title>restest: Coverage is under 50.5%/);
  t.is((await run(["t", "--openapi", "api.json", "--min-coverage", "50"])).exit, 0);
});

test("a gate needs a document and a percentage", async (t) => {
  const { run } = await halfCovered(t);
  t.like(await run(["t", "--min-coverage", "0"]), { exit: 2, sent: [] });
  t.like(await run(["t", "--openapi", "api.json", "--min-coverage", "101"]), { exit: 2, sent: [] });
});

test("a secret in a described path is masked", async (t) => {
  const { run, read } = await halfCovered(t, { "api.json": documentOf("/a", "/b", "/hook/k9Zq2xLm") });
  const { output } = await run(["t", "--openapi", "api.json", "--json", "r.json", "--secret", "hook:k9Zq2xLm"]);
  t.regex(output, /GET \/hook\/\*\*\*/);
  t.notRegex(read("r.json"), /k9Zq2xLm/);
});

test("the demo serves a document of all its routes, and every example holds to it", async (t) => {
  const { url, close } = await startDemoApi();
  t.teardown(close);
  const options = { files: [join(ROOT, "actions")], baseUrl: url, proxy: "", openapi: [`${url}/openapi.json`] };
  const { ok, warnings, files, coverage } = await runLibrary(options);
  t.true(ok);
  t.deepEqual([...warnings, ...files.flatMap(({ steps }) => steps.flatMap((step) => step.warnings))], []);
  const { routes } = await (await fetch(url)).json();
  t.deepEqual(
    coverage.details.map(({ method, path }) => `${method} ${path.replace("{id}", ":id")}`).sort(),
    routes.sort(),
  );
});
