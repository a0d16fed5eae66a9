import test from "ava";
import { bothWays } from "../support/both-ways.js";
import { project } from "../support/command.js";
import { inTurn, reply, together } from "../support/server.js";

const DATA = {
  n: 4,
  s: "two words",
  blank: "",
  on: true,
  nil: null,
  none: [],
  nums: [1, 2],
  jobs: [
    { id: 1, twin: 1, note: "x" },
    { id: 2, twin: 2 },
  ],
};
const routes = () => ({
  "/data": reply(200, DATA, { "X-Build": "b-1" }),
  "/bad": reply(500),
  "/moved": reply(302, "", { location: "/data" }),
});
const qapir = (title, text, expected = {}, more = {}) =>
  bothWays(`qapir: ${title}`, { "q.yml": text, ...more }, { routes, ...expected });
const step = (url, more = "") => `  - {description: D, type: http, url: "API/${url}", ${more}}\n`;

const SELECTED = `SELECT ${[...Object.keys(DATA), "gone"].map((key) => `$.${key} AS @{var.${key}}`).join(" AND ")} FROM @{response.body};`;
const executing = (qtl) => `name: Q\ntest_steps:\n  - url: API/data\n    execute: |\n      ${SELECTED}\n      ${qtl}\n`;
const JOBS = "SELECT_ALL $.id AS @{var.id} AND $.twin AS @{var.twin} AND $.note AS @{var.note} FROM @{var.jobs}";

/** An expectation that holds, and one that does not. */
const TERMS = [
  ["@{var.on} -type bool AND @{var.nums} -type array", "@{var.n} -type string"],
  ["@{var.s} -eq two words AND @{var.s} -eq 'two words' AND @{var.on} -eq true", '@{var.n} -eq "4 AND 5"'],
  ["@{var.n} -neq @{var.s}", "@{var.nil} -neq 1"],
  ["@{var.n} -lt 5 AND @{var.n} -le 4", "@{var.n} -lt 4"],
  ["@{var.n} -gt -1.5 AND @{var.n} -ge 4 AND", "@{var.n} -ge 5"],
  ["@{var.nums} -len 2 AND @{var.s} -len >8 AND @{var.none} -len <= 0", "@{var.nums} -len <@{var.nums#1}"],
  ["@{var.s} -in [two words, @{var.n}]", "@{var.n} -in []"],
  ["@{var.n} -nin @{var.nums}", "@{var.gone} -nin [1]"],
  ["@{var.s} -contains o w AND @{var.nums} -contains 2", "@{var.s} -contains -"],
  ["@{var.nums} -ncontains 3", "@{var.n} -ncontains 3"],
  ["@{var.blank} -exists", "@{var.nil} -exists"],
  ["@{var.gone} -nexists AND @{var.nil} -nexists", "@{var.blank} -nexists"],
  ["IF_EXISTS @{var.gone} -eq 1 AND IF_EXISTS @{var.nil} -eq 1", "IF_EXISTS @{var.n} -eq 1"],
].map((pair) => pair.map((terms) => `EXPECT ${terms};`));

const CLAUSES = [
  [
    `${JOBS} EXPECT_ALL @{var.id} -gt 0 AND IF_EXISTS @{var.note} -eq x EXPECT @{var.note#1} -nexists;`,
    `${JOBS} EXPECT_ALL @{var.note} -neq y;`,
  ],
  [`${JOBS} EXPECT_ALL @{var.id} -eq @{var.twin};`, `${JOBS} EXPECT_ALL @{var.note} -eq @{var.note};`],
  [
    "FROM @{var.nums} SELECT_ALL $ AS @{var.x} EXPECT_ALL @{var.x} -in [1, 2];",
    "FROM @{var.none} SELECT_ALL $ AS @{var.x} EXPECT_ALL @{var.x} -nexists;",
  ],
  [
    "SELECT $.jobs[?(@.note=='x' || @.note=='a AND b')] AS @{var.one} FROM @{response.body}; SELECT_ALL $.id AS @{var.x} FROM @{var.one} EXPECT @{var.one} -type object AND @{var.x#0} -eq 1;",
    "SELECT $.jobs[?(@.id>@{var.n})] AS @{var.x} FROM @{response.body} EXPECT @{var.x} -exists;",
  ],
  [
    "FROM @{response.headers} SELECT x-build AS @{var.h} EXPECT @{var.h} -eq b-1;",
    "FROM @{response.headers} SELECT X-Gone AS @{var.h} EXPECT @{var.h} -exists;",
  ],
  ["EXPECT @{var.n} -eq 4 SET @{var.n} [1, [a b]] EXPECT @{var.n} -len 2;", "SET @{var.n} 5 EXPECT @{var.n} -eq 4;"],
];

for (const [passing, failing] of [...TERMS, ...CLAUSES]) {
  qapir(passing, executing(passing));
  qapir(failing, executing(failing), { exit: 1, says: /q\.yml:6:\d+/ });
}

for (const [qtl, says] of [
  ["EXPECT @{var.n} -equals 4;", /6:23.*no term -equals/s],
  ["EXPECT @{var.n} -eq 4", /semicolon/],
  ["EXPECT @{var.n} -neq 1 @{var.n} -eq 9;", /AND is missing/],
  ["EXPECT @{var.n} -exists 1;", /takes no value/],
  ["EXPECT @{var.n} -gt;", /needs a value/],
  ["EXPECT @{var.n} -gt few;", /only compares numbers/],
  ["EXPECT @{vars.n} -exists;", /var\.n/],
  ["SELCT $.a AS @{var.a};", /Did you mean "SELECT"/],
  ["SELECT $.a FROM @{response.body};", /PATH AS/],
  ["SELECT $.a AS @{var.a};", /no FROM/],
  ["SELECT $.a[ AS @{var.a} FROM @{response.body};", /JSONPath/],
  ["SET @{param.a} 1;", /cannot be set/],
] as const) {
  qapir(`refused: ${qtl}`, executing(qtl), { exit: 2, says });
}
qapir("refused: an unknown key", `test_steps:\n${step("a", "expected_status: 200")}`, {
  exit: 2,
  says: /q\.yml:2.*no key "expected_status"/s,
});
qapir("a payload on a GET is its body", `test_steps:\n${step("a", "method: GET, payload: x")}`, {
  check: (t, { requests }) => t.like(requests, [{ method: "GET", body: "x" }]),
});
qapir("refused: parameters of two lengths", `test_parameters: {a: [1], b: [1, 2]}\ntest_steps:\n${step("a")}`, {
  exit: 2,
  says: /one length/,
});

qapir(
  "headers, query_params, parameters, and a payload that arrives intact",
  `name: With @{param.p}
test_parameters: {p: ['say "hi" 100%(x)s', "@{env.p}"]}
test_steps:\n${step("a", `method: POST, headers: {X-P: "@{env.p}"}, query_params: {on: true}, payload: '{"in": "@{param.p}", "out": @{param.p}}'`)}`,
  {
    flags: ["--key", "p:key"],
    says: /With key/,
    check: (t, { requests }) =>
      t.deepEqual(
        requests.map(({ url, headers, body }) => [url, headers["x-p"], JSON.parse(body)]),
        ['say "hi" 100%(x)s', "key"].map((p) => ["/a?on=true", "key", { in: p, out: p }]),
      ),
  },
);
qapir(
  "graphql",
  'test_steps:\n  - {type: graphql, url: API/g, graphql_query: "query Q($id: ID) { a }", graphql_variables: {id: 1}, graphql_operation_name: Q}',
  {
    check: (t, { requests }) =>
      t.like(requests[0], {
        method: "POST",
        body: '{"query":"query Q($id: ID) { a }","variables":{"id":1},"operationName":"Q"}',
      }),
  },
);
qapir(
  "a redirect is followed unless it is expected",
  `test_steps:\n${step("moved", "expected_http_status: 200")}${step("moved", 'expected_http_status: "@{env.code}"')}${step("bad")}`,
  {
    flags: ["--key", "code:302"],
    sent: ["GET /moved", "GET /data", "GET /moved", "GET /bad"],
  },
);
qapir(
  "a step retries with all its clauses",
  `test_steps:\n${step("job", 'retries: 2, interval: 5ms, execute: "SELECT $.n AS @{var.n} FROM @{response.body}; SET @{var.m} 2 EXPECT @{var.n} -eq @{var.m};"')}`,
  {
    routes: () => ({ "/job": inTurn({ n: 1 }, { n: 2 }) }),
    sent: ["GET /job", "GET /job"],
  },
);
qapir(
  "a test retries with the same parameters",
  `retries: 1\ntest_parameters: {id: ["@{gen.uuid}"]}\ntest_steps:\n${step("bad?@{param.id}&t=@{gen.timestamp}", "expected_http_status: 200")}`,
  {
    exit: 1,
    check: (t, { requests }) =>
      t.regex(requests.map(({ url }) => url).join(" "), /^\/bad\?([\da-f-]{36})&t=\d{13} \/bad\?\1&t=\d{13}$/),
  },
);

const SUITE = {
  ".qapir/suites/all.yml": "test_files: [first.yml, sub/first.yml, last.yml]",
  ".qapir/environments/local.yml": "environment_variables: {kept: file, other: 1}",
  ".qapir/tests/first.yml": `test_steps:\n${step("@{env.kept}", 'execute: "SET @{env.kept} changed AND @{var.own} 1;"')}${step("bad", "expected_http_status: 200")}${step("never")}`,
  ".qapir/tests/sub/first.yml": `test_steps:\n${step("@{env.kept}", 'execute: "EXPECT @{var.own} -nexists;"')}`,
  ".qapir/tests/last.yml": `test_steps:\n${step("last")}`,
};
for (const path of [".qapir/suites/all.yml", "."]) {
  bothWays(`qapir: in ${path} a failure ends only its test, and only the environment lasts`, SUITE, {
    routes,
    path,
    flags: ["--env-load", ".qapir/environments/local.yml"],
    exit: 1,
    says: /1 failed/,
    sent: ["GET /file", "GET /bad", "GET /changed", "GET /last"],
  });
}
qapir(
  "a parallel test runs beside the others",
  `test_steps:\n${step("meet")}`,
  { path: ".", routes: () => ({ "/meet": together(2) }) },
  { "r.yml": `parallel: true\ntest_steps:\n${step("meet")}` },
);

test("convert does not overwrite other content, and may be run again", async (t) => {
  const { command, write, read } = await project(t, { "q.yml": `test_steps:\n${step("a")}` });
  const convert = async () => (await command(["convert", "q.yml", "--out", "."])).exit;
  t.deepEqual([await convert(), await convert()], [0, 0]);
  write("q.json", "edited");
  t.deepEqual([await convert(), read("q.json")], [2, "edited"]);
});
