import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import test from "ava";
import { createGraphQLError, createSchema, createYoga } from "graphql-yoga";
import { folderWith, play, ROOT, restest } from "../support/command.js";
import { listen } from "../support/server.js";

const schema = createSchema({
  typeDefs: "type Book { title: String } type Query { book(id: ID!): Book }",
  resolvers: {
    Query: {
      book: (_, { id }) => {
        if (id === "1") return { title: "Emma" };
        throw createGraphQLError("No such book", { extensions: { code: "NOT_FOUND" } });
      },
    },
  },
});

async function againstYoga(t, files) {
  const { url } = await listen(t, createServer(createYoga({ schema, logging: false })));
  return restest([".", "--base-url", url, "--dont-stop-on-error"], { cwd: folderWith(t, files).folder });
}

const missing = (more) => ({ url: "/graphql", graphql: { query: "{ book(id: 2) { title } }" }, ...more });

test("the recipe passes against graphql-yoga", async (t) => {
  const [recipe] = /^## GraphQL\n.*?(?=^## |(?!.))/ms.exec(readFileSync(join(ROOT, "docs/recipes.md"), "utf8"));
  const files = [...recipe.matchAll(/^```\w+ (\S+)\n(.*?)^```$/gms)].map(([, name, text]) => [name, text]);
  const { exit, output } = await againstYoga(t, Object.fromEntries(files));
  t.is(exit, 0, output);
  t.regex(output, /2 passed/);
});

test("a step that reads errors judges them itself", async (t) => {
  const readers = [
    { tests: [{ field: "#errors", value: 1 }] },
    { tests: [{ field: "errors[%(i)s].message", mode: "EXISTS" }] },
    { tests: [{ field: "$['errors'][*].message", mode: "EXISTS" }] },
    { fields: [{ from: "errors[0]", path: "message" }] },
    { expect: { body: { $and: [{ errors: "$length 1" }] } } },
    { expect: { schema: { required: ["errors"] } } },
  ];
  const { exit, output } = await againstYoga(t, { "a.json": { vars: { i: 0 }, actions: readers.map(missing) } });
  t.is(exit, 0, output);
});

test("errors fail any other step, also one that only has the word", async (t) => {
  const others = [
    {},
    { ignore_error: true, dumps: ["errors"] },
    { tests: [{ field: "data.errors", mode: "NOT_EXISTS" }] },
    { tests: [{ field: "errors_seen", mode: "NOT_EXISTS" }] },
    { tests: [{ field: "rt:body", mode: "CONTAINS", value: "errors" }] },
    { expect: { body: { data: { errors: "$absent" } }, schema: { required: ["data"] } } },
  ];
  const { exit, output } = await againstYoga(t, { "a.json": { actions: others.map(missing) } });
  t.is(exit, 1);
  t.regex(output, /6 failed/);
  t.regex(output, /has an error at book: "No such book"/);
});

test("an empty list of errors is none, and a form type of system does not apply", async (t) => {
  const system = { headers: { "Content-Type": "application/x-www-form-urlencoded" } };
  const { exit, requests } = await play(
    t,
    { system, actions: [missing()] },
    { routes: { "/graphql": { errors: [] } } },
  );
  t.deepEqual([exit, requests[0].headers["content-type"]], [0, "application/json"]);
});

test("faults are found together, before any request", async (t) => {
  const faulty = [{ graphql: {} }, { graphql: { file: "no.graphql" } }, { method: "get" }, { body: {} }];
  const { exit, sent, output } = await play(t, faulty.map(missing));
  t.deepEqual([exit, sent], [2, []]);
  t.regex(output, /needs "query" or "file".*Cannot read no.graphql.*sent by POST.*is the whole body/s);
});

test("errors in the events of a subscription fail a step that does not read them", async (t) => {
  const server = createServer((_, response) => {
    response.writeHead(200, { "Content-Type": "text/event-stream" });
    response.end('data: {"data":{"errors":1}}\n\ndata: {"errors":[{"message":"boom"}]}\n\n');
  });
  const { url } = await listen(t, server);
  const cases = [
    [{}, 1],
    [{ stream: { count: 2 }, tests: [{ field: "rt:events[0].data.data.errors", value: 1 }] }, 1],
    [{ stream: { count: 1 } }, 0],
    [{ tests: [{ field: "rt:events[1].data.errors[0].message", value: "boom" }] }, 0],
    [{ stream: { until: { data: { errors: "$length 1" } } } }, 0],
  ];
  for (const [more, expected] of cases) {
    const { folder } = folderWith(t, { "a.json": [missing(more)] });
    const { exit, output } = await restest(["a.json", "--base-url", url], { cwd: folder });
    t.is(exit, expected, output);
    if (expected) t.regex(output, /has an error: "boom".*a test of rt:events\[1\]\.data\.errors\[0\]/s);
  }
});

test("a page that answers in the server's place is no pass", async (t) => {
  const routes = { "/graphql": (_request, response) => response.end("<!doctype html><h1>Sign in</h1>") };
  const { exit, output } = await play(t, [{ url: "/graphql", graphql: { query: "{ n }" } }], { routes });
  t.is(exit, 1);
  t.regex(output, /no GraphQL response/);
});
