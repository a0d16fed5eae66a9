import { pathToFileURL } from "node:url";
import test from "ava";
import { chromium } from "playwright-core";
import { answers, plain, v3 } from "../support/api-documents.js";
import { get, play, set } from "../support/command.js";
import { inTurn, reply } from "../support/server.js";
import { findProgram, needing } from "../support/tools.js";

const executablePath = process.env.CHROMIUM ?? findProgram("chromium", "chromium-browser", "google-chrome");
const inBrowser = needing(executablePath, "Chromium", test.serial);
const MARKUP = '</script><img src=x onerror="window.hacked=1"><!--';

const WORKFLOW = [
  get("/first", { title: "First" }),
  get("/skipped", { title: "Left out", skip: true }),
  get("/odd", { title: MARKUP, tests: [{ field: "word", value: "wanted" }] }),
];

async function open(t, workflow, options = {}, { files = {}, flags = [], routes = {} } = {}) {
  const { path } = await play(t, workflow, {
    routes: { "/odd": reply(200, { word: MARKUP, long: "x".repeat(3000) }), ...routes },
    files,
    flags: ["--html", "r.html", "--quiet", ...flags],
  });
  const browser = await chromium.launch({
    executablePath,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
  t.teardown(() => browser.close());
  const page = await browser.newPage(options);
  const trouble = [];
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("request", (request) => /^(?:file|data):/.test(request.url()) || trouble.push(request.url()));
  await page.goto(pathToFileURL(path("r.html")).href);
  return {
    page,
    trouble,
    titles: (section) => page.locator(`section[aria-label="${section}"] .title`).allTextContents(),
  };
}

inBrowser("failures come first, with expected beside actual, and text stays text", async (t) => {
  const { page, trouble, titles } = await open(t, WORKFLOW);
  t.deepEqual(await page.locator("h2").allTextContents(), ["Failures", "All steps"]);
  t.deepEqual(await titles("Failures"), [MARKUP]);
  const [expected, actual] = [page.locator(".expected"), page.locator(".actual")];
  t.deepEqual([await expected.textContent(), await actual.textContent()], ['"wanted"', JSON.stringify(MARKUP)]);
  t.is((await expected.boundingBox()).y, (await actual.boundingBox()).y);
  t.deepEqual([await page.evaluate("window.hacked"), await page.locator("img").count(), trouble], [undefined, 0, []]);
  const bars = await page.locator('section[aria-label="All steps"] .bar').all();
  t.true((await bars[0].boundingBox()).x < (await bars[1].boundingBox()).x);
});

inBrowser("the expected side says how its value is used", async (t) => {
  const tests = [
    { field: "rt:status", mode: "GT", value: 200 },
    { field: "word", mode: "CONTAINS", value: "z" },
  ];
  const { page } = await open(t, [get("/odd", { tests })]);
  t.deepEqual(await page.locator(".expected").allTextContents(), ["should be greater than 200", 'should contain "z"']);
});

inBrowser("search, the filters and each exchange work by keyboard", async (t) => {
  const { page, titles } = await open(t, WORKFLOW);
  await page.keyboard.type("/first");
  t.deepEqual(await titles("Matching steps"), ["First"]);
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  t.regex(await page.locator(".curl").textContent(), /^curl http:.*\/first /);
  await page.getByRole("searchbox").fill("");
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.press("Enter");
  t.deepEqual(
    [await titles("Matching steps"), await page.getByRole("status").textContent()],
    [["Left out"], "1 of 3 steps"],
  );
});

for (const colorScheme of ["light", "dark"]) {
  inBrowser(`in ${colorScheme} on a narrow screen, it fits and every text has contrast`, async (t) => {
    const screen = { colorScheme, viewport: { width: 340, height: 700 } };
    const { page } = await open(t, [get("/odd"), ...WORKFLOW], screen, { flags: ["--audit"] });
    await page.locator(".measure > summary").click();
    await page.locator(".unchecked").first().waitFor();
    await page.locator(".more > summary").click();
    await page.locator(".curl").waitFor();
    t.is(await page.evaluate("document.documentElement.scrollWidth"), 340);
    const pairs =
      await page.evaluate(`[...document.querySelectorAll("h1, h2, h3, h4, p, pre, code, mark, span, summary")].filter((e) => e.textContent && !e.closest(":disabled")).map((e) => {
      let under = e;
      while (getComputedStyle(under).backgroundColor === "rgba(0, 0, 0, 0)") under = under.parentElement;
      return [getComputedStyle(e).color, getComputedStyle(under).backgroundColor];
    })`);
    const luminance = (color) =>
      color
        .match(/\d+/g)
        .reduce((sum, part, at) => sum + [0.2126, 0.7152, 0.0722][at] * ((part / 255 + 0.055) / 1.055) ** 2.4, 0.05);
    const contrast = (pair) => Math.max(...pair.map(luminance)) / Math.min(...pair.map(luminance));
    t.deepEqual(
      pairs.filter((pair) => contrast(pair) < 4.5),
      [],
    );
    t.is(luminance(pairs[0][1]) < 0.2, colorScheme === "dark");
  });
}

inBrowser("of 10,000 steps it draws a few, and finds any", async (t) => {
  const items = Array.from({ length: 10_000 }, (_, n) => n);
  const { page, titles } = await open(t, [
    { action: "each", in: items, as: "n", actions: [{ ...set("a", 1), title: "Step %(n)s." }] },
  ]);
  t.true((await page.locator(".step").count()) < 500);
  await page.keyboard.press("End");
  await page.getByText("Step 200.").waitFor({ state: "attached" });
  await page.getByRole("searchbox").fill("9876.");
  t.deepEqual(await titles("Matching steps"), ["Step 9876."]);
});

inBrowser("coverage lists the gaps first, can be searched, and keeps a path as text", async (t) => {
  const others = [`/${MARKUP}`, ...Array.from({ length: 15 }, (_, index) => `/other${index}`)];
  const paths = {
    "/odd": answers({ 200: plain, 404: plain }),
    ...Object.fromEntries(others.map((path) => [path, answers({ 200: plain })])),
  };
  const given = { files: { "api.json": v3(paths) }, flags: ["--openapi", "api.json"] };
  const { page, trouble } = await open(t, [get("/odd")], {}, given);
  const table = page.locator(".operations");
  t.deepEqual(await table.locator(".group").allTextContents(), [
    "Never called: 16",
    "Called, with responses never seen: 1",
  ]);
  t.is(await table.locator('th[scope="row"]').first().textContent(), `GET /${MARKUP}`);
  await page.getByLabel("Search operations").fill("get odd");
  t.deepEqual(await table.locator(".status").allTextContents(), ["✓ 200", "✗ 404"]);
  t.deepEqual([await page.evaluate("window.hacked"), trouble], [undefined, []]);
});

const linesOf = (step, selector) => step.locator(`${selector} > :first-child`).allTextContents();

inBrowser("the audit has the weakest step first, and marks what each body leaves unchecked", async (t) => {
  const odd = { id: 1, "a.b": null, $: true, größe: 2, [MARKUP]: "x", rows: [{ n: 1 }, { n: 2, m: 0 }, { n: 3 }] };
  const workflow = [
    get("/strong", { tests: [{ field: "id", value: 1 }] }),
    get("/keys", { tests: [{ field: "id", value: 1 }] }),
    get("/whole", { repeat: 2 }),
  ];
  const routes = { "/strong": { id: 1 }, "/keys": odd, "/whole": inTurn([], [7]) };
  const { page, trouble } = await open(t, workflow, {}, { routes, flags: ["--audit"] });
  t.is(await page.locator(".figure").textContent(), "9 of 29 faults would be caught (31%)");
  t.deepEqual(await page.locator(".name > b").allTextContents(), ["GET /keys", "GET /whole", "GET /strong"]);
  const [keys, whole] = await page.locator(".audited").all();
  t.deepEqual(await linesOf(keys, ".unchecked"), [
    '"a.b": null',
    '"$": true',
    '"größe": 2',
    `${JSON.stringify(MARKUP)}: "x"`,
    '"rows": [',
    '"m": 0',
    '"n": 3',
  ]);
  t.is(await keys.locator(".outline").count(), 1);
  await keys.locator(".outline").focus();
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  t.regex(await whole.locator("h4").textContent(), /^Response 2 of 2/);
  t.deepEqual(await linesOf(whole, ".unchecked"), ["[", "7"]);
  t.deepEqual([await page.locator("img").count(), trouble], [0, []]);
});

inBrowser("the audit lists those of 2,000 places that lie past the kept start of the body", async (t) => {
  const wide = Object.fromEntries(Array.from({ length: 2005 }, (_, n) => [`k${n}`, n]));
  const { page } = await open(t, [get("/wide")], {}, { routes: { "/wide": wide }, flags: ["--audit"] });
  t.is(await page.locator(".unchecked").count(), 2000);
  t.is((await linesOf(page, ".unchecked")).at(-1), "k1999");
  t.regex(await page.locator(".audited").textContent(), /not audited: 5\..*places not shown above: past the start/);
});

inBrowser("after --audit-fix the page says what was mended, and does not suggest it", async (t) => {
  const { page } = await open(t, [get("/keys")], {}, { routes: { "/keys": { id: 1 } }, flags: ["--audit-fix"] });
  const said = (await page.locator(".about").allTextContents()).join("\n");
  t.regex(said, /then mended 1 step\./);
  t.notRegex(said, /--audit-fix/);
});
