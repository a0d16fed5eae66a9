// The ways in which a secret enters a run, and all that a workflow can then do with it.
import { json, v3 } from "../support/api-documents.js";
import { get, post, set } from "../support/command.js";
import { reply } from "../support/server.js";

const escaped = (text) => JSON.stringify(text).slice(1, -1);
const asAscii = (text) =>
  text.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** How a server may send a value back. */
export const SPELLINGS = {
  plain: (text) => text,
  upper: (text) => text.toUpperCase(),
  url: encodeURIComponent,
  "url twice": (text) => encodeURIComponent(encodeURIComponent(text)),
  form: (text) => `${new URLSearchParams({ "": text })}`.slice(1),
  json: escaped,
  "json in ASCII": (text) => asAscii(escaped(text)).replaceAll("/", "\\/"),
  "json in a query": (text) => encodeURIComponent(escaped(text)),
  html: (text) => text.replace(/[^\w ]/gu, (sign) => `&#${sign.codePointAt(0)};`),
  base64: (text) => Buffer.from(text).toString("base64"),
  base64url: (text) => Buffer.from(text).toString("base64url"),
  hex: (text) => Buffer.from(text).toString("hex"),
};

const number = { type: "number" };
const numbers = json({ additionalProperties: { ...number, items: { ...number, additionalProperties: number } } });
const strict = {
  parameters: [
    ["q", "query"],
    ["X-A", "header"],
    ["c", "cookie"],
  ].map(([name, where]) => ({ name, in: where, schema: number })),
  requestBody: numbers,
  responses: { 200: { ...numbers, headers: { "Set-Cookie": { schema: number }, "X-Token": { schema: number } } } },
};

/** An OpenAPI document that has a complaint about every value. */
export const BROKEN_BY_ALL = v3(
  Object.fromEntries(["/echo", "/a", "/me"].map((path) => [path, { get: strict, post: strict }])),
);

const failing = (field, more = {}) => ({ field, value: "other", ...more });

/** Each takes the name of a variable that holds the secret. */
export const USES = {
  url: (v) => [get(`/echo?q=%(${v})s`, { status: 201 }), get(`/a/%(${v}|url)s`)],
  body: (v) => [post("/echo", { body: { a: [`%(${v})s`], [`%(${v})s`]: 1 }, print_response: true })],
  form: (v) => [post("/echo", { body: { a: `%(${v})s` }, content: "form", status: 201 })],
  upload: (v) => [post("/a", { body: { a: `%(${v})s` }, files: { f: "a.json" } })],
  "upload's name": (v) => [post("/a", { files: { f: { path: "a.json", filename: `%(${v})s` } }, status: 201 })],
  template: (v) => [set("held", `%(${v})s`), post("/echo", { body_template: "held.xml", status: 201 })],
  graphql: (v) => [get("/echo", { graphql: { query: `{ a(b: "%(${v})s") }`, variables: { a: `%(${v})s` } } })],
  "body of a GET": (v) => [get("/echo", { send_body: true, body: { a: `%(${v})s` }, status: 201 })],
  "saved body": (v) => [get("/a", { save_body: `a.json/%(${v})s` })],
  header: (v) => [get("/a", { headers: { "X-A": `%(${v})s` }, cookies: { c: `%(${v}|url)s` } })],
  basic: (v) => [get("/a", { auth: { basic: ["me", `%(${v})s`] }, status: 201 })],
  title: (v) => [{ title: `In %(${v})s`, actions: [get("/a", { title: `As %(${v}|lower)s` })] }],
  test: (v) => [get("/echo", { tests: [failing("said"), failing("list"), failing("url", { value: `%(${v})s` })] })],
  hint: () => [get("/echo"), { fields: [["list.[v=other].v", "x"]] }],
  path: (v) => [get("/echo", { fields: [[`list.[x=%(${v})s].v`, "x"]], tests: [failing(`["%(${v})s"]`)] })],
  pattern: (v) => [get("/echo", { expect: { body: { said: 1, url: `%(${v})s` }, strict: true } })],
  schema: () => [get("/echo", { expect: { schema: { properties: { said: { type: "number" } } } } })],
  compare: () => [get("/echo", { compare: { url: "/a" } })],
  dump: (v) => [set("both", `a%(${v})sb`), set("coded", `%(${v}|base64)s`), { action: "dump" }],
  dumps: (v) => [get("/echo", { dumps: ["*", "rt:body", "rt:vars", `rt:vars.${v}`] })],
  functions: (v) => [
    set("parts", `%(${v}|split('7'))s`),
    set("changed", `%(${v}|replace('7', '-'))s %(${v}|hex|base64|unbase64|unhex|regex('8.*'))s`),
    { tests: [failing(`rt:vars.${v}.split('8')[0]`), failing(`rt:vars.${v}.upper().jwt()`)] },
    get("/echo", { fields: [["list[0].v.regex('^[^7]*7')", "head"]], dumps: ["list[*].v.replace('8', '8 ')"] }),
    { action: "dump" },
  ],
  copy: (v) => [{ action: "copy", from: v, to: "again" }, get("/a?q=%(again)s")],
  error: (v) => [set("n", `%(${v})d`), { action: "sleep", ms: `%(${v})s` }, post("/a", { body_file: `%(${v})s` })],
  condition: (v) => [{ action: "if", field: v, mode: "GT", value: 1, actions: [] }],
  shell: () => [{ action: "shell", run: "env | grep ^RESTEST_ | grep Q; exit 1" }],
};

/** All that reads the value at `path` of the last response, without capturing it. */
const reading = (path) => [
  { tests: [failing(path), failing(path, { mode: "STARTS_WITH" }), failing(path, { mode: "SIZE", value: 1 })] },
  { dumps: [path, "rt:headers", "rt:cookies", "rt:body"] },
  { fields: [`${path}.deeper`, { path, regex: "^other", save: "x" }] },
  { action: "if", field: "rt:body", mode: "GT", value: 1, actions: [] },
];

const inBody = (body, ...steps) => ({ routes: { "/me": body }, actions: () => steps });
const captured = (body, step) => ({ routes: { "/me": body }, actions: (later) => [step, ...later], variable: "v" });
const padding = "x".repeat(300_000);
const forCookie = (text) => encodeURIComponent(text).replaceAll("'", "%27");

const CLIENT = { token_url: "/token", client_id: "c", client_secret: "other" };
const AWS = { access_key: "AKID", secret_key: "other", region: "r", service: "s3" };
const authorized = (auth, granted = {}) => ({
  routes: { "/token": { access_token: "t-1", ...granted } },
  actions: () => [get("/echo", { auth, status: 201 }), ...reading("said")],
});

/** Each takes the secret. `variable` names what holds it afterwards; `text` is what was planted, if that differs. */
export const WAYS_IN = {
  "--secret": (s) => ({ flags: ["--secret", `v:${s}`], variable: "v", isNeverSaved: true }),
  "--key": (s) => ({ flags: ["--key", `db_password:${s}`], variable: "db_password" }),
  "the environment": (s) => ({ env: { API_KEY: s }, flags: ["--env"], variable: "API_KEY" }),
  $env: (s) => ({
    env: { V: s },
    actions: (later) => [set("v", { $env: "V", secret: true }), ...later],
    variable: "v",
  }),
  "an env file": (s) => ({
    files: { "v.json": JSON.stringify({ db: { password: s } }) },
    flags: ["--env-load", "v.json"],
    variable: "db.password",
  }),
  "a config file": (s) => ({
    files: { "restest.config.json": JSON.stringify({ secret: { v: s } }) },
    variable: "v",
    isNeverSaved: true,
  }),
  "a CSV": (s) => ({
    files: { "u.csv": `user,password\nada,"${s.replaceAll('"', '""')}"\n` },
    actions: (later) => [{ action: "each", in: { $file: "u.csv" }, as: "row", actions: later }],
    variable: "row.password",
  }),
  "a faulty CSV": (s) => ({
    files: { "u.csv": `user,password\nada,"${s.replaceAll('"', '""')}",more\n` },
    actions: () => [set("rows", { $file: "u.csv" })],
    isRefused: true,
  }),
  "a faulty env file": (s) => ({
    files: { "v.env": `A=1\nDB_PASS ${s}\n` },
    flags: ["--env-load", "v.env"],
    actions: () => [get("/a")],
    isRefused: true,
  }),
  "a client secret": (s) => authorized({ oauth2: { ...CLIENT, client_secret: s } }),
  "a password grant": (s) => authorized({ oauth2: { ...CLIENT, username: "ada", password: s } }),
  "a grant's parameter": (s) => authorized({ oauth2: { ...CLIENT, params: { assertion: s } } }),
  "an access token": (s) => ({ ...authorized({ oauth2: CLIENT }, { access_token: forCookie(s) }), text: forCookie(s) }),
  "a refresh token": (s) => authorized({ oauth2: CLIENT }, { refresh_token: s }),
  "an AWS key": (s) => authorized({ aws: { ...AWS, secret_key: s } }),
  "an AWS session": (s) => authorized({ aws: { ...AWS, session_token: s } }),
  "a Digest password": (s) => authorized({ digest: ["ada", s] }),
  "a JWT's key": (s) => ({
    actions: (later) => [set("v", s), set("signed", { $jwt: { payload: {}, key: "%(v)s" } }), ...later],
    variable: "v",
  }),
  "--cert-password": (s) => ({
    flags: ["--cert-password", s],
    actions: () => [get("/a", { [s]: 1 })],
    isRefused: true,
  }),
  "a set": (s) => ({ actions: (later) => [{ ...set("v", s), secret: true }, ...later], variable: "v" }),
  "a marked field": (s) => captured({ k: s }, get("/me", { fields: [{ path: "k", save: "v", secret: true }] })),
  "a field": (s) => captured({ auth: { token: [s] } }, get("/me", { fields: [["auth.token[0]", "v"]] })),
  "a JSONPath": (s) => captured({ token: s }, get("/me", { fields: [{ path: "$.*", save: "v", unwrap: true }] })),
  "a field with from": (s) =>
    captured({ secret: { a: s } }, get("/me", { fields: [{ from: "secret", path: "a", save: "v" }] })),
  "a regex": (s) => ({
    ...captured(
      reply(200, `a=1&token=${forCookie(s)}`),
      get("/me", { fields: [{ path: "rt:body", regex: "token=(.*)", save: "v" }] }),
    ),
    text: forCookie(s),
  }),
  "a form's hidden field": (s) => ({
    ...captured(
      reply(200, `<input type="hidden" name="csrf_token" value="${forCookie(s)}">`),
      get("/me", { fields: [{ path: "rt:body", regex: 'value="([^"]*)', save: "v" }] }),
    ),
    text: forCookie(s),
  }),
  "a selector": (s) => ({
    ...captured(
      reply(200, `<input type="hidden" name="csrf_token" value="${forCookie(s)}">`),
      get("/me", { fields: [["rt:body.css('input', 'value')", "v"]] }),
    ),
    text: forCookie(s),
  }),
  "a decoded secret": (s) =>
    captured({ token: Buffer.from(s).toString("base64") }, get("/me", { fields: [["token.unbase64()", "v"]] })),
  "the key of an hmac": (s) => ({
    flags: ["--key", `v:${s}`],
    actions: (later) => [get("/a", { tests: [failing("rt:body.hmac('sha1', '%(v)s')")] }), ...later],
    variable: "v",
  }),
  "a test's save": (s) =>
    captured({ password: s }, get("/me", { tests: [{ field: "password", mode: "EXISTS", save: "v" }] })),
  "a captured header": (s) => ({
    ...captured(
      reply(200, {}, { authorization: forCookie(s) }),
      get("/me", { fields: [["rt:headers.Authorization", "v"]] }),
    ),
    text: forCookie(s),
  }),
  "a captured cookie": (s) => ({
    ...captured(
      reply(200, {}, { "set-cookie": `sid=${forCookie(s)}; Path=/x` }),
      get("/me", { fields: [["rt:cookies.sid", "v"]] }),
    ),
    text: forCookie(s),
  }),
  "a cookie of a redirect": (s) => ({
    routes: { "/me": reply(302, "", { location: "/a", "set-cookie": `sid=${forCookie(s)}; Domain=shop.test` }) },
    actions: (later) => [
      get("/me", { fields: [["rt:set_cookies.sid", "v"]] }),
      ...reading("rt:set_cookies.sid.value"),
      ...later,
    ],
    variable: "v.value",
    text: forCookie(s),
  }),
  "a redirect's URL": (s) => ({
    ...captured(
      reply(302, "", { location: `/a?access_token=${forCookie(s)}` }),
      get("/me", { fields: [["rt:redirects[0].location", "v"]], tests: [failing("rt:redirects")] }),
    ),
    text: forCookie(s),
  }),
  "an event": (s) =>
    captured(
      reply(200, `data: ${JSON.stringify({ token: s })}\n\ndata: ${JSON.stringify({ echo: s })}\n\n`),
      get("/me", { stream: { until: { data: { echo: 1 } } }, fields: [["rt:events[0].data.token", "v"]] }),
    ),
  "an appended field": (s) => ({
    ...captured({ auth: { token: s } }, get("/me", { fields: [{ path: "auth.token", save: "v", append: true }] })),
    variable: "v[0]",
  }),
  "a body": (s) =>
    inBody({ user: { password: s }, echo: `is ${s}` }, get("/me"), ...reading("user.password"), ...reading("echo")),
  "a long body": (s) =>
    inBody(
      { padding, keys: [{ api_key: s }], echo: s },
      get("/me", { expect: { body: { keys: [{ api_key: 1 }] } }, compare: { url: "/a" } }),
      { fields: ["keys.[api_key=other].id"] },
      ...reading("echo"),
    ),
  "the second response": (s) => ({
    routes: { "/me": { padding, token: s }, "/a": { padding, token: "" } },
    actions: () => [get("/a", { compare: { url: "/me" } })],
  }),
  "a response's header": (s) =>
    inBody(
      reply(200, { echo: forCookie(s) }, { "x-auth-token": forCookie(s) }),
      get("/me", { expect: { headers: { "X-Auth-Token": "other" } } }),
      ...reading("rt:headers.x-auth-token"),
    ),
  "a response's cookie": (s) =>
    inBody(
      reply(200, {}, { "set-cookie": `sid=${forCookie(s)}` }),
      get("/me"),
      ...reading("rt:headers.set-cookie"),
      get("/a"),
    ),
  "a request's body": (s) => inBody({ echo: s }, post("/me", { body: { password: s } }), ...reading("echo")),
  "a request's query": (s) =>
    inBody({ echo: s }, get("/me", { params: { filter: { api_key: s } } }), ...reading("echo")),
  "a request's header": (s) => inBody({ echo: s }, get("/me", { headers: { "X-Api-Key": s } }), ...reading("echo")),
  "an expected value": (s) =>
    inBody(
      { user: { password: "other" }, users: [{ token: "other" }] },
      get("/me", { tests: [{ value: s, field: "user.password" }, failing("missing")] }),
      get("/me", { tests: [{ value: [s], mode: "IN", field: "users[*].token" }] }),
    ),
  "an expected pattern": (s) =>
    inBody(
      { user: { password: "other" }, users: [{ token: "other" }] },
      get("/me", { expect: { body: { user: { password: s }, users: { $includes: { token: s } } } } }),
      get("/me", { expect: { schema: { properties: { user: { properties: { password: { const: s } } } } } } }),
    ),
};
