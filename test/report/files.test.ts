import { execFileSync } from "node:child_process";
import test from "ava";
import postman from "postman-collection";
import { get, play, post, project, set } from "../support/command.js";
import { closedOrigin, inTurn, reply } from "../support/server.js";
import { findProgram, needing } from "../support/tools.js";

const withPython = needing(findProgram("python3"), "python3");
const ODD = '<b a="1">&amp; ]]> \x01 \ufffe';

async function mixedRun(t, flags) {
  const actions = [
    set("token", "tok-12345"),
    {
      title: "Group",
      actions: [
        post("/flaky", { title: "Flaky", retries: 1, body: "=1+1\t\n" }),
        get("/a", { title: "Twin", repeat: 2 }),
      ],
    },
    get("/skipped", { skip: true }),
    get(await closedOrigin(), { title: "Refused" }),
    { on_failure: undefined, title: ODD, url: "/bad" },
  ];
  const files = {
    "b.json": {
      actions: [get("/bad"), { action: "batch_exec", name: "later" }],
      cleanup: { on_success: [get("/won")] },
    },
  };
  const routes = { "/flaky": inTurn(reply(503), {}), "/bad": reply(500, ODD) };
  const later = { action: "batch_set", name: "later", actions: [get("/later")] };
  return play(
    t,
    { on_failure: "next_step", actions: [later, ...actions] },
    { routes, files, flags: ["b.json", ...flags] },
  );
}

const python = (code, path) =>
  JSON.parse(
    execFileSync(
      "python3",
      ["-c", `import csv, json, sys, xml.etree.ElementTree as xml\nprint(json.dumps(${code}))`, path],
      { encoding: "utf8" },
    ),
  );

test("JSON lists every planned step, and a retried one once", async (t) => {
  const report = (await mixedRun(t, ["--json", "r.json"])).json("r.json");
  t.like(report, { version: 1, exitCode: 1, summary: { passed: 4, failed: 2, errors: 1, skipped: 3 } });
  t.deepEqual(
    report.files.map(({ path, steps }) => [path, steps.map(({ status }) => status).join(" ")]),
    [
      ["a.json", "passed passed passed passed skipped error failed"],
      ["b.json", "failed skipped skipped"],
    ],
  );
  t.like(report.files[0].steps[1], {
    title: "Flaky",
    within: ["Group"],
    attempts: 2,
    request: { method: "POST" },
    response: { status: 200 },
  });
  t.like(report.files[0].steps[6], {
    title: ODD,
    failures: [{ kind: "check", expected: "200", actual: "500", path: "a.json" }],
  });
});

withPython("JUnit is well formed, its counts are true, and its names differ", async (t) => {
  const { path } = await mixedRun(t, ["--junit", "r.xml"]);
  const [totals, cases] = python(
    "[(root := xml.parse(sys.argv[1]).getroot()).attrib, [[c.get('name'), *(e.tag for e in c)] for c in root.iter('testcase')]]",
    path("r.xml"),
  );
  t.like(totals, { tests: "9", failures: "2", errors: "1", skipped: "3" });
  t.deepEqual(cases.slice(0, 6), [
    ["Group › Flaky"],
    ["Group › Twin"],
    ["Group › Twin (2)"],
    ["GET /skipped", "skipped"],
    ["Refused", "error"],
    ['<b a="1">&amp; ]]> \\u0001 \ufffd', "failure"],
  ]);
});

withPython("CSV has a row for each request, and no cell is a formula", async (t) => {
  const { path } = await mixedRun(t, ["--csv", "r.csv"]);
  const rows = python("list(csv.DictReader(open(sys.argv[1], newline=''), delimiter='\\t'))", path("r.csv"));
  t.deepEqual(
    rows.map((row) => row.status_code),
    ["503", "200", "200", "200", "", "500", "500"],
  );
  t.like(rows[0], { method: "POST", path: "/flaky", params: "'=1+1\t\n" });
  t.is(rows[0].end_time - rows[0].start_time, Number(rows[0].duration));
});

test("Postman's own library loads the collection", async (t) => {
  const flags = [
    "--postman",
    "r.json",
    "--postman-name",
    "Shop",
    "--postman-base-url",
    "{{host}}",
    "--postman-auth-value",
    "Bearer {{token}}",
  ];
  const collection = new postman.Collection((await mixedRun(t, flags)).json("r.json"));
  const [{ name, request }] = collection.items.all();
  t.deepEqual([collection.name, collection.items.count(), name], ["Shop", 7, "Flaky"]);
  t.deepEqual(
    [request.method, `${request.url}`, request.headers.get("Authorization"), request.body.raw],
    ["POST", "{{host}}/flaky", "Bearer {{token}}", "=1+1\t\n"],
  );
});

test("the log appends exchanges and dumps, unless --log-clean", async (t) => {
  const workflow = {
    system: { log_file: "%(name)s.log" },
    actions: [get("/a"), set("n", 1), { action: "dump", fields: ["n"], print: false }],
  };
  const { run, read } = await project(t, { "a.json": workflow, "x.log": "earlier\n" });
  t.notRegex((await run(["a.json", "--key", "name:x"])).output, /n = 1/);
  t.regex(read("x.log"), /^earlier\n=== .*\ncurl .*> GET .*< 200 OK.*# n = 1/s);
  await run(["a.json", "--log", "x.log", "--log-clean", "--key", "name:y"]);
  t.regex(read("x.log"), /^=== /);
});

for (const flags of [
  ["--junit", "v.json/deep/r.xml"],
  ["--junit", "out/r.xml", "--json", "out"],
  ["--html", "."],
  ["--json", "a.json"],
  ["--csv", "r", "--log", "r"],
  ["--json", "v.json", "--env-load", "v.json"],
]) {
  test(`${flags.join(" ")} is refused before the first request`, async (t) => {
    t.like(await play(t, [get("/a")], { files: { "v.json": {} }, flags }), { exit: 2, sent: [] });
  });
}

test("system.output_file_name is log_file", async (t) => {
  const { read } = await play(t, { system: { output_file_name: "api.log" }, actions: [get("/orders")] });
  t.regex(read("api.log"), /GET .*\/orders/);
});
