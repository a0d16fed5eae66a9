import test from "ava";
import { bothWays } from "../support/both-ways.js";
import { project } from "../support/command.js";
import { inTurn, reply, together } from "../support/server.js";

const DISH = {
  id: 7,
  name: "Green dip",
  none: [],
  gone: null,
  parts: ["lime", "salt"],
  grid: [[1], [5]],
  cooks: [{ id: "a", lead: true }, { id: "b" }],
  note: "Made by Ines at v1.2.",
};
const routes = () => ({
  "/dish": reply(200, DISH, { "x-n": "5", authorization: "Bearer j.w.t", "set-cookie": "sid=1; Path=/" }),
  "/bad": reply(500),
});
const suite = (title, text, expected = {}, more = {}) =>
  bothWays(`capti: ${title}`, { "s.yaml": `suite: S\n${text}`, ...more }, { routes, ...expected });
const getting = (url, more = "expect: {}") => `  - {test: T, request: {method: GET, url: "API/${url}"}, ${more}}\n`;

const VARIABLES = `variables:
  ID: 7
  RULE: $regex /dip/
  RULES: [$includes lime, $includes salt]
  LEAD: {lead: true}
  WORD: "[a-z]+"
  IF_LEAD: ["@{LEAD}", {id: a}]
`;

for (const [body, exit] of [
  ["{name: Green dip, id: '@{ID}'}", 0],
  ["{id: '7'}", 1],
  ["{name: $exists, gone: $absent, other: $absent, none: $empty}", 0],
  ["{gone: $exists}", 1],
  ["{name: '\\$exists'}", 1],
  ["{parts: $length 2, name: $length >= 3, cooks: $length == 2}", 0],
  ["{parts: $length < 2}", 1],
  ["{name: '$regex /(?i)^GREEN @{WORD}$/'}", 0],
  ["{name: '@{RULE}'}", 0],
  ["{parts: $includes $regex /^s/, grid: $includes $includes 5}", 0],
  [`{cooks: '$includes "{ "id": "b" }"'}`, 0],
  [`{cooks: '$includes { "id": "c" }'}`, 1],
  ["{cooks: '$includes @{LEAD}'}", 0],
  [`{cooks: '$all { "id": "$exists" }', none: $all 1}`, 0],
  ["{cooks: '$all @{LEAD}'}", 1],
  ["{id: $not $all 1}", 1],
  ["{name: $not Red dip, parts: $not $empty}", 0],
  ["{other: $not 1}", 1],
  ["{parts: '$and @{RULES}'}", 0],
  ["{id: '$or [1, @{ID}]'}", 0],
  ["{cooks: '$all $if @{IF_LEAD}'}", 0],
  [`{id: '$if ["$gt 9", 10, 8]'}`, 1],
  ["{parts: [lime], cooks: [], grid: [null, [5]], other: null}", 0],
  ["{parts: [lime, salt, more]}", 1],
  ["{$type: $absent}", 0],
]) {
  suite(`the body ${body}`, `${VARIABLES}tests:\n${getting("dish", `expect: {status: 2xx, body: ${body}}`)}`, { exit });
}

for (const [expect, exit] of [
  ["{status: 200}", 0],
  ["{status: 4xx}", 1],
  ["{headers: {X-N: '$or [5, 6]'}}", 0],
  ["{headers: {x-n: $not 5}}", 1],
]) {
  suite(`expect ${expect}`, `tests:\n${getting("dish", `description: d, expect: ${expect}`)}`, { exit });
}

suite(
  "a request, in part or whole from variables",
  `variables:
  URL: "@{BASE}a"
  BASE: API/
  BODY: {n: "@{N}", text: "n=@{N} 7%(x)s"}
  N: 1
  WHOLE: {method: PUT, url: "@{URL}", body: "@{BODY}", params: {q: a b}, headers: {X-N: "@{N}"}}
tests:
  - {test: A, request: "@{WHOLE}", expect: {}}
  - {test: B, request: {method: POST, url: "@{URL}"}, expect: {}}`,
  {
    check: (t, { requests }) =>
      t.deepEqual(
        requests.map(({ method, url, body, headers }) => [method, url, body, headers["x-n"]]),
        [
          ["PUT", "/a?q=a%20b", '{"n":1,"text":"n=1 7%(x)s"}', "1"],
          ["POST", "/a", "", undefined],
        ],
      ),
  },
);

suite(
  "extraction: whole, nested, embedded, and from headers",
  `tests:\n${getting("dish", `expect: {}, extract: {headers: {Authorization: "Bearer @{JWT}"}, body: {id: "@{ID}", cooks: [{}, {id: "@{COOK}"}], note: "Made by @{WHO} at @{V}."}}`)}${getting("@{ID}/@{COOK}/@{WHO}/@{V}/@{JWT}")}`,
  {
    sent: ["GET /dish", "GET /7/b/Ines/v1.2/j.w.t"],
  },
);

const extracting = (url, more = "") => getting(url, `expect: {${more}}, extract: {body: {id: "@{ID}"}}`);
const counting = () => ({ "/new": inTurn({ id: 1 }, { id: 2 }) });
suite(
  "a variable follows what is extracted",
  `variables: {AT: "rows/@{ID}"}\ntests:\n${extracting("new")}${getting("@{AT}")}${extracting("new")}${getting("@{AT}")}`,
  {
    routes: counting,
    sent: ["GET /new", "GET /rows/1", "GET /new", "GET /rows/2"],
  },
);
suite(
  "a test checks before it extracts",
  `tests:\n${extracting("new")}${extracting("new", 'body: {id: "@{ID}"}')}${getting("@{ID}")}`,
  { routes: counting, exit: 1, sent: ["GET /new", "GET /new", "GET /2"] },
);
suite(
  "define holds for its test",
  `variables: {A: suite, AT: "at-@{A}"}\ntests:\n${getting("@{AT}", "define: {A: own}")}${getting("@{A}", 'define: {A: "@{A}2"}')}${getting("@{AT}")}`,
  { sent: ["GET /at-own", "GET /suite2", "GET /at-suite"] },
);
suite(
  "a name comes from --key, the suite, the environment, then env_file",
  `variables: {A: suite, B: suite}\ntests:\n${getting("@{A}/@{B}/@{C}/@{D}")}`,
  { flags: ["--key", "A:key"], env: { B: "env", C: "env" }, sent: ["GET /key/suite/env/file"] },
  {
    "capti-config.yml": "env_file: .env",
    ".env": "C=file\nD=file",
  },
);
suite(
  "a missing env_file is a warning",
  `tests:\n${getting("a")}`,
  { says: /warning.*no file \.env/s },
  { "capti-config.yaml": "env_file: .env" },
);
suite(
  "should_fail and print_response",
  `tests:\n${getting("dish", "should_fail: true, print_response: true, expect: {status: 404}")}`,
  { says: /x-n: 5.*Green dip/s },
);
suite(
  "every test and suite runs, each suite with its own cookies",
  `tests:\n${getting("bad", "expect: {status: 200}")}${getting("dish")}${getting("a")}`,
  {
    path: ".",
    exit: 1,
    check: (t, { requests }) =>
      t.deepEqual(
        requests.map(({ headers }) => headers.cookie),
        [undefined, undefined, "sid=1", undefined],
      ),
  },
  { "t.yaml": `suite: T\ntests:\n${getting("b")}` },
);
suite("parallel", `parallel: true\ntests:\n${getting("meet").repeat(3)}`, { routes: () => ({ "/meet": together(3) }) });

const script = (word, wait = "finished") =>
  `[{script: "echo ${word} >> trace; exit 1", description: d, wait_until: ${wait}}]`;
const traced =
  (wanted) =>
  (t, { read }) =>
    t.is(read("trace").trim().replaceAll("\n", " "), wanted);
const SETUP = `setup: {before_all: ${script("all")}, before_each: ${script("in")}, after_each: ${script("out")}, after_all: [{script: "echo end >> trace"}]}\n`;
const CONFIG = { "capti-config.yaml": `setup: {before_all: ${script("first")}, after_all: ${script("last")}}` };
suite(
  "scripts around a suite and its tests",
  `${SETUP}tests:\n${getting("a").repeat(2)}`,
  { flags: ["--allow-exec"], check: traced("first all in out in out end last") },
  CONFIG,
);
suite(
  "a config's scripts run once around its suites",
  `tests:\n${getting("a")}`,
  { path: ".", flags: ["--allow-exec"], sent: ["GET /a", "GET /b"], check: traced("first last") },
  { ...CONFIG, "t/t.yaml": `suite: T\ntests:\n${getting("b")}` },
);
suite("scripts need --allow-exec", `${SETUP}tests:\n${getting("a")}`, { exit: 2, says: /--allow-exec/ });

test("capti: each way to wait", async (t) => {
  const waits = ["finished", "5 seconds", "2", "port 3000", "output 'up now'", "output 'up now"];
  const scripts = [...waits.map((wait_until) => ({ script: "echo %(x)s ${HOME}", wait_until })), { script: "true" }];
  const { command } = await project(t, {
    "s.yaml": JSON.stringify({ suite: "S", setup: { before_all: scripts }, tests: [] }),
  });
  const { setup } = JSON.parse((await command(["convert", "s.yaml"])).stdout);
  t.deepEqual(
    setup.map(({ wait_until }) => wait_until),
    ["finished", "5s", "2s", "port 3000", "output 'up now'", "output up now", "none"],
  );
  t.is(setup[0].run, "echo %%(x)s ${HOME}");
});

suite("refused: an unknown key", `tests:\n${getting("a", "expcet: {}")}`, {
  exit: 2,
  says: /s\.yaml:3.*Did you mean "expect"/s,
});
suite(
  "refused: variables in a circle",
  `variables: {A: ["@{B}"], B: ["@{A}"]}\ntests:\n${getting("a", 'expect: {body: "@{A}"}')}`,
  { exit: 2, says: /circle/ },
);
suite("refused: a bad matcher", `tests:\n${getting("a", 'expect: {body: "$regex /(/"}')}`, {
  exit: 2,
  says: /s\.yaml:3.*regular expression/s,
});
