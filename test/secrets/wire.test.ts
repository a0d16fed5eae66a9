import test from "ava";
import { get, play, post } from "../support/command.js";
import { reply } from "../support/server.js";

const SECRET = "hush-0123456789-abcdef";
const flags = ["--curl", "--log", "run.log"];
const known = [...flags, "--secret", `key:${SECRET}`];
const bytes = (body) => reply(200, body, { "content-type": "application/octet-stream" });

for (const [name, value] of [
  ["set-cookie", `sid=${SECRET}; Path=/elsewhere`],
  ["x-auth-token", SECRET],
]) {
  test(`a Location that repeats the ${name} of its redirect is masked`, async (t) => {
    const routes = { "/a": reply(302, "", { location: `/b?s=${SECRET}`, [name]: value }) };
    const { stdout, read } = await play(t, [get("/a", { status: 201 })], { routes, flags });
    for (const text of [stdout, read("run.log")]) {
      t.true(text.includes("/b?s=***"));
      t.false(text.includes(SECRET));
    }
  });
}

test("a body that is cut off inside a secret does not show its start", async (t) => {
  const cut = (_request, response) => {
    response.writeHead(200, { "content-length": 100 });
    response.write(`{"echo":"${SECRET.slice(0, -2)}`, () => response.destroy());
  };
  const { stdout } = await play(t, [get("/a")], { routes: { "/a": cut }, flags: known });
  t.true(stdout.includes('{"echo":"***'));
});

test("a secret in a UTF-16 download is masked when that is sent on", async (t) => {
  const routes = { "/a": bytes(Buffer.from(`\ufeffk ${SECRET}`, "utf16le")) };
  const steps = [get("/a", { fields: [["rt:body", "got"]] }), post("/up", { body: "%(got)s" })];
  const { stdout } = await play(t, steps, { routes, flags: known });
  t.true(stdout.includes(String.raw`k\000 \000***`));
});

test("a download is not taken for UTF-16 by its first two bytes", async (t) => {
  const routes = { "/a": bytes(Buffer.from(`\xff\xfe${SECRET}`, "latin1")) };
  const { stdout } = await play(t, [get("/a", { status: 201 })], { routes, flags: known });
  t.true(stdout.includes("24 bytes that are not text"));
});

test("a proxy's user with no password is a token", async (t) => {
  const { stdout } = await play(t, [get("/a")], {
    flags: ["--dry", "--curl", "--proxy", `http://${SECRET}@127.0.0.1:9`],
  });
  t.true(stdout.includes("http://***:@127.0.0.1:9"));
});
