import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import fc from "fast-check";
import { startDemoApi } from "../../src/demo/server.js";
import { OPENAPI_IMPORT_PROPERTY } from "../properties/openapi-import.js";
import { folderWith, project, ROOT, restest } from "../support/command.js";
import { reply } from "../support/server.js";

const text = { type: "string" };
const object = (properties, more = {}) => ({ type: "object", required: Object.keys(properties), properties, ...more });
const content = (schema, type = "application/json", more = {}) => ({ content: { [type]: { schema, ...more } } });
const answers = (status, more = {}) => ({ responses: { [status]: { description: "Done", ...more } } });
const ok = answers(200);
const creates = (schema, more = {}) => answers(201, { ...(schema && content(schema)), ...more });
const param = (name, place, more = {}) => ({ name, in: place, required: true, schema: text, ...more });
const inPath = (...names) => ({ parameters: names.map((name) => param(name, "path")) });
const described = (paths, more = {}) => ({ openapi: "3.0.3", info: { title: "Pens", version: "1" }, paths, ...more });

/** Converts the document, and runs the result against a server that notes each request. */
async function converted(t, document, { routes = {}, files = {}, flags = [] } = {}) {
  const { command, run, json, read } = await project(t, { "api.json": document, ...files }, routes);
  const { exit, output, sent } = await command(["convert", "api.json", "--out", "out"]);
  t.deepEqual([exit, sent], [0, []], output);
  const todos = json("out/api.json").actions.filter(({ action }) => action === "todo");
  return { ...(await run(["out/api.json", ...flags])), said: output, todos, written: read("out/api.json") };
}

test("the demo's document becomes a workflow that passes, and keeps to that document", async (t) => {
  const api = await startDemoApi();
  t.teardown(api.close);
  const { folder: cwd, json } = folderWith(t, {
    "login.json": [
      {
        method: "post",
        url: "/auth/login",
        body: { email: "ada@example.com", password: "open-sesame" },
        fields: ["token"],
      },
    ],
  });
  const document = join(ROOT, "actions/_openapi.yaml");
  await restest(["login.json", "--base-url", api.url, "--env-save", "saved.json"], { cwd });
  await restest(["convert", document, "--out", "out"], { cwd });
  const secrets = ["--secret", `token:${json("saved.json").token}`, "--secret", "password:open-sesame"];
  const { exit, output } = await restest(
    ["out/_openapi.json", "--base-url", api.url, "--openapi", document, ...secrets],
    { cwd },
  );
  t.is(exit, 0, output);
  t.regex(output, /12 passed/);
  t.notRegex(output, /warning/i);
  const piped = await restest(["convert", "-"], { cwd, input: readFileSync(document, "utf8") });
  t.deepEqual(JSON.parse(piped.stdout), json("out/_openapi.json"));
});

test("ids come from a body, a link, Location and the request, and the newest is deleted first", async (t) => {
  const item = (...names) => ({ ...inPath(...names), delete: ok });
  const links = { read: { operationId: "readInk", parameters: { code: "$response.body#/made/0/ref" } } };
  const { exit, sent, requests, said } = await converted(
    t,
    described({
      "/shops/{shopId}": item("shopId"),
      "/shops/{shop}/pens/{id}": { ...item("shop", "id"), get: ok },
      "/shops/{shop}/pens": {
        ...inPath("shop"),
        post: creates(undefined, { headers: { Location: { schema: text } } }),
      },
      "/shops/": { post: creates(object({ data: object({ owner: object({ id: text }), id: { type: "integer" } }) })) },
      "/colours/{code}": { ...inPath("code"), get: { operationId: "readInk", ...ok } },
      "/inks": {
        post: { requestBody: content(object({ shop_id: { type: "integer" } })), ...creates(undefined, { links }) },
      },
      "/tags": { post: { requestBody: content(object({ name: { example: "a b" } })), ...creates() } },
      "/tags/{name}": item("name"),
      "/old/{id}": { parameters: [param("id", "path", { example: "x/y" })], delete: ok },
    }),
    {
      routes: {
        "/shops/": reply(201, { data: { owner: { id: "o" }, id: 5 } }),
        "/shops/5/pens": reply(201, {}, { location: "/shops/5/pens/p9?new" }),
        "/inks": reply(201, { made: [{ ref: "i3" }] }),
        "/tags": reply(201),
      },
    },
  );
  t.deepEqual(sent, [
    ...["/shops/", "/shops/5/pens", "/inks", "/tags"].map((path) => `POST ${path}`),
    ...["/shops/5/pens/p9", "/colours/i3"].map((path) => `GET ${path}`),
    ...["/tags/a%20b", "/shops/5/pens/p9", "/shops/5", "/old/x%2Fy"].map((path) => `DELETE ${path}`),
  ]);
  t.deepEqual([exit, requests[2].body], [0, '{"shop_id":5}']);
  t.regex(said, /did not create: DELETE \/old\/\{id\}\.$/m);
});

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const schemas = {
  Node: object({ kids: { type: "array", items: ref("Node") }, next: { oneOf: [ref("Node"), { type: "null" }] } }),
  Pet: object({ kind: text }, { discriminator: { propertyName: "kind", mapping: { cat: "Cat" } } }),
  Cat: { allOf: [ref("Pet"), object({ lives: { type: "integer", minimum: 9 } })] },
};
const DRAWN = [
  [{ type: "number", exclusiveMinimum: 0, exclusiveMaximum: 1 }, 0.5],
  [{ type: "integer", maximum: -10, multipleOf: 7 }, -14],
  [{ type: "number", minimum: 1.05, multipleOf: 0.1 }, 1.1],
  [{ type: "string", pattern: "^[A-Z]{2}-\\d{3}$" }, "BB-111"],
  [{ type: "string", maxLength: 2 }, "ex"],
  [{ type: "string", format: "date", examples: ["soon"] }, "2030-01-15"],
  [{ type: "string", example: 12 }, "12"],
  [{ enum: ["a", "b"], default: "b" }, "b"],
  [{ enum: ["a", "b"], not: { const: "a" } }, "b"],
  [{ type: "array", minItems: 2, uniqueItems: true, items: { type: "integer" } }, [1, 2]],
  [{ type: "array", prefixItems: [{ type: "boolean" }, { const: "%(x)s" }] }, [true, "%(x)s"]],
  [object({ id: { readOnly: true }, a: text }, { example: { id: 1, a: "x" } }), { a: "x" }],
  [{ type: "object", minProperties: 1, additionalProperties: { type: "integer" } }, { key1: 1 }],
  [ref("Node"), { kids: [], next: null }],
  [ref("Cat"), { kind: "cat", lives: 9 }],
];

test("drawn values are plain, and meet their schemas", async (t) => {
  const requestBody = content(object({ ...DRAWN.map(([schema]) => schema) }));
  const document = described({ "/a": { post: { requestBody, ...ok } } }, { openapi: "3.1.0", components: { schemas } });
  const { requests, todos } = await converted(t, document);
  t.deepEqual(todos, []);
  t.deepEqual(
    Object.values(JSON.parse(requests[0].body)),
    DRAWN.map(([, value]) => value),
  );
});

test("required parameters are sent in their styles", async (t) => {
  const list = { schema: { type: "array", items: text }, example: ["a", "b"] };
  const parameters = [
    param("m", "path", { ...list, style: "matrix", explode: true }),
    param("each", "query", list),
    param("piped", "query", { ...list, style: "pipeDelimited" }),
    param("deep", "query", { style: "deepObject", schema: object({ min: { type: "integer" } }) }),
    param("json", "query", { schema: undefined, ...content(object({ on: { type: "boolean" } })) }),
    param("page", "query", { required: false }),
    param("X-List", "header", list),
    param("theme", "cookie", { schema: { enum: ["dark"] } }),
  ];
  const { requests } = await converted(t, described({ "/a/{m}": { get: { parameters, ...ok } } }));
  const [{ url, headers }] = requests;
  t.is(decodeURIComponent(url), '/a/;m=a;m=b?each=a&each=b&piped=a|b&deep[min]=1&json={"on":true}');
  t.like(headers, { "x-list": "a,b", cookie: "theme=dark" });
});

test("forms, uploads and other bodies", async (t) => {
  const binary = { type: "string", format: "binary" };
  const sends = (...given) => ({ post: { requestBody: content(...given), ...ok } });
  const { requests, todos, exit } = await converted(
    t,
    described({
      "/form": sends(object({ name: text }), "application/x-www-form-urlencoded"),
      "/parts": sends(object({ photo: binary, meta: object({ n: { type: "integer" } }) }), "multipart/form-data"),
      "/xml": sends(object({}), "application/xml", { example: "<a/>" }),
      "/patch": sends(object({}), "application/merge-patch+json", { examples: { one: { value: { a: 1 } } } }),
      "/image": sends(binary, "image/png"),
    }),
    { files: { "sample-photo.bin": "PIXELS" } },
  );
  const [form, parts, xml, patch] = requests.map(({ headers, body }) => `${headers["content-type"]} ${body}`);
  t.is(form, "application/x-www-form-urlencoded name=Example+name");
  t.regex(parts, /^multipart.*name="meta"\s+\{"n":1\}.*name="photo".*PIXELS/s);
  t.deepEqual([xml, patch], ["application/xml <a/>", 'application/merge-patch+json {"a":1}']);
  t.deepEqual([exit, requests.length, todos.map(({ text }) => text)], [3, 4, ["sample-body.png"]]);
});

test("each operation gets its own credentials, and no example of one is copied", async (t) => {
  const securitySchemes = {
    bearer: { type: "http", scheme: "Bearer" },
    oauth: { type: "oauth2", flows: {} },
    basic: { type: "http", scheme: "basic" },
    header: { type: "apiKey", in: "header", name: "X-Shop" },
    query: { type: "apiKey", in: "query", name: "key" },
    cookie: { type: "apiKey", in: "cookie", name: "sid" },
  };
  const needs = (...names) => ({ get: { security: [Object.fromEntries(names.map((name) => [name, []]))], ...ok } });
  const pin = content(object({ pin: { type: "string", format: "password", example: "stale-pin" } }));
  const secrets = ["token:t1", "token_2:t2", "password:p", "x_shop:h", "key:q", "sid:c", "pin:n"];
  const { requests, written, said } = await converted(
    t,
    described(
      {
        "/default": { get: ok },
        "/open": { put: { security: [], requestBody: pin, ...ok } },
        "/oauth": needs("oauth"),
        "/basic": needs("basic"),
        "/keys": needs("header", "query", "cookie"),
      },
      { security: [{ bearer: [] }], components: { securitySchemes } },
    ),
    { flags: ["--key", "username:u", ...secrets.flatMap((one) => ["--secret", one])] },
  );
  t.deepEqual(
    requests.map(({ headers }) => headers.authorization),
    ["Bearer t1", undefined, "Bearer t2", "Basic dTpw", undefined],
  );
  t.like(requests[4], { url: "/keys?key=q", headers: { "x-shop": "h", cookie: "sid=c" } });
  t.is(requests[1].body, '{"pin":"n"}');
  t.notRegex(written + said, /stale/);
  for (const one of secrets) t.true(said.includes(`--secret ${one.split(":")[0]}:`), one);
});

test("servers, their variables, and Swagger's forms", async (t) => {
  const servers = [{ url: "./{stage}/", variables: { stage: { default: "v2", enum: ["v1", "v2"] } } }];
  const own = { servers: [{ url: "/other" }], get: ok };
  const relative = await converted(t, described({ "/a": { get: answers("2XX") }, "/b": own }, { servers }));
  t.deepEqual([relative.exit, relative.sent], [0, ["GET /v2/a", "GET /other/b"]]);
  t.regex(relative.said, /--base-url/);
  const tags = { name: "tags", in: "formData", required: true, type: "array", items: text, "x-example": ["a", "b"] };
  const paths = { "/a": { post: { parameters: [tags], ...ok } } };
  const { requests } = await converted(t, { swagger: "2.0", basePath: "/v1", paths });
  t.like(requests[0], { url: "/v1/a", body: "tags=a%2Cb" });
});

test("other files are read, a URL is not, and what cannot be made is a todo", async (t) => {
  const sends = (schema, type = undefined) => ({ post: { requestBody: content(schema, type), ...ok } });
  const document = described({
    "/file": sends({ $ref: "parts/pen.yaml" }),
    "/remote": sends({ $ref: "API/pen.json" }),
    "/never": sends(object({ n: { type: "integer", minimum: 2, maximum: 1 } })),
    "/long": sends(object({ a: { type: "string", pattern: "^(a{9999}){9999}$" } })),
    "/xml": sends(object({ a: text }), "application/xml"),
    "/locked": { get: { security: [{ lost: [] }], ...ok } },
    "/gone": { $ref: "gone.yaml" },
  });
  const files = { "parts/pen.yaml": "example: { ink: blue }" };
  const { todos, requests, exit } = await converted(t, JSON.stringify(document), { files });
  t.deepEqual(
    todos.map(({ text }) => text),
    ["POST /remote", "POST /never", "POST /long", "POST /xml", "GET /locked", "/gone"],
  );
  t.deepEqual([exit, requests.map(({ body }) => body)], [3, ['{"ink":"blue"}']]);
});

test("values that a faulty schema cannot judge are sent, and said to be unchecked", async (t) => {
  const requestBody = content(object({ n: { type: "integer", minimum: "few" } }));
  const { said, requests } = await converted(t, described({ "/a": { post: { requestBody, ...ok } } }));
  t.regex(said, /api\.json:\d+: The values of POST \/a are unchecked\. .*"minimum" must be a number/);
  t.is(requests[0].body, '{"n":1}');
});

test("a broken document is refused with its place", async (t) => {
  const broken = {
    "a.yaml": ["openapi: 4.0.0\npaths: {}\n", /a\.yaml:1:10: This version is not read/],
    "b.yaml": ["openapi: 3.0.0\npaths: {}\n", /b\.yaml:2:8: This document has no operations/],
    "c.json": ['{\n  "openapi": "3.0.0",\n  "token": "stale-1" "paths"', /c\.json:3:/],
  };
  for (const [name, [source, message]] of Object.entries(broken)) {
    const { exit, output } = await restest(["convert", name], { cwd: folderWith(t, { [name]: source }).folder });
    t.is(exit, 2);
    t.regex(output, message);
    t.notRegex(output, /stale/);
  }
});

test("any document becomes a workflow that passes check, without its credentials", async (t) => {
  await t.notThrowsAsync(fc.assert(OPENAPI_IMPORT_PROPERTY, { seed: 1, numRuns: 150 }));
});
