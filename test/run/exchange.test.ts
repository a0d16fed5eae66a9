import test from "ava";
import { get, play } from "../support/command.js";
import { reply } from "../support/server.js";

const routes = {
  "/in": reply(302, "", {
    location: "/home",
    "set-cookie": "token=ab12; Path=/shop; HttpOnly; SameSite=Lax; Max-Age=60",
  }),
  "/home": reply(200, Buffer.from("café", "latin1"), {
    "content-type": "text/plain; charset=iso-8859-1",
    "set-cookie": "far=a=b; Domain=shop.test; Secure; Expires=Wed, 21 Oct 2099 07:28:00 GMT",
  }),
};

test("the cookies, redirects and bytes of an exchange", async (t) => {
  const fields = ["set_cookies", "redirects", "bytes"].map((name) => [`rt:${name}`, name]);
  const later = get("/next", { tests: [{ field: "rt:set_cookies.far", mode: "NOT_EXISTS" }] });
  const { exit, saved, requests } = await play(t, [get("/in", { fields }), later], { routes });
  const origin = `http://${requests[0].headers.host}`;
  const bare = {
    path: null,
    domain: null,
    secure: false,
    http_only: false,
    same_site: null,
    max_age: null,
    expires: null,
  };
  t.is(exit, 0);
  t.deepEqual(saved, {
    set_cookies: {
      token: { ...bare, value: "ab12", path: "/shop", http_only: true, same_site: "Lax", max_age: 60 },
      far: { ...bare, value: "a=b", domain: "shop.test", secure: true, expires: "Wed, 21 Oct 2099 07:28:00 GMT" },
    },
    redirects: [{ status: 302, url: `${origin}/in`, location: `${origin}/home` }],
    bytes: "caf\udce9",
  });
});

test("a failure masks a cookie's value, however short, and shows its attributes", async (t) => {
  const tests = [
    { field: "rt:set_cookies.token.value", value: "other" },
    { field: "rt:set_cookies.token.same_site", value: "Strict" },
    { field: "rt:set_cookies.token", mode: "OBJ", value: { value: "other", path: "/" } },
  ];
  const { output } = await play(t, [get("/in", { tests, dumps: ["rt:set_cookies", "rt:set_cookies.token"] })], {
    routes,
  });
  t.notRegex(output, /ab12|a=b/);
  t.regex(output, /but is "Lax".*but is "\/shop"/s);
});
