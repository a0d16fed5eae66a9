import test from "ava";
import { run } from "../../src/index.js";
import { folderWith, get, play, post, set } from "../support/command.js";
import { inTurn, reply, serve } from "../support/server.js";

test("--verbose prints every attempt and both sides of a compare, masked", async (t) => {
  const routes = {
    "/a": inTurn(reply(503, "not-yet\x1b[2J"), { access_token: "hush-given-1" }),
    "/old": reply(302, "", { location: "/new" }),
  };
  const steps = [
    post("/a", { retries: 1, body: { note: "hello", password: "hush-typed-2" } }),
    get("/b", { compare: { url: "/old" } }),
  ];
  const { exit, output } = await play(t, steps, { routes, flags: ["--verbose", "--secret", "token:hush-flag-3"] });
  t.is(exit, 0, output);
  t.is(output.match(/> .*"note":"hello"/g).length, 2);
  t.regex(output, /< 503 [\s\S]*< not-yet\\u001b[\s\S]*< 200 OK/);
  t.regex(output, /> GET \S+\/b\n[\s\S]*> GET \S+\/old\n[\s\S]*< 302\n +> GET \S+\/new/);
  t.notRegex(output, /hush/);
});

test("a 4xx shows the type and start of what was sent, and a 5xx does not", async (t) => {
  const step = post("/a", { body: { password: "hush-typed-2", colour: "%(c)s", rest: "x".repeat(5000) } });
  const flags = ["--key", "c:mauve"];
  const [refused, broken] = await Promise.all(
    [422, 500].map((status) => play(t, [step], { routes: { "/a": reply(status) }, flags })),
  );
  t.regex(refused.output, /Sent \(application\/json\)\n.*mauve.*x…\n/);
  t.notRegex(refused.output, /hush/);
  t.notRegex(broken.output, /mauve/);
});

test("{{id}} is warned of once for each text, if id is set", async (t) => {
  const actions = [
    set("id", 7),
    set("site", "s"),
    set("user", { name: "ada" }),
    set("wanted", 1),
    { action: "each", in: [1, 2], as: "n", actions: [post("/a/{{n}}", { body: { a: "{{ id }}", b: "{{other}}" } })] },
    get("/b", { query: { q: "{{user.name}}" }, expect: { body: { text: "{{wanted}}" } }, fields: ["data"] }),
    post("/a", { body: { echo: "%(data)s" } }),
  ];
  const routes = { "/b": { text: "{{wanted}}", data: "{{id}}" } };
  const workflow = { system: { headers: { "X-Site": "{{site}}" } }, actions };
  const { exit, output, requests } = await play(t, workflow, { routes });
  t.is(exit, 0, output);
  t.deepEqual([...output.matchAll(/write %\((.*)\)s/g)].map(([, name]) => name).sort(), [
    "id",
    "n",
    "site",
    "user.name",
    "wanted",
  ]);
  t.is(requests[0].body, '{"a":"{{ id }}","b":"{{other}}"}');
});

test("{{id}} in a body template is pointed at there", async (t) => {
  const steps = [set("id", 7), post("/a", { body_template: "b.xml" })];
  const { output } = await play(t, steps, { files: { "b.xml": "<a>\n<b>{{id}}</b></a>" } });
  t.regex(output, /warning: b.xml:2:4[\s\S]*%\(id\)s/);
});

for (const [name, step, key, isHinted] of [
  ["access_token is set", {}, "access_token", true],
  ["a token was sent", { auth: { bearer: "%(access_token)s" } }, "access_token", false],
  ["only a CSRF token is set", {}, "csrf_token", false],
])
  test(`the hint of a 401 when ${name}`, async (t) => {
    const flags = ["--key", `${key}:hush-kept-4`];
    const { output } = await play(t, [get("/me", step)], { routes: { "/me": reply(401) }, flags });
    t.is(/only the variable "token" is sent.*"%\(access_token\)s"/.test(output), isHinted, output);
    t.notRegex(output, /hush/);
  });

test("an unset variable with a secret name is to be given with --secret", async (t) => {
  const { output } = await play(t, [get("/%(password)s"), get("/%(colour)s")], { flags: ["--dont-stop-on-error"] });
  t.regex(output, /--secret password:VALUE[\s\S]*--key colour:VALUE/);
});

test("the library refuses an empty output path before any request", async (t) => {
  const api = await serve(t);
  const files = [folderWith(t, { "a.json": [get(api.url)] }).path("a.json")];
  for (const option of ["json", "junit", "html", "log", "csv", "postman", "envSave"]) {
    const { exitCode, problems } = await run({ files, [option]: "" });
    t.deepEqual([exitCode, problems[0].message], [2, `The option "${option}" is empty.`]);
  }
  t.is(api.requests.length, 0);
});
