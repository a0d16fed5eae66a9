import test from "ava";
import fc from "fast-check";
import { bestMatch } from "../../src/openapi/match.js";
import { parseTemplate, segmentsOf } from "../../src/openapi/path-template.js";
import { RouteIndex } from "../../src/openapi/route-index.js";

const pathOf = (...words) => fc.array(fc.constantFrom(...words), { maxLength: 3 }).map((all) => `/${all.join("/")}`);
const routeOf = (path, prefixes = []) => ({ path, template: parseTemplate(path), servers: { prefixes } });
const route = fc
  .tuple(pathOf("a", "b", "", "a%2Fb", "{x}", "{y}", "a{x}"), fc.subarray([["a"], ["v1"], ["a", "b"]]))
  .map(([path, prefixes]) => routeOf(path, prefixes));
const url = pathOf("a", "b", "", "ab", "a%2Fb", "v1").map((path) => new URL(`http://127.0.0.1${path}`));

test("the candidates give the same operation as all the routes do", (t) => {
  let matched = 0;
  const property = fc.property(fc.array(route, { maxLength: 12 }), url, url, (routes, asked, base) => {
    const segments = segmentsOf(asked.pathname);
    const candidates = new RouteIndex(routes).candidatesFor(segments);
    const wanted = bestMatch(routes, segments, base)?.target;
    if (wanted) matched++;
    return bestMatch(candidates, segments, base)?.target === wanted;
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
  t.true(matched > 500);
});

test("paths that start alike are told apart", (t) => {
  const index = new RouteIndex(["/api/users/{id}", "/api/orders/{id}", "/{all}"].map((path) => routeOf(path)));
  t.deepEqual(
    index.candidatesFor(["api", "orders", "7"]).map(({ path }) => path),
    ["/api/orders/{id}", "/{all}"],
  );
});
