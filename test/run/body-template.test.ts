import { gzipSync } from "node:zlib";
import test from "ava";
import { get, play, post, project, set } from "../support/command.js";

const using = (name) => post("/a", { body_template: name });
const LATIN = '<?xml version="1.0" encoding="ISO-8859-2"?>';

for (const [name, content, type, latin1] of [
  ["b.json", '{"a": "%(v)s", "n": "%(n)j"}', "application/json", '{"a":"<\\"]]>&%(n)s","n":5}'],
  ["b.yaml", "__direct__: ['%(n)j']", "application/json", "[5]"],
  ["b.xml", "<a>%(v)s%(v|raw)s</a>", "application/xml; charset=utf-8", '<a>&lt;&quot;]]&gt;&amp;%(n)s<"]]>&%(n)s</a>'],
  [
    "cdata.xml",
    "<a><![CDATA[%(v)s]]>%(n)s</a>",
    "application/xml; charset=utf-8",
    '<a><![CDATA[<"]]]]>&gt;<![CDATA[&%(n)s]]>5</a>',
  ],
  [
    "old.xml",
    Buffer.from(`${LATIN}<a>\xb3</a>`, "latin1"),
    "application/xml; charset=iso-8859-2",
    `${LATIN}<a>\xb3</a>`,
  ],
  ["b.csv", Buffer.from("\ufeffé,%(v)s\r\n", "utf16le"), "text/csv; charset=utf-8", '\xc3\xa9,<"]]>&%(n)s\r\n'],
  ["b.tpl.gz", gzipSync("%(n)03d"), "text/plain; charset=utf-8", "005"],
]) {
  test(`the template ${name} is filled and typed`, async (t) => {
    const actions = [set("v", '<"]]>&%%(n)s'), set("n", 5), set("name", name), using(name), using("%(name)s")];
    const { requests, output } = await play(t, actions, { files: { [name]: content } });
    const sent = requests.map(({ headers, bytes }) => [headers["content-type"], bytes.toString("latin1")]);
    t.deepEqual(sent, Array(2).fill([type, latin1]), output);
  });
}

test("faults point into the template, before any request if its path is known", async (t) => {
  const files = { "b.txt": '"a"\n b %(x)', "b.json": '{\n"a": "%(x|nope)s"}', "c.txt": '"a"\n %(unset)s' };
  const known = await play(t, [get("/a"), using("b.txt"), using("b.json")], { files });
  t.deepEqual([known.exit, known.sent], [2, []]);
  t.regex(known.output, /b\.txt:2:4.*b\.json:2:\d/s);
  const actions = [set("t", "b.json"), using("%(t)s"), using("c.txt")];
  const late = await play(t, actions, { files, flags: ["--dont-stop-on-error"] });
  t.deepEqual([late.exit, late.sent], [3, []]);
  t.regex(late.output, /b\.json:2:\d.*c\.txt:2:2/s);
});

test("an empty XML template is refused", async (t) => {
  const { exit, output } = await play(t, [using("b.xml")], { files: { "b.xml": "\n" } });
  t.is(exit, 2);
  t.regex(output, /b\.xml is empty/);
});

test("in a folder, a template is data even if it looks like a workflow", async (t) => {
  const { run } = await project(t, { "b.json": { actions: [using("c.json")] }, "c.json": { actions: [get("/no")] } });
  t.deepEqual((await run(["."])).sent, ["POST /a"]);
});
