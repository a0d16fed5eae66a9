// With these values, Newman 6.2 sends what restest sent.
import test from "ava";
import { get, play, post } from "../support/command.js";
import { reply, serve } from "../support/server.js";

const routes = {
  "/login": reply(200, {}, { "set-cookie": "sid=abc12345" }),
  "/moved": reply(302, {}, { location: "/b" }),
  "/again": reply(307, {}, { location: "/b" }),
};

async function exported(t, actions, more = {}, flags = ["--show-secrets"]) {
  const options = {
    routes: { ...routes, ...more },
    files: { "d.json": "{}" },
    flags: ["--postman", "p.json", ...flags],
  };
  const { json, exit, output } = await play(t, actions, options);
  t.is(exit, 0, output);
  return json("p.json").item.map(({ name, request, protocolProfileBehavior }) => ({
    ...request,
    ...protocolProfileBehavior,
    name,
    headers: Object.fromEntries(request.header.map(({ key, value }) => [key, value])),
  }));
}

test("redirects are followed where the step followed them, with its method", async (t) => {
  const unfollowed = get("/moved", { follow_redirects: false, status: 302 });
  const items = await exported(t, [unfollowed, post("/moved"), { method: "put", url: "/moved" }]);
  t.deepEqual(
    items.map((item) => [item.followRedirects, item.followOriginalHttpMethod]),
    [
      [false, undefined],
      [true, undefined],
      [true, true],
    ],
  );
});

test("a cookie comes from the jar or from a header, never from both", async (t) => {
  const steps = [
    {},
    { cookies: { own: "1" } },
    { cookies: { sid: "mine" } },
    { cookies: { sid: null } },
    { no_cookies: true },
  ];
  const items = await exported(t, [get("/login"), ...steps.map((step) => get("/b", step))]);
  t.deepEqual(
    items.slice(1).map(({ headers, disableCookies }) => [headers.Cookie, disableCookies]),
    [
      [undefined, undefined],
      ["own=1", undefined],
      ["sid=mine", true],
      [undefined, true],
      [undefined, true],
    ],
  );
});

test("a redirect that Postman would follow otherwise is an item of its own, and masked", async (t) => {
  const other = await serve(t);
  const away = { "/away": reply(302, {}, { location: `${other.url}/b?token=tok-123456` }) };
  const actions = [get("/away", { headers: { "X-Api-Key": "key-123456" } }), post("/again", { body_file: "d.json" })];
  const items = await exported(t, actions, away, []);
  t.deepEqual(
    items.map((item) => [item.followRedirects, item.headers["X-Api-Key"], item.body?.mode]),
    [
      [false, "***", undefined],
      [false, undefined, undefined],
      [false, undefined, "file"],
      [false, undefined, "file"],
    ],
  );
  t.like(items[1], { name: "GET /away (redirect 1)", url: `${other.url}/b?token=***` });
});

test("Postman is told to change nothing", async (t) => {
  const [upload, commented, bare] = await exported(t, [
    post("/b", { files: { f: "d.json" } }),
    post("/b", { body: "{} /* kept */", content: "json" }),
    get("/b", { headers: { Accept: null }, insecure: true }),
  ]);
  t.is(upload.body.formdata[0].contentType, "application/json");
  t.is(commented.body.options.raw.language, "text");
  t.like(bare, { disabledSystemHeaders: { accept: true }, disableUrlEncoding: true, strictSSL: false });
});
