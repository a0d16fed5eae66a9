import test from "ava";
import { run } from "../../src/library.js";
import { get, play, post, project } from "../support/command.js";
import { reply } from "../support/server.js";

const routes = { "/quote": reply(200, '{"fee": 1.50, "count": 2.0, "big": 1e3, "rows": [{"n": 1.0, "id": "a"}]}') };
const quote = get("/quote", { fields: ["fee", "count", "big", "rows"] });

test("a number in a body keeps its spelling", async (t) => {
  const body = '{"amount":12.50,"rates":[1.0,-0,1E+2,0.0000001]}';
  const { requests } = await play(t, `{"method": "post", "url": "/pay", "body": ${body}}`);
  t.is(requests[0].body, body);
});

test("a captured number keeps its spelling, until it is calculated with or formatted", async (t) => {
  const body = { fee: "%(fee)j", note: "%(fee)s", whole: "%(count)d", rows: "%(rows)j" };
  const { requests } = await play(t, [quote, post(`/pay/$\{count + 1}`, { body })], { routes });
  t.is(requests[1].url, "/pay/3");
  t.is(requests[1].body, '{"fee":1.50,"note":"1.50","whole":"2","rows":[{"n":1.0,"id":"a"}]}');
});

test("a number from YAML is text as it was written, and valid JSON in a body", async (t) => {
  const yaml = `vars: { release: 1.10, commit: 1234e56, phone: +15550100, mask: 0x1F }
actions:
  - { method: post, url: "/%(release)s/%(commit)s/%(phone)s/%(mask)s", body: [1.10, +5, 0x1F, .5, 5.] }`;
  const { run } = await project(t, { "a.yaml": yaml });
  const { requests } = await run(["a.yaml"]);
  t.deepEqual([requests[0].url, requests[0].body], ["/1.10/1234e56/+15550100/0x1F", "[1.10,5,31,0.5,5]"]);
});

test("a spelled number compares and counts as a number", async (t) => {
  const tests = [
    { field: "fee", mode: "===", value: 1.5 },
    { field: "fee", mode: "IN", value: [1.5] },
    { field: "big", mode: "GT", value: 999 },
    { field: "rows.[n=1].id", value: "a" },
    { field: "$.rows[?@.n==1].id", mode: "SIZE", value: 1 },
  ];
  const expect = { body: { count: 2 }, schema: { properties: { count: { type: "integer", maximum: 2 } } } };
  const steps = [{ ...quote, tests, expect }, get("/a", { repeat: "%(count)j", timeout: "%(big)j" })];
  const { exit, output, sent } = await play(t, steps, { routes });
  t.is(exit, 0, output);
  t.is(sent.length, 3);
});

for (const [lang, code] of Object.entries({
  python: 'v = self.rt.globals; v["out"] = [len(range(v["count"])), v["fee"] * 2]',
  js: "vars.out = [vars.count, vars.fee + 1.5]",
})) {
  test(`${lang} code gets and gives plain numbers, and what it leaves alone keeps its spelling`, async (t) => {
    const steps = [quote, { action: "code", lang, code }, post("/a", { body: ["%(out)j", "%(fee)j"] })];
    const { requests, output } = await play(t, steps, { routes, flags: ["--allow-exec"] });
    t.is(requests[1]?.body, "[[2,3],1.50]", output);
  });
}

test("the library gives plain numbers", async (t) => {
  const failing = { ...quote, tests: [{ field: "fee", value: "%(count)j" }], dumps: ["fee"] };
  const { api, path } = await project(t, { "a.json": [failing] }, routes);
  const result = await run({ files: [path("a.json")], baseUrl: api.url });
  t.is(result.exitCode, 1);
  t.like(result.variables, { fee: 1.5, count: 2, big: 1000, rows: [{ n: 1, id: "a" }] });
  t.notRegex(JSON.stringify(result), /"spelling"/);
});

test("a converted file sends the numbers that the YAML did", async (t) => {
  const yaml = `vars: { phone: +15550100 }
actions: [{ method: post, url: "/%(phone)s", headers: { mask: 0x1F }, query: { v: 1.10 }, body: { n: [1.10, +5] } }]`;
  const { run, command, write } = await project(t, { "a.yaml": yaml });
  write("b.json", (await command(["convert", "a.yaml"])).stdout);
  const [{ url, headers, body }] = (await run(["b.json"])).requests;
  t.deepEqual([url, headers.mask, body], ["/+15550100?v=1.10", "0x1F", '{"n":[1.10,5]}']);
});
