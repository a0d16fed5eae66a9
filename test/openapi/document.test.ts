import test from "ava";
import { loadDocument } from "../../src/openapi/load.js";
import { child } from "../../src/source/tree.js";
import { folderWith } from "../support/command.js";
import { reply, serve } from "../support/server.js";

const reading = {
  async fetch(url) {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`status ${response.status}`);
    return Buffer.from(await response.arrayBuffer());
  },
};
const api = (schemas, openapi = "3.0.3") => ({ openapi, components: { schemas } });
const checker = (document, name) =>
  document.checkerFor(child(child(child(document.root, "components"), "schemas"), name), "response");
const lineOf = ({ file, start }) => `${file.path.split("/").at(-1)}:${file.locate(start).line}`;
const faultOf = (t, work) => t.throws(work).problems.map(({ place, message }) => `${lineOf(place)} ${message}`)[0];

test("a $ref from a file to a URL is never fetched", async (t) => {
  const other = await serve(t, { "/id.json": { type: "integer" } });
  const mapping = { a: `${other.url}/id.json` };
  const { path } = folderWith(t, {
    "api.json": api({
      Near: { type: "integer" },
      Far: { $ref: `${other.url}/id.json` },
      Mapped: { discriminator: { propertyName: "kind", mapping } },
      Based: { $id: `${other.url}/based.json`, items: { $ref: "id.json" } },
    }),
  });
  const document = await loadDocument(path("api.json"), reading);
  t.deepEqual(checker(document, "Near")(1), []);
  for (const name of ["Far", "Mapped"])
    t.regex(
      faultOf(t, () => checker(document, name)),
      /^api.json:\d+ .*never fetched/,
    );
  t.regex(
    faultOf(t, () => checker(document, "Based")),
    /Cannot read/,
  );
  t.deepEqual(other.requests, []);
});

test("from a URL, a $ref leads once to its own origin, and to no other or to a file", async (t) => {
  const other = await serve(t);
  const { path } = folderWith(t, { "id.json": {} });
  const home = await serve(t, {
    "/docs/api": api({
      A: { $ref: "id.json", example: { $ref: "/orders/1" } },
      B: { properties: { example: { $ref: "id.json#" } } },
      Gone: { $ref: "gone.json" },
      Far: { $ref: `${other.url}/id.json` },
      Local: { $ref: `file://${path("id.json")}` },
    }),
    "/docs/id.json": { type: "integer" },
    "/docs/gone.json": reply(404),
  });
  const document = await loadDocument(`${home.url}/docs/api?key=k`, reading);
  t.is(lineOf(checker(document, "B")({ example: "x" })[0].rule), "id.json:1");
  t.regex(
    faultOf(t, () => checker(document, "Gone")),
    /^api:1 Cannot fetch .*404/,
  );
  for (const name of ["Far", "Local"])
    t.regex(
      faultOf(t, () => checker(document, name)),
      /never fetched/,
    );
  t.deepEqual(
    home.requests.map(({ url }) => url),
    ["/docs/api?key=k", "/docs/id.json", "/docs/gone.json"],
  );
  t.deepEqual([other.requests, document.files], [[], []]);
});

test("a fault stops only the schemas that lead to it, every time", async (t) => {
  const lines = [
    "openapi: 3.0.3",
    "info: { title: “Shop”, title: Again }",
    "x-note: Ends in a no-break space\u00a0",
    "components:",
    "  schemas:",
    "    Fine: { description: a, description: b, items: { $ref: 'parts/my money.yaml#/Money' } }",
    "    Twice: { type: string, type: integer }",
    "    Dangling: { properties: { a: { $ref: '#/components/schemas/Fin' } } }",
    "    Missing: { $ref: gone.yaml }",
    "    Broken: { $ref: broken.json }",
    "    Pattern: { items: { pattern: '([' } }",
    "    Type: { type: int }",
    "    Required: { properties: { a: { required: true } } }",
    "    Loop: { $ref: '#/components/schemas/Loop' }",
    "    Bound: { minimum: low }",
    "    Empty: { properties: { a: } }",
    "    Through: { items: { $ref: '#/components/schemas/Type' } }",
  ];
  const { path } = folderWith(t, {
    "api.yaml": lines.join("\n"),
    "parts/my money.yaml": "Money: { $ref: '#/Cents' }\nCents:\n  type: integer\n  minimum: 0\n",
    "broken.json": "{",
  });
  const document = await loadDocument(path("api.yaml"), reading);
  const names = ["Twice", "Dangling", "Missing", "Broken", "Pattern", "Type", "Required", "Loop", "Bound", "Empty"];
  const places = () => [...names, "Through"].map((name) => faultOf(t, () => checker(document, name)).split(" ")[0]);
  const wanted = [7, 8, 9, 0, 11, 12, 13, 14, 15, 16, 12].map((line) => (line ? `api.yaml:${line}` : "broken.json:1"));
  t.deepEqual([places(), places()], [wanted, wanted]);
  t.deepEqual(
    checker(document, "Fine")([1, -1]).map(({ rule }) => lineOf(rule)),
    ["my money.yaml:4"],
  );
  t.deepEqual(document.files, ["api.yaml", "parts/my money.yaml", "broken.json"].map(path));
});

test("what is no OpenAPI document is refused", async (t) => {
  const { path } = folderWith(t, {
    "a.json": { type: "object" },
    "b.json": { openapi: "4.0.0" },
    "c.yaml": "swagger: 2.0",
  });
  await t.throwsAsync(loadDocument(path("a.json"), reading), { message: /not an OpenAPI document/ });
  await t.throwsAsync(loadDocument(path("b.json"), reading), { message: /version is not read/ });
  t.is((await loadDocument(path("c.yaml"), reading)).version, "2.0");
});
