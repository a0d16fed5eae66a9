// A server that writes its own document.
import swagger from "@fastify/swagger";
import test from "ava";
import fastify from "fastify";
import { folderWith, get, post, restest } from "../support/command.js";

const info = { title: "Books", version: "1" };
const VERSIONS = {
  "Swagger 2.0": { swagger: { info, basePath: "/v1" } },
  "OpenAPI 3.0": { openapi: { info, servers: [{ url: "/v1" }] } },
  "OpenAPI 3.1": { openapi: { openapi: "3.1.0", info, servers: [{ url: "/v1" }] } },
};

async function startBooks(t, options) {
  const app = fastify({ forceCloseConnections: true });
  t.teardown(() => app.close());
  await app.register(swagger, options);
  const object = (properties) => ({ type: "object", properties, required: Object.keys(properties) });
  const [integer, text, book] = [{ type: "integer" }, { type: "string" }, { $ref: "Book#" }];
  app.addSchema({ $id: "Book", ...object({ id: integer, title: text, pages: { ...integer, minimum: 1 } }) });
  const books = [
    { id: 0, title: "Tides", pages: 210 },
    { id: 1, title: "Blank", pages: 0 },
  ];
  const missing = object({ message: text });
  const one = { params: object({ id: integer }), response: { 200: book, 404: missing } };
  app.get(
    "/v1/books/:id",
    { schema: one },
    ({ params }, reply) => books[params.id] ?? reply.code(404).send({ message: "None" }),
  );
  const adding = { body: object({ title: text, pages: integer }), response: { 201: book, "4xx": missing } };
  app.post("/v1/books", { schema: adding }, ({ body }, reply) => reply.code(201).send({ id: 2, ...body }));
  app.delete("/v1/books/:id", { schema: { response: { 204: { type: "null" } } } }, (_, reply) =>
    reply.code(204).send(),
  );
  app.get("/document", { schema: { hide: true } }, () => app.swagger());
  return app.listen({ port: 0, host: "127.0.0.1" });
}

for (const [version, options] of Object.entries(VERSIONS)) {
  test(`fastify is held to its own document in ${version}`, async (t) => {
    const url = await startBooks(t, options);
    const actions = [
      get("/books/0"),
      get("/books/9", { status: 404 }),
      post("/books", { body: { title: "Salt" }, status: 400 }),
      // fastify takes this text for a number, which its document does not say.
      post("/books", { body: { title: "Salt", pages: "12" }, status: 201 }),
      get("/books/1"),
    ];
    const { folder, json } = folderWith(t, { "a.json": { actions } });
    const words = ["a.json", "--base-url", `${url}/v1`, "--openapi", `${url}/document`, "--json", "r.json"];
    const { exit, output } = await restest(words, { cwd: folder });
    t.is(exit, 1, output);
    const { files, coverage } = json("r.json");
    const { steps } = files[0];
    t.deepEqual(
      steps.map(({ failures, warnings }) => [failures.length, warnings.length]),
      [
        [0, 0],
        [0, 0],
        [0, 0],
        [0, 1],
        [1, 0],
      ],
      output,
    );
    t.regex(steps[4].failures[0].message, /^pages /);
    t.like(coverage, { operations: { covered: 2, total: 3 }, responses: { covered: 4, total: 5 } });
  });
}
