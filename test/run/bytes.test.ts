import { createHash } from "node:crypto";
import test from "ava";
import { get, play, post, set } from "../support/command.js";
import { reply } from "../support/server.js";

const IMAGE = Buffer.from("89504e47fffe80", "hex");
const png = (body) => reply(200, body, { "content-type": "image/png" });
const routes = { "/x": png(IMAGE), "/y": png(Buffer.from("89504e47feff81", "hex")) };
const capture = get("/x", { fields: [["rt:body", "got"]] });
const sameAgain = (url) => get(url, { tests: [{ field: "rt:body", value: "%(got)s" }] });

test("a download equals itself, and no other", async (t) => {
  const { exit, sent } = await play(t, [capture, sameAgain("/x"), sameAgain("/y")], { routes });
  t.deepEqual([exit, sent.length], [1, 3]);
});

test("filters and URLs work on the bytes", async (t) => {
  const steps = [
    capture,
    set("sum", "%(got|sha256)s"),
    set("coded", "%(got|base64|unbase64|base64)s"),
    get("/%(got)s?q=%(got)s"),
  ];
  const { saved, requests } = await play(t, steps, { routes });
  t.like(saved, { sum: createHash("sha256").update(IMAGE).digest("hex"), coded: IMAGE.toString("base64") });
  t.is(requests[1].url, "/%89PNG%FF%FE%80?q=%89PNG%FF%FE%80");
});

test("JSON with a stray byte is still read", async (t) => {
  const stray = reply(200, Buffer.from('{"id": 7, "name": "Zo\xeb"}', "latin1"), {
    "content-type": "application/json",
  });
  const steps = [get("/a", { fields: ["id", "name"] }), set("name", "%(name|base64)s")];
  t.deepEqual((await play(t, steps, { routes: { "/a": stray } })).saved, { id: 7, name: btoa("Zo\xeb") });
});

for (const [name, file, bytes, more] of [
  ["for a binary ending", "x.png", IMAGE],
  ["for a file with a NUL", "blob", Buffer.from(Array.from({ length: 257 }, (_, n) => n % 256))],
  ["when asked", "old.txt", Buffer.from("café\r\n", "latin1"), { as: "bytes" }],
]) {
  test(`$file reads bytes ${name}`, async (t) => {
    const steps = [set("f", { $file: file, ...more }), post("/up", { body: { data: "%(f|base64)s" } })];
    const { requests } = await play(t, steps, { files: { [file]: bytes } });
    t.deepEqual(JSON.parse(requests[0].body), { data: bytes.toString("base64") });
  });
}

test("$file reads UTF-16 as text, for all its NULs", async (t) => {
  const files = { note: Buffer.from("\ufeffgrüezi", "utf16le") };
  t.deepEqual((await play(t, [set("note", { $file: "note" })], { files })).saved, { note: "grüezi" });
});
