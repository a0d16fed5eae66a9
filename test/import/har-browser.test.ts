import { chromium } from "playwright-core";
import { PASSWORD } from "../../src/demo/data.js";
import { startDemoApi } from "../../src/demo/server.js";
import { folderWith, restest } from "../support/command.js";
import { findProgram, needing } from "../support/tools.js";

const executablePath = process.env.CHROMIUM ?? findProgram("chromium", "chromium-browser", "google-chrome");
const inBrowser = needing(executablePath, "Chromium");

const PAGE = `<link rel="stylesheet" href="/site.css"><img src="/logo.png"><input type="password"><button>Buy</button>
<script>
  let token;
  const call = async (method, url, body) => {
    const headers = { ...(body && { "content-type": "application/json" }), ...(token && { authorization: "Bearer " + token }) };
    const text = await (await fetch(url, { method, headers, body: JSON.stringify(body) })).text();
    return text && JSON.parse(text);
  };
  document.querySelector("button").onclick = async () => {
    const login = await call("POST", "/auth/login", { email: "ada@example.com", password: document.querySelector("input").value });
    token = login.token;
    await call("GET", "/users/" + login.user.id);
    const { next } = await call("GET", "/products");
    const { items } = await call("GET", next);
    const { id } = await call("POST", "/orders", { product: items.find(({ stock }) => stock > 0).id, quantity: 1 });
    for (const method of ["GET", "DELETE", "GET"]) await call(method, "/orders/" + id);
    document.title = "done";
  };
</script>`;

async function demoApi(t) {
  const api = await startDemoApi();
  t.teardown(api.close);
  return api.url;
}

inBrowser("what Chromium recorded passes against a server with other tokens and ids", async (t) => {
  const { folder, path, read } = folderWith(t);
  const [today, tomorrow] = [await demoApi(t), await demoApi(t)];
  const args = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ];
  const browser = await chromium.launch({ executablePath, args });
  t.teardown(() => browser.close());
  const context = await browser.newContext({ recordHar: { path: path("shop.har") } });
  const page = await context.newPage();
  await page.goto(today);
  await page.setContent(PAGE);
  await page.fill("input", PASSWORD);
  await page.click("button");
  await page.waitForFunction('document.title === "done"');
  await context.close();

  const converted = await restest(["convert", "shop.har", "--out", "out"], { cwd: folder });
  t.regex(converted.output, /--secret password/);
  t.notRegex(read("out/shop.json"), new RegExp(`${PASSWORD}|orders/1001|logo|site|sec-|Chrome/`, "i"));
  // The second run gets another order id than the recording did.
  for (const id of [1001, 1002]) {
    const flags = ["--base-url", tomorrow, "--secret", `password:${PASSWORD}`];
    const { exit, output } = await restest(["out/shop.json", ...flags], { cwd: folder });
    t.is(exit, 0, output);
    t.regex(output, new RegExp(`DELETE /orders/${id} → 204`));
    t.regex(output, /9 requests/);
  }
});
