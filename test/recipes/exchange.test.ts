import { createHash } from "node:crypto";
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import test from "ava";
import { createSchema, createYoga } from "graphql-yoga";
import { folderWith, project, restest } from "../support/command.js";
import { filesOf } from "../support/manual.js";
import { inTurn, listen, reply } from "../support/server.js";

test("an event stream, from graphql-yoga", async (t) => {
  async function* subscribe() {
    for (const status of ["paid", "packed", "shipped", "delivered"]) yield { order: { status } };
    await new Promise(() => {});
  }
  const schema = createSchema({
    typeDefs: "type Query { ok: Boolean } type Order { status: String } type Subscription { order(id: ID): Order }",
    resolvers: { Subscription: { order: { subscribe } } },
  });
  const { url } = await listen(t, createServer(createYoga({ schema, logging: false })));
  const { folder } = folderWith(t, filesOf("recipes.md"));
  const { exit, output } = await restest(["--base-url", url, "subscription.yaml"], { cwd: folder });
  t.is(exit, 0, output);
});

test("the example of the page on streams", async (t) => {
  const progress = [50, 100].map((percent) => `event: progress\ndata: {"percent": ${percent}}\n\n`).join("");
  const route = (_request, response) => response.write(`${progress}event: done\ndata: {"file": "7.csv"}\n\n`);
  const { run, json } = await project(t, filesOf("streams.md"), { "/exports/7/progress": route });
  const { exit, output } = await run(["export.yaml", "--env-save", "saved.json"]);
  t.is(exit, 0, output);
  t.deepEqual(json("saved.json"), { file: "7.csv" });
});

test("paging by Link", async (t) => {
  const pages = [[1, 2], [3], [4]];
  const route = (request, response) => {
    const page = Number(request.query.page ?? 0);
    const link = `<http://${request.headers.host}/issues?page=${page + 1}>; rel="next"`;
    const items = pages[page].map((id) => ({ id }));
    reply(200, items, pages[page + 1] ? { link } : {})(request, response);
  };
  const { run, json } = await project(t, filesOf("recipes.md"), { "/issues": route });
  const { exit, output } = await run(["paging.yaml", "--env-save", "saved.json"]);
  t.is(exit, 0, output);
  t.deepEqual(json("saved.json"), { ids: [1, 2, 3, 4] });
});

test("a download's checksum", async (t) => {
  const archive = gzipSync("the application");
  const { run } = await project(t, filesOf("recipes.md"), {
    "/app.tar.gz.sha256": reply(200, `${createHash("sha256").update(archive).digest("hex")}  app.tar.gz\n`),
    "/app.tar.gz": inTurn(reply(200, archive), reply(200, archive.subarray(1))),
  });
  const { exit, output } = await run(["checksum.yaml"]);
  t.is(exit, 0, output);
  t.is((await run(["checksum.yaml"])).exit, 1);
});
