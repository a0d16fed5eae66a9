// A document that is written wrongly must not let a response pass.
import test from "ava";
import { get, play } from "../support/command.js";

const CONTENT = "content: { application/json: { schema: {} } }";
const SOUND = `{ get: { responses: { 200: { ${CONTENT} } } } }`;
const paths = (text) => `paths: { /b: ${SOUND}, ${text} }`;
const responses = (text) => paths(`/a: { get: { responses: { ${text} } } }`);

const calling = (t, url, text) =>
  play(t, [get(url)], {
    routes: { "/a": {}, "/b": {} },
    files: { "api.yaml": `openapi: 3.0.3\n${text}\n` },
    flags: ["--openapi", "api.yaml"],
  });

for (const [fault, text, says] of [
  ["a repeated path", paths(`/a: ${SOUND}, /a: ${SOUND}`), /"\/a" is repeated/],
  ["a repeated path that hides the method", paths(`/a: ${SOUND}, /a: { put: {} }`), /"\/a" is repeated/],
  ["a repeated method", paths("/a: { get: {}, get: { responses: { 200: {} } } }"), /"get" is repeated/],
  ["a repeated status", responses('200: {}, "200": {}'), /"200" is repeated/],
  ["a repeated content", responses(`200: { ${CONTENT}, content: {} }`), /"content" is repeated/],
  ["a repeated type", responses("200: { content: { application/json: {}, application/json: {} } }"), /is repeated/],
  ["a repeated schema", responses("200: { content: { application/json: { schema: {}, schema: {} } } }"), /is repeated/],
  ["a repeated header", responses("200: { headers: { A: { required: true }, A: {} } }"), /"A" is repeated/],
  ["a list of headers", responses("200: { headers: [{ name: A, required: true }] }"), /"headers" must be an object/],
  ["content as text", responses("200: { content: application/json }"), /"content" must be an object/],
])
  test(`${fault} is an error of the step that needs it, and of no other`, async (t) => {
    const { exit, output } = await calling(t, "/a", text);
    t.is(exit, 3, output);
    t.regex(output, says);
    t.is((await calling(t, "/b", text)).exit, 0);
  });

for (const [where, response] of [
  ["as in Swagger 2.0", "{ schema: { type: array } }"],
  ["in place of the response", "{ type: array }"],
  ["right under the media type", "{ content: { application/json: { type: array } } }"],
  ["as a $ref under the media type", '{ content: { application/json: { $ref: "#/x-list" } } }'],
])
  test(`a schema ${where} is a warning`, async (t) => {
    const { exit, output } = await calling(t, "/a", `${responses(`200: ${response}`)}\nx-list: { type: array }`);
    t.is(exit, 0);
    t.regex(output, /The body was not held to this schema/);
  });
