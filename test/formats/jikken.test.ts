import test from "ava";
import { bothWays } from "../support/both-ways.js";
import { project } from "../support/command.js";
import { inTurn, reply } from "../support/server.js";

const USER = {
  name: "Ines",
  age: 30,
  tags: ["a", "b"],
  rows: [
    { id: 1, at: 5 },
    { id: 2, at: 6 },
  ],
  seen: "2024-06-11 19:03:31.123 UTC",
  mail: "i@example.com",
};
const routes = () => ({
  "/user": reply(200, USER, { "x-build": "7" }),
  "/bad": reply(500),
  "/moved": reply(302, "", { location: "/user" }),
});
const jkt = (title, text, expected = {}, more = {}) =>
  bothWays(`jikken: ${title}`, { "a.jkt": text, ...more }, { routes, ...expected });
const bodies =
  (wanted) =>
  (t, { requests }) =>
    t.deepEqual(
      requests.map(({ body }) => body),
      wanted,
    );

// The test's own fields
jkt(
  "name, description and the dashboard's keys",
  "name: Label\ndescription: d\nplatformId: 01J\nproject: p\nenv: qa\nrequest: {url: API/bad}",
  { sent: ["GET /bad"], says: /Label/ },
);
jkt(
  "id, requires and extract",
  "requires: Auth\nrequest: {url: 'API/a/@{n}', params: [{param: ids, value: 'x@{ids}'}]}",
  { sent: ["GET /user", "GET /a/Ines?ids=x%5B1%2C2%5D"] },
  {
    "z.jkt":
      "id: auth\nrequest: {url: API/user}\nresponse: {extract: [{name: n, field: name}, {name: ids, field: rows.id}]}",
  },
);
jkt(
  "tags and disabled",
  "tags: Smoke x\nrequest: {url: API/a}",
  { path: ".", flags: ["-r", "-t", "smoke"], sent: ["GET /a"] },
  {
    "b.jkt": "tags: x\nrequest: {url: API/b}",
    "c.jkt": "tags: smoke\ndisabled: true\nrequest: {url: API/c}",
  },
);
jkt(
  "setup, request, stages, delay and cleanup",
  `setup: {request: {url: API/setup}, response: {status: 200}}
request: {url: API/main}
stages:
  - {name: One, delay: 5, request: {url: "API/@{v}"}, variables: [{name: v, value: own}]}
  - {request: {url: "API/@{v}"}}
cleanup: {onsuccess: {url: API/won}, onfailure: {url: API/lost}, always: {method: Delete, url: API/bad}}
variables: [{name: v, value: outer}]`,
  { sent: ["GET /setup", "GET /main", "GET /own", "GET /outer", "GET /won", "DELETE /bad"] },
);
jkt(
  "a failed setup",
  "setup: {request: {url: API/bad}, response: {status: 200}}\nrequest: {url: API/main}\ncleanup: {onfailure: {url: API/lost}}",
  { exit: 1, sent: ["GET /bad", "GET /lost"] },
);
jkt("a file in JSON", '{"request": {"url": "API/a"}}', { sent: ["GET /a"] });
jkt(
  "a key that only holds anchors",
  "shapes:\n  text: &text {name: x, type: string}\nrequest: {url: API/user}\nresponse: {strict: false, bodySchema: {type: object, schema: {name: *text}}}",
);

// Request
jkt(
  "method, params, headers and body",
  `request:
  method: Patch
  url: API/a?x=1
  params: [{param: p, value: a b}, {param: p, value: 1.10}]
  headers: [{header: X-A, value: 1}, {header: x-a, value: 2}]
  body: {__direct__: "100%(x)s %% @{not.a.name}"}`,
  {
    check: (t, { requests: [request] }) =>
      t.like(request, {
        method: "PATCH",
        url: "/a?x=1&p=a%20b&p=1.10",
        headers: { "x-a": "1, 2" },
        body: '{"__direct__":"100%(x)s %% ${not.a.name}"}',
      }),
  },
);
jkt(
  "no body, no token and no redirect unless stated",
  "request: {method: Post, url: API/moved}\nresponse: {status: 302}",
  {
    flags: ["--key", "token:abcd"],
    check: (t, { requests }) =>
      t.deepEqual(
        requests.map(({ body, headers }) => [body, headers.authorization]),
        [["", undefined]],
      ),
  },
);
jkt(
  "pieces of a URL",
  "request: {url: '@{base}@{link}'}\nstages: [{request: {url: '@{base}x/@{part}'}}]\nvariables: [{name: base, value: API/}, {name: link, value: 'a?p=2'}, {name: part, value: 'b?p=3'}]",
  { sent: ["GET /a?p=2", "GET /x/b?p=3"] },
);
jkt(
  "a body from a schema",
  "request: {method: Post, url: API/a, bodySchema: {type: Object, schema: {n: {type: Int, min: 4, max: 4}}}}",
  { check: bodies(['{"n":4}']) },
);

// Response
for (const [response, exit] of [
  ["status: {oneOf: [200, 204]}", 0],
  ["status: {noneOf: [200]}", 1],
  ["status: {min: 201}", 1],
  ["time: 60000", 0],
  ["time: {min: 60000}", 1],
  ["headers: [{header: X-Build, value: 7}]", 0],
  ["headers: [{header: X-Build, value: $exists}]", 1],
  ["body: {name: Ines}", 1],
  ["strict: false, body: {name: Ines, tags: [a]}", 0],
  ["strict: false, body: {name: $exists}", 1],
  ["strict: false, body: {age: {$gt: 1}}", 1],
  ["ignore: [age, tags, seen, mail, rows.at], body: {name: Ines, rows: [{id: 1}, {id: 2}]}", 0],
  ["extract: [{name: a, field: gone}]", 1],
  ["bodySchema: {type: Object, schema: {name: Ines}}", 1],
]) {
  jkt(`response {${response}}`, `request: {url: API/user}\nresponse: {${response}}`, { exit });
}

for (const [field, passing, failing] of [
  ["age", "{type: integer, min: 30, max: 30}", "{type: Int, noneOf: [30]}"],
  ["age", "{type: Float, anyOf: [30]}", "{type: String}"],
  ["name", "{type: Name, length: 4, pattern: '(?i)^ines'}", "{type: String, maxLength: 3}"],
  ["mail", "{type: Email}", "{type: Boolean}"],
  ["seen", "{type: Datetime, format: '%F %T%.3f %Z', min: '2024-01-01'}", "{type: Date}"],
  ["tags", "{type: List, minLength: 2, schema: {oneOf: [a, b]}}", "{type: List, schema: {type: Int}}"],
  ["rows", "{type: List, schema: {type: Object, schema: {id: '@{id}'}}}", "{type: Object}"],
]) {
  for (const [spec, exit] of [
    [passing, 0],
    [failing, 1],
  ]) {
    jkt(
      `bodySchema ${field}: ${spec}`,
      `request: {url: API/user}
response: {strict: false, bodySchema: "@{whole}"}
variables: [{name: id, type: Int, max: 2}, {name: whole, type: Object, schema: {${field}: ${spec}}}]`,
      { exit },
    );
  }
}

jkt(
  "a check reads a variable before the same response replaces it",
  `request: {url: API/user}
response: {strict: false, body: {name: "@{n}"}, extract: [{name: n, field: name}]}
variables: [{name: n, value: old}]`,
  { exit: 1 },
);
jkt(
  "what is extracted outlasts a variable of that name",
  "request: {url: 'API/user?@{n}'}\nresponse: {extract: [{name: n, field: name}]}\nvariables: [{name: n, value: old}]",
  { path: ".", sent: ["GET /user?old", "GET /Ines"] },
  { "b.jkt": "request: {url: 'API/@{n}'}" },
);

// Compare
const compared = (more) =>
  `request: {method: Post, url: API/new, body: {a: 1}, params: [{param: a, value: 1}], headers: [{header: X-A, value: 1}]}\ncompare: {url: API/old, ${more}}`;
const second =
  (wanted) =>
  (t, { requests }) =>
    t.like(requests[1], wanted);
jkt("compare inherits params and headers, not the method or body", compared(""), {
  check: second({ method: "GET", url: "/old?a=1", body: "", headers: { "x-a": "1" } }),
});
jkt("compare states its own", compared("method: Put, body: [1], params: [{param: b, value: 2}], headers: []"), {
  check: second({ method: "PUT", url: "/old?b=2", body: "[1]", headers: { "x-a": undefined } }),
});
jkt(
  "compare adds and ignores",
  compared(
    "ignoreParams: [a], addParams: [{param: c, value: 3}], ignoreHeaders: [x-a], addHeaders: [{header: X-B, value: 2}]",
  ),
  {
    check: second({ url: "/old?c=3", headers: { "x-a": undefined, "x-b": "2" } }),
  },
);
for (const [strict, exit] of [
  [true, 1],
  [false, 0],
]) {
  jkt(`compare with strict ${strict}`, `${compared(`strict: ${strict}`)}\nresponse: {ignore: [at]}`, {
    exit,
    routes: () => ({ "/new": { at: 1, more: 1 }, "/old": { at: 2 } }),
  });
}
jkt(
  "expected headers hold for the second response too",
  "request: {url: API/user}\ncompare: {url: API/twin}\nresponse: {headers: [{header: x-build, value: 7}]}",
  { exit: 1, routes: () => ({ ...routes(), "/twin": USER }) },
);

// Variables
const sending = (variables, head = "") =>
  `${head}request: {method: Post, url: API/a, body: ["@{v}"]}\nvariables: [${variables}]`;
jkt("value keeps its type", sending("{name: v, value: {$file: [1, '@{my-n}']}}, {name: my-n, value: 2}"), {
  check: bodies(['[{"$file":[1,2]}]']),
});
jkt("valueSet and iterate", sending("{name: v, valueSet: [1, 2]}", "iterate: 3\n"), {
  check: bodies(["[1]", "[2]", "[1]"]),
});
jkt("a list under value is a list", sending("{name: v, value: [1, 2]}"), { check: bodies(["[[1,2]]"]) });
jkt("a list under value cycles with iterate", sending("{name: v, value: [1, 2]}", "iterate: 2\n"), {
  check: bodies(["[1]", "[2]"]),
});
jkt(
  "a file of text is trimmed",
  sending("{name: v, file: data/word}"),
  { check: bodies(['["007"]']) },
  { "data/word": "007\r\n" },
);
jkt(
  "a file of JSON is data, whatever its name",
  sending("{name: v, file: body.txt}"),
  { check: bodies(['[{"a":1}]']) },
  { "body.txt": '{"a": 1}' },
);
jkt(
  "modifier and format",
  sending(
    "{name: v, type: Date, value: '2024-03-31', format: '%d/%m', modifier: {operation: subtract, value: 1, unit: months}}",
  ),
  { check: bodies(['["29/02"]']) },
);
jkt("--key overrides a variable", sending("{name: v, value: file}"), {
  flags: ["--key", "v:key"],
  check: bodies(['["key"]']),
});

for (const [spec, shape] of [
  ["type: Int, min: 1, max: 2, noneOf: [1]", /^\[2\]$/],
  ["type: Float, min: 1, max: 2", /^\[1\.\d+\]$/],
  ["type: String, length: 3", /^\["\w{3}"\]$/],
  ["type: string, minLength: 2, maxLength: 2, pattern: '^[ab]+$'", /^\["[ab]{2}"\]$/],
  ["type: Boolean, oneOf: [true]", /^\[true\]$/],
  ["type: Email", /@example\.com/],
  ["type: Name", /^\["\w+ \w+"\]$/],
  ["type: Date, format: '%Y'", /^\["\d{4}"\]$/],
  ["type: Datetime", /T\d\d:/],
  ["type: List, length: 2, schema: {anyOf: [7]}", /^\[\[7,7\]\]$/],
  [
    "type: Object, schema: {a: {type: admin}, b: {type: Bool, noneOf: [false]}}",
    /^\[\{"a":\{"type":"admin"\},"b":true\}\]$/,
  ],
  ["value: '@{NOW} @{NOW_UTC} @{TODAY} @{TODAY_UTC}'", /^\["(?:[\d-]{10} [\d:]{8}\.\d{3} ){2}[\d-]{10} [\d-]{10}"\]$/],
  ["value: '@{TODAY}', modifier: {operation: add, value: 2, unit: weeks}", /^\["[\d-]{10}"\]$/],
] as const) {
  jkt(`a variable with ${spec}`, sending(`{name: v, ${spec}}`), {
    check: (t, { requests }) => t.regex(requests[0].body, shape),
  });
}

// Configuration
const twoTests = { "b.jkt": "request: {url: API/b}" };
const FAILING = "request: {url: API/bad}\nresponse: {status: 200}";
jkt("a failure stops the run", FAILING, { path: ".", exit: 1, sent: ["GET /bad"] }, twoTests);
jkt(
  "continueOnFailure",
  FAILING,
  { path: ".", exit: 1, sent: ["GET /bad", "GET /b"] },
  { ...twoTests, ".jikken": '[settings]\ncontinueOnFailure=true\nenvironment="qa"\napiKey="k"\ndevMode=true' },
);
jkt(
  "JIKKEN_CONTINUE_ON_FAILURE",
  FAILING,
  { path: ".", exit: 1, env: { JIKKEN_CONTINUE_ON_FAILURE: "false" }, sent: ["GET /bad"] },
  { ...twoTests, ".jikken": "[settings]\ncontinueOnFailure=true" },
);
jkt(
  "globals: home, folder, environment, local",
  "request: {url: 'API/@{a}/@{b}/@{c}/@{d}'}\nvariables: [{name: d, value: 'local-@{d}'}]",
  { env: { JIKKEN_GLOBAL_c: "env" }, sent: ["GET /home/folder/env/local-folder"] },
  {
    ".home/.jikken": '[globals]\na="home"\nb="home"',
    ".jikken": '[globals]\nb="folder"\nc="folder"\nd="folder"',
  },
);
jkt(
  ".jikkenignore",
  "request: {url: API/a}",
  { path: ".", sent: ["GET /a"] },
  { ".jikkenignore": "# old\nold/\n*.wip.jkt\nb.jkt\n", "old/x.jkt": "{", "sub/y.wip.jkt": "{", ...twoTests },
);

test("jikken: a secret is sent, masked, and not copied by convert", async (t) => {
  const { command } = await project(t, {
    "a.jkt": "request: {url: 'API/a?${pin}'}",
    ".jikken": '[secrets]\npin="pin-value"\n[settings]\nbypassCertVerification=true',
  });
  const [ran, converted] = [await command(["a.jkt"]), await command(["convert", "a.jkt"])];
  t.deepEqual(ran.sent, ["GET /a?pin-value"]);
  t.notRegex(ran.output + converted.output, /pin-value/);
  t.like(JSON.parse(converted.stdout), {
    defaults: { pin: { $env: "JIKKEN_SECRET_pin", secret: true } },
    actions: [{ insecure: true }],
  });
});

test("jikken: cookies carry over, and a run may mix formats", async (t) => {
  const files = {
    "a.jkt": "request: {url: API/in}",
    "b.json": '{"actions": [{"url": "API/b"}]}',
    "c.jkt": "request: {url: API/c}",
  };
  const { requests } = await (
    await project(t, files, { "/in": inTurn(reply(200, {}, { "set-cookie": "s=1" })) })
  ).command(["."]);
  t.deepEqual(
    requests.map(({ headers }) => headers.cookie),
    [undefined, "s=1", "s=1"],
  );
});

// Faults
for (const [text, says] of [
  ["request: {url: API/a}\nrespones: {}", /a\.jkt:2:1.*Did you mean "response"/s],
  ["request: {url: API/a, headers: [{name: a, value: b}]}", /no key "name"/],
  ["request: {url: API/a}\nresponse: {body: {}, bodySchema: {}}", /both "body" and "bodySchema"/],
  ["request: {url: API/a}\nvariables: [{name: v, type: Strng}]", /Did you mean "String"/],
  ["request: {url: API/a}\nvariables: [{name: v, value: 1, min: 0}]", /generated value/],
  ["response: {status: 200}", /needs a "request"/],
] as const) {
  jkt(`refused: ${says.source}`, text, { exit: 2, says });
}
jkt(
  "refused: a misspelt setting",
  "request: {url: API/a}",
  { exit: 2, says: /\.jikken:2:1.*continueOnFailure/s },
  { ".jikken": "[settings]\ncontinueOnFailur=true" },
);
