import { createServer } from "node:http";
import test from "ava";
import { createSchema, createYoga } from "graphql-yoga";
import { folderWith, project, restest } from "../support/command.js";
import { filesOf } from "../support/manual.js";
import { listen } from "../support/server.js";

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
