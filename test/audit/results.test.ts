import test from "ava";
import { get, play, project } from "../support/command.js";
import { inTurn } from "../support/server.js";
import { stepOn } from "../support/verdicts.js";

const LAMP = { id: 7, name: "Lamp", lit: true };
const CHECKS_ID = { tests: [{ field: "id", value: 7 }] };

for (const [minimum, exit] of [
  [40, 0],
  [41, 1],
]) {
  test(`every report and the library agree on 40% under --min-score ${minimum}`, async (t) => {
    const flags = ["--min-score", `${minimum}`, "--json", "r.json", "--junit", "r.xml", "--html", "r.html"];
    const result = await play(t, [get("/a", CHECKS_ID)], { routes: { "/a": LAMP }, flags });
    const report = result.json("r.json");
    t.deepEqual([result.exit, report.exitCode, report.gates[0].passed], [exit, exit, exit === 0]);
    t.is(/<failure[^>]*--min-score asks for 41%/.test(result.read("r.xml")), exit === 1);
    t.is(/<title>restest: Audit/.test(result.read("r.html")), exit === 1);
    const held = JSON.parse(/id="results">(.*?)<\/script>/s.exec(result.read("r.html"))[1]);
    t.deepEqual([held.audit, held.gates], [report.audit, report.gates]);
    const { exitCode, audit } = await stepOn(t, LAMP, CHECKS_ID, { minScore: minimum });
    t.deepEqual([exitCode, audit.steps[0].missed], [exit, report.audit.steps[0].missed]);
  });
}

test("a step that several shards ran counts once, at its weakest", async (t) => {
  const calling = [{ action: "include", exec: true, filename: "_shared.json" }];
  const files = { "a.json": calling, "b.json": calling, "_shared.json": [get("/a", CHECKS_ID)] };
  const { run, command } = await project(t, files, { "/a": inTurn({ id: 7 }, LAMP) });
  for (const n of [1, 2]) await run(["a.json", "b.json", "--audit", "--shard", `${n}/2`, "--json", `out/${n}.json`]);
  for (const reports of [
    ["out/1.json", "out/2.json"],
    ["out/2.json", "out/1.json"],
  ]) {
    const { exit, output, json } = await command(["merge", ...reports, "--min-score", "50", "--json", "out/all.json"]);
    t.is(exit, 1, output);
    t.regex(output, /^Audit: 4 of 10 faults would be caught \(40%\)$/m);
    const { audit, files: merged } = json("out/all.json");
    t.deepEqual(audit, json("out/2.json").audit);
    // The page finds a step's bodies by its place.
    const [{ path, line, column }] = audit.steps;
    t.like(
      merged[0].steps.find(({ response }) => response),
      { path, line, column },
    );
  }
});

const FOREIGN = {
  Jikken: ["a.jkt", "request:\n  url: API/a\nresponse:\n  status: 200\n  body: { id: 7 }\n  strict: false\n"],
  Capti: [
    "a.yaml",
    'suite: S\ntests:\n  - test: T\n    request: { method: GET, url: "API/a" }\n    expect: { status: 200, body: { id: 7 } }\n',
  ],
  Qapir: [
    "a.yml",
    `name: S
test_steps:
  - description: T
    type: http
    method: GET
    url: API/a
    expected_http_status: 200
    execute: |
      SELECT $.id AS \${var.id} FROM \${response.body}
      EXPECT \${var.id} -eq 7;
`,
  ],
};

for (const [format, [name, text]] of Object.entries(FOREIGN)) {
  test(`a ${format} file is audited, and advised in its own terms`, async (t) => {
    const { command } = await project(t, { [name]: text }, { "/a": LAMP });
    const { exit, output, json } = await command([name, "--audit", "--json", "r.json"]);
    t.is(exit, 0, output);
    t.like(json("r.json").audit.steps[0], { path: name, format: { name: format }, caught: 4, total: 10 });
    for (const shown of [output, (await command(["merge", "r.json"])).output]) {
      t.true(shown.includes(`add a ${format} check to`), shown);
      t.notRegex(shown, /"field"|--audit-fix/);
    }
  });
}

test("a token that a response repeats as a key, or a URL as its path, is masked", async (t) => {
  const token = "tok-27182818";
  const routes = { [`/${token}`]: { token, sessions: { [token]: 1 } } };
  const { output, json } = await play(t, [get(`/${token}`)], { routes, flags: ["--audit", "--json", "r.json"] });
  const shown = output.slice(output.indexOf("Audit:")) + JSON.stringify(json("r.json").audit);
  t.true(shown.includes("sessions.***"));
  t.false(shown.includes(token), shown);
});

test("--min-score on an audit of nothing asks for something to audit", async (t) => {
  const flags = ["--min-score", "50"];
  const { exit, output } = await play(t, [get("/a", { audit: false })], { routes: { "/a": LAMP }, flags });
  t.is(exit, 1);
  t.regex(output, /Give it something to audit/);
  t.notRegex(output, /checks that the audit names/);
});

test("audit.ignore may name what its step captures, and never changes the verdict", async (t) => {
  const keys = { fields: ["name"], audit: { ignore: ["by.%(name)s", "by.%(unset)s"] } };
  const { exitCode, audit } = await stepOn(t, { name: "a", by: { a: 1, b: 1 } }, keys, { audit: true });
  t.is(exitCode, 0);
  t.deepEqual(
    audit.steps[0].missed.map(({ place }) => place),
    ["name", "by.b"],
  );
});
