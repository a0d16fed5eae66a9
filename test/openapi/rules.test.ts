// Matching and the checks of one exchange, as tables.
import test from "ava";
import fc from "fast-check";
import { RequestHeaders } from "../../src/http/headers.js";
import { Response } from "../../src/http/response.js";
import { Contract } from "../../src/openapi/contract.js";
import { loadDocument } from "../../src/openapi/load.js";
import { apiOf, nameOf } from "../../src/openapi/operations.js";
import { RequestRules } from "../../src/openapi/request-rules.js";
import { ResponseRules } from "../../src/openapi/response-rules.js";
import { PARAMETER_STYLES_PROPERTY, PATH_TEMPLATES_PROPERTY } from "../properties/openapi-text.js";
import { answers, gives, integer, json, plain, text, v2, v3, withId } from "../support/api-documents.js";
import { folderWith } from "../support/command.js";

const load = (t, document) =>
  loadDocument(folderWith(t, { "api.json": document }).path("api.json"), { fetch: () => t.fail("It fetched.") });

const hop = (url, { method = "GET", headers = {}, body = undefined } = {}) => ({
  method,
  url: new URL(url, "http://api.test"),
  headers: new RequestHeaders(Object.entries(headers).map(([name, value]) => ({ name, values: [value] }))),
  body: body === undefined ? undefined : Buffer.from(body),
});

async function matcher(t, ...documents) {
  const contract = new Contract(await Promise.all(documents.map((document) => load(t, document))));
  return (url, baseUrl = "http://api.test", method = "GET") => {
    const held = contract.hold({ request: hop(url, { method }), baseUrl: baseUrl || undefined });
    return held ? (held.operation ? nameOf(held.operation) : "undescribed") : "not held";
  };
}

const pathsOf = (...paths) => Object.fromEntries(paths.map((path) => [path, gives({})]));

test("literal segments win from the left, among the paths that have the method", async (t) => {
  const paths = pathsOf("/{a}/x", "/u/{id}", "/u/me", "/u/{id}.json", "/", "/café", "/{a}/{b}/c");
  const match = await matcher(t, v3({ ...paths, "/u/new": { post: { responses: {} } }, "x-note": gives({}) }));
  for (const [url, path] of [
    ["/u/x", "/u/{id}"],
    ["/v/x", "/{a}/x"],
    ["/u/me", "/u/me"],
    ["/u/%6De", "/u/me"],
    ["/u/7.json", "/u/{id}.json"],
    ["/u/.json", "/u/{id}"],
    ["/u/a%2Fc", "/u/{id}"],
    ["/u/%ff", "/u/{id}"],
    ["/u/new", "/u/{id}"],
    ["/café", "/café"],
    ["/?a=1", "/"],
  ])
    t.is(match(url), `GET ${path}`, url);
  for (const url of ["/u/", "/u/me/", "/x-note", "/U/me"]) t.is(match(url), "undescribed", url);
});

test("origins and prefixes come from servers at every level, and from the base URL", async (t) => {
  const variables = { region: { default: "eu", enum: ["eu", "us"] }, v: { default: "v1", enum: ["v2"] } };
  const servers = [{ url: "https://{region}.api.test:443/{v}/", variables }];
  const files = { servers: [{ url: "http://files.test/f" }], ...gives({}) };
  const match = await matcher(t, v3({ ...pathsOf("/", "/a", "/{x}/a"), "/file": files }, { servers }));
  t.is(match("https://us.api.test/v2/a", ""), "GET /a");
  t.is(match("https://eu.api.test/v1", ""), "GET /");
  t.is(match("https://asia.api.test/v1/a", ""), "not held");
  t.is(match("http://eu.api.test/v1/a"), "not held");
  t.is(match("http://files.test/f/file"), "GET /file");
  t.is(match("/stage/a", "http://api.test/stage/"), "GET /a");
  t.is(match("/v1x/a"), "GET /{x}/a");

  const swagger = await matcher(t, v2(pathsOf("/a"), { host: "old.test", basePath: "/v2", schemes: ["https"] }));
  t.deepEqual([swagger("https://old.test/v2/a", ""), swagger("http://old.test/v2/a", "")], ["GET /a", "not held"]);

  const both = await matcher(t, v3(pathsOf("/{a}/{b}")), v3(pathsOf("/bills"), { servers: [{ url: "/v1" }] }));
  t.deepEqual([both("/v1/bills"), both("http://other.test/v2/bills", "")], ["GET /bills", "GET /{a}/{b}"]);
});

async function failuresOf(t, document, status, headers, body, method = "GET") {
  const operation = apiOf(await load(t, document)).operations.find((one) => one.method === method);
  const reply = { status, statusText: "", headers: Object.entries(headers), bytes: Buffer.from(body) };
  const found = [];
  const notes = { guard: (_, work) => work(), fail: (violations) => found.push(...violations) };
  new ResponseRules(operation).verify(new Response(hop("/a"), reply, {}), notes);
  return found.map(({ message }) => `${message}`).join("\n");
}

test("a response's media type, body and headers", async (t) => {
  const lists = (content) => v3({ "/a": answers({ 200: { ...plain, content } }) });
  const ranges = lists({ "*/*": { schema: withId }, "application/*": { schema: text }, "Application/JSON; v=1": {} });
  const swagger = (schema, more) =>
    v2({ "/a": answers({ 200: { ...plain, schema } }, more) }, { produces: ["text/csv"] });
  const headed = (header) => v3({ "/a": answers({ 200: { ...plain, headers: { "X-N": header } } }) });
  const type = (value) => ({ "content-type": value });
  const asJson = type("application/json");
  for (const [document, headers, body, wanted] of [
    [ranges, type("APPLICATION/json;charset=x"), "1", /^$/],
    [ranges, type("application/problem+json"), "1", /string|text/],
    [ranges, type("text/json"), "{}", /id/],
    [ranges, type("application/x-ndjson"), "1\n2", /^$/],
    [lists({ "image/*": {} }), {}, "x", /there is no Content-Type/],
    [lists({ "image/*": {} }), {}, "", /^$/],
    [lists({ "*/*": { schema: { ...text, format: "binary" } } }), asJson, "{}", /^$/],
    [v3({ "/a": gives(withId) }), {}, "", /is empty/],
    [v3({ "/a": gives(withId) }), type("text/html"), "", /is empty/],
    [v3({ "/a": gives(withId) }), asJson, "null", /null/],
    [v3({ "/a": answers({ "2xx": json(withId) }) }), asJson, "{", /does not parse/],
    [swagger(withId), asJson, "{}", /should be text\/csv/],
    [swagger(undefined), asJson, "{}", /^$/],
    [swagger(withId, { produces: [] }), asJson, "{}", /id/],
    [swagger({ type: "file" }, { produces: ["application/json"] }), asJson, "[]", /^$/],
    [headed({ schema: { type: "array", items: integer } }), { "x-n": "1, 2" }, "", /^$/],
    [headed({ schema: { type: "array", items: integer } }), { "x-n": "1, b" }, "", /X-N\[1\]/],
    [headed({ schema: { ...text, maxLength: 2 } }), { "x-n": "12" }, "", /^$/],
    [headed({ schema: { minimum: 10 } }), { "x-n": "5" }, "", /at least 10/],
    [headed({ schema: { maxLength: 1 } }), { "x-n": "55" }, "", /at most 1 character/],
    [v3({ "/a": gives({ format: "byte" }) }), asJson, JSON.stringify("no base64!\n"), /format byte/],
    [v3({ "/a": gives({ format: "byte" }) }), asJson, JSON.stringify("YWJj\r\nYQ==\n"), /^$/],
    [headed({ schema: { type: "boolean" } }), { "x-n": "yes" }, "", /X-N/],
    [headed({ content: { "application/json": { schema: withId } } }), { "x-n": "{}" }, "", /id/],
  ])
    t.regex(await failuresOf(t, document, 200, headers, body), wanted, JSON.stringify([document.paths, headers, body]));
  t.is(await failuresOf(t, v3({ "/a": { head: gives(withId).get } }), 200, asJson, "", "HEAD"), "");
  t.is(await failuresOf(t, v3({ "/a": answers({ default: json(withId) }) }), 304, asJson, ""), "");
});

test("parameters are read in their styles", async (t) => {
  const list = { type: "array", items: integer, minItems: 2 };
  const box = { type: "object", required: ["w"], properties: { w: integer, tags: { type: "array", items: text } } };
  const header = (value) => ["/", { headers: { "X-P": value } }];
  const cookie = (value) => ["/", { headers: { Cookie: value } }];
  const form = (body) => ["/", { headers: { "Content-Type": "application/x-www-form-urlencoded" }, body }];
  const inPath = (value) => ["/", {}, value];
  for (const [version, parameter, good, bad] of [
    [v3, { in: "query", schema: list }, ["?p=1&p=2"], ["?p=1,2"]],
    [v3, { in: "query", schema: list, explode: false }, ["?p=1,2"], ["?p=1,b"]],
    [v3, { in: "query", schema: list, style: "pipeDelimited" }, ["?p=1|2"], ["?p=1,2"]],
    [v3, { in: "query", schema: list, style: "spaceDelimited" }, ["?p=1%202"], ["?p=1"]],
    [v3, { in: "query", schema: box, style: "deepObject" }, ["?p[w]=1&p[tags]=a"], ["?p[w]=a"]],
    [v3, { in: "query", schema: box }, ["?w=1&other=x"], ["?other=x"]],
    [v3, { in: "query", schema: box, explode: false }, ["?p=w,1"], ["?p=w,a"]],
    [v3, { in: "query", content: json(withId).content }, ['?p={"id":1}'], ['?p={"id":"1"}']],
    [v3, { in: "query", schema: { anyOf: [integer, { enum: ["all"] }] } }, ["?p=07&p=all"], ["?p=1&p=none"]],
    [v3, { in: "query", schema: integer, allowEmptyValue: true }, ["?p="], ["?q="]],
    [v3, { in: "path", schema: list }, inPath("1,2"), inPath("1")],
    [v3, { in: "path", schema: list, style: "label", explode: true }, inPath(".1.2"), inPath(".1,2")],
    [v3, { in: "path", schema: list, style: "matrix", explode: true }, inPath(";p=1;p=2"), inPath(";p=1;q=2")],
    [v3, { in: "path", schema: box, explode: true }, inPath("w=1"), inPath("h=1")],
    [v3, { in: "header", name: "x-P", schema: list }, header("1, 2"), ["/"]],
    [v3, { in: "cookie", schema: integer }, cookie("a=b; p=1"), cookie("p=a")],
    [v2, { in: "query", ...list }, ["?p=1,2"], ["?p=1&p=2"]],
    [v2, { in: "query", ...list, collectionFormat: "multi" }, ["?p=1&p=2"], ["?p=1,2"]],
    [v2, { in: "formData", ...integer, maximum: 5 }, form("p=5"), form("p=6")],
    [
      v2,
      { in: "body", schema: withId },
      ["/", { headers: { "Content-Type": "application/json" }, body: '{"id":1}' }],
      ["/"],
    ],
  ]) {
    const parameters = [{ name: "p", required: true, ...parameter }];
    const overridden = [{ ...parameters[0], schema: { not: {} }, enum: [] }];
    const document = version({ "/{p}": { parameters: overridden, ...answers({ 200: plain }, { parameters }) } });
    const rules = new RequestRules(apiOf(await load(t, document)).operations[0]);
    const found = ([url, more, value]) =>
      rules.violations(hop(url, more), new Map([["p", value]])).map(({ message }) => `${message}`);
    t.deepEqual(found(good), [], JSON.stringify(parameter));
    t.notDeepEqual(found(bad), [], JSON.stringify(parameter));
  }
});

test("paths and parameters are read as they were written", (t) => {
  for (const property of [PATH_TEMPLATES_PROPERTY, PARAMETER_STYLES_PROPERTY])
    t.notThrows(() => fc.assert(property, { seed: 1, numRuns: 300 }));
});
