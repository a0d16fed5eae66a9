import { once } from "node:events";
import { renameSync } from "node:fs";
import test from "ava";
import { gives, v3 } from "../support/api-documents.js";
import { get, post, project } from "../support/command.js";

/** Makes each change once the run before it has ended, and then presses Ctrl-C. Gives what restest saw change. */
async function watching({ run }, words, changes) {
  const onStart = async (child) => {
    let said = "";
    child.stderr.on("data", (text) => (said += text));
    for (const [index, change] of [...changes, () => child.kill("SIGINT")].entries()) {
      while (said.split("Watching for changes").length <= index + 1) await once(child.stderr, "data");
      change();
    }
  };
  const result = await run(["--watch", ...words], { onStart });
  return { ...result, changed: [...result.output.matchAll(/^Changed: (.*)/gm)].map(([, paths]) => paths) };
}

test("every kind of input starts a run, and no output does", async (t) => {
  const place = await project(t, {
    "t/a.json": {
      vars: { where: { $file: "where.txt" } },
      actions: [
        { action: "include", filename: "_part.json", exec: true },
        get("/%(where)s"),
        post("/up", { files: { f: "up.bin" } }),
      ],
    },
    "t/_part.json": [get("/part")],
    "t/where.txt": "first",
    "t/up.bin": "1",
  });
  const { write, path } = place;
  const outputs = ["--json", "t/out/r.json", "--log", "t/run.log", "--env-load", "t/s.json", "--env-save", "t/s.json"];
  const edits = {
    "t/where.txt": "second",
    "t/_part.json": [get("/part2")],
    "t/up.bin": "2",
    "t/s.json": { edited: 1 },
    "restest.config.json": { vars: { n: 5 } },
    "t/new/b.json": { actions: [get("/b/%(n)s")] },
  };
  const byRename =
    ([name, content]) =>
    () => {
      write("t/new/.swap", content);
      renameSync(path("t/new/.swap"), path(name));
    };
  const { exit, changed, sent, output } = await watching(place, ["t", ...outputs], Object.entries(edits).map(byRename));
  t.is(exit, 130);
  t.deepEqual(changed, Object.keys(edits), output);
  t.deepEqual(sent.slice(-4), ["GET /part2", "GET /second", "POST /up", "GET /b/5"]);
});

test("templates and schemas are watched, and saved bodies are not", async (t) => {
  const step = post("/a", {
    body_template: "b.xml",
    expect: { schema: "s.json" },
    save_body: "got/%(UUID)s.json",
  });
  const place = await project(t, { "a.json": { actions: [step] }, "b.xml": "<a/>", "s.json": {} });
  const edits = [() => place.write("b.xml", "<b/>"), () => place.write("s.json", { type: "object" })];
  const { changed, requests, output } = await watching(place, ["."], edits);
  t.deepEqual(changed, ["b.xml", "s.json"], output);
  t.deepEqual(
    requests.map(({ body }) => body),
    ["<a/>", "<b/>", "<b/>"],
    output,
  );
});

test("a refused run keeps watching, also for a file that is missing", async (t) => {
  const place = await project(t, {});
  const versions = ["{", [get("/mended")]].map((content) => () => place.write("a.json", content));
  const { sent, output } = await watching(place, ["a.json"], versions);
  t.is(output.match(/Nothing was sent/g).length, 2);
  t.deepEqual(sent, ["GET /mended"]);
});

test("a change during a run is not lost", async (t) => {
  const edit = (_request, response) => {
    place.write("a.json", [get("/second")]);
    response.end();
  };
  const place = await project(t, { "a.json": [get("/first")] }, { "/first": edit });
  t.deepEqual((await watching(place, ["a.json"], [() => {}])).sent, ["GET /first", "GET /second"]);
});

test("data that the server writes in every run does not loop", async (t) => {
  const store = (_request, response) => {
    place.write("db.json", { count: place.api.requests.length });
    response.end();
  };
  const place = await project(t, { "a.json": { actions: [get("/add")] } }, { "/add": store });
  const { sent, output } = await watching(place, ["."], [() => {}, () => {}]);
  t.is(sent.length, 3);
  t.regex(output, /Not running again for db.json/);
});

test("a bad command line ends it at once", async (t) => {
  const { run } = await project(t, { "a.json": [get("/a")] });
  t.is((await run(["--watch", "--jbos", "2", "a.json"])).exit, 2);
});

test("a change to an OpenAPI document, or to a part of it, starts a run", async (t) => {
  const document = v3({ "/a": gives({ $ref: "part.json" }) });
  const place = await project(t, { "a.json": { actions: [get("/a")] }, "api.json": document, "part.json": {} });
  const { changed, output } = await watching(
    place,
    ["a.json", "--openapi", "api.json"],
    [() => place.write("api.json", { ...document, tags: [] }), () => place.write("part.json", { required: ["id"] })],
  );
  t.deepEqual(changed, ["api.json", "part.json"]);
  t.regex(output, /1 failed/);
});
