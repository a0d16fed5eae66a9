import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { gzipSync } from "node:zlib";
import test from "ava";
import { folderWith, get, play, post, project, set } from "../support/command.js";
import { reply } from "../support/server.js";

const BYTES = Buffer.from([0xef, 0xbb, 0xbf, 0, 0xff, 13, 10]);
const saving = (path, more) => get("/a", { save_body: path, ...more });
const GO_ON = "--dont-stop-on-error";

test("the unpacked bytes are saved, under a name that the step may capture, but not in a dry run", async (t) => {
  const routes = { "/a": reply(200, gzipSync(BYTES), { "content-encoding": "gzip", "x-name": "logo" }) };
  const step = saving("out/deep/%(name)s.png", { fields: [["rt:headers.x-name", "name"]] });
  const { run, has, path } = await project(t, { "t/a.json": [step, saving("out/b")] }, routes);
  t.deepEqual([(await run(["t/a.json", "--dry"])).exit, has("out")], [0, false]);
  t.is((await run(["t/a.json"])).exit, 0);
  t.deepEqual(readFileSync(path("out/deep/logo.png")), BYTES);
});

test("a placeholder cannot lead out, but a folder that is written out can", async (t) => {
  const outside = folderWith(t);
  const far = outside.folder;
  const ways = [`${far}/x`, `../${far.split("/").at(-1)}/x`, "link/x", "none/../link/x", "dangling"];
  const each = { action: "each", in: ways, as: "to", actions: [saving("%(to)s")] };
  const after = [set("to", "../x"), saving(`${far}/in/%(to)s`), set("to", "ok"), saving(`${far}/%(to)s`)];
  const { run, path } = await project(t, { "a.json": [each, ...after] });
  symlinkSync(far, path("link"));
  symlinkSync(`${far}/x`, path("dangling"));
  const { exit, sent, output } = await run(["a.json", GO_ON]);
  t.deepEqual([exit, sent.length, readdirSync(far)], [3, 1, ["ok"]], output);
  t.regex(output, /outside the working folder/);
});

test("it replaces no workflow, input or report", async (t) => {
  const files = { "other.json": [get("/a")], "in.txt": "mine", "late.txt": "mine", "v.env": "A=1", "c.json": "{}" };
  const flags = ["--env-load", "v.env", "--config", "c.json", "--junit", "r.xml", GO_ON];
  const reads = [post("/a", { body_file: "in.txt" }), set("f", "late.txt"), post("/a", { body_template: "%(f)s" })];
  const names = [...Object.keys(files), "a.json", "r.xml"];
  const each = { action: "each", in: names, as: "to", actions: [saving("%(to)s")] };
  const late = await play(t, [...reads, each], { files, flags });
  t.deepEqual([late.exit, late.sent.length, late.read("late.txt")], [3, 2, "mine"], late.output);
  const known = await play(t, [...reads, saving("in.txt"), saving("other.json")], { files });
  t.deepEqual([known.exit, known.sent], [2, []]);
  t.regex(known.output, /in\.txt, which this run reads.*other\.json, which is a workflow/s);
});

test("what was saved is data to the next run of the folder", async (t) => {
  const actions = [saving("cut.json"), get("/list", { save_body: "list.json" })];
  const routes = { "/a": reply(200, "{"), "/list": [{ url: "/x", stars: 1 }] };
  const { run } = await project(t, { "a.json": { actions } }, routes);
  t.deepEqual([(await run(["."])).exit, (await run(["."])).exit], [0, 0]);
});

test("a write that fails is the step's error, which should_fail does not excuse", async (t) => {
  const step = saving("a.json/%(id)s", { fields: ["id"], status: 404, should_fail: true });
  const { exit, output } = await play(t, [step], { routes: { "/a": { id: 1 } } });
  t.is(exit, 3);
  t.regex(output, /Cannot write a\.json\/1: a\.json is not a folder/);
});
