import test from "ava";
import { get, play, post, project } from "../support/command.js";
import { reply, serve } from "../support/server.js";

const to = (status, location) => reply(status, "", { location });
const ALL = ["--log", "r.log", "--json", "r.json", "--html", "r.html", "--junit", "r.xml"];
const FILES = ["r.log", "r.json", "r.html", "r.xml"];

test("a pass shows its redirects only if they changed the method", async (t) => {
  const routes = { "/groups": to(301, "/groups/"), "/kept": to(308, "/kept/") };
  const { output } = await play(t, [post("/groups"), post("/kept"), get("/groups")], { routes });
  t.regex(output, /✓ POST \/groups → 301 → GET \/groups\/ → 200, /);
  t.regex(output, /✓ POST \/kept → 200, /);
  t.regex(output, /✓ GET \/groups → 200, /);
});

test("a failure shows each redirect in every report, names another origin, and masks their secrets", async (t) => {
  const other = await serve(t);
  const routes = { "/a": to(302, "/halfway?access_token=tok-98765"), "/halfway": to(307, `${other.url}/end`) };
  const { output, read, json } = await play(t, [get("/a", { status: 201 })], { routes, flags: ALL });
  t.true(output.includes(`/a → 302 → GET /halfway?access_token=*** → 307 → GET ${other.url}/end → 200, `), output);
  for (const name of FILES) {
    t.true(read(name).includes("/halfway"), name);
    t.false(read(name).includes("tok-98765"), name);
  }
  const { redirects } = json("r.json").files[0].steps[0];
  t.like(redirects, [{ status: 302 }, { status: 307, method: "GET", location: `${other.url}/end` }]);
});

test("a body that does not end is reported with its status and what had come", async (t) => {
  const routes = { "/feed": (_request, response) => response.writeHead(200).write("data: first\n\n") };
  const { output, exit, read, json } = await play(t, [get("/feed", { timeout: "1s" })], { routes, flags: ALL });
  t.is(exit, 3);
  t.regex(output, /→ 200, .*Body so far \(13 bytes\)\n *│ data: first/s);
  for (const name of FILES) t.true(read(name).includes("data: first"), name);
  t.true(json("r.json").files[0].steps[0].response.unfinished);
});

test("a negated check does not call its value expected", async (t) => {
  const tests = [{ field: "owner", mode: "!=", value: { id: 1 } }];
  const routes = { "/a": { owner: { id: 1 } } };
  const { output, json } = await play(t, [get("/a", { tests })], { routes, flags: ALL });
  t.true(output.includes('ruled out: {"id":1}'), output);
  t.notRegex(output, /expected/i);
  t.like(json("r.json").files[0].steps[0].failures, [{ relation: "differ from", negated: true, abridged: true }]);
});

test("JUnit's class names the file, and its package the folders", async (t) => {
  const { run } = await project(t, { "api/v1.2/orders.json": { actions: [get("/a")] } });
  const { read } = await run(["api", "--junit", "r.xml"]);
  t.regex(read("r.xml"), /classname="api\.v1_2\.orders_json"/);
});
