// What is said of a request that no operation describes.
import { distance } from "fastest-levenshtein";
import { type Explanation, say } from "../lang/sentence.js";
import { listed } from "../lang/wording.js";
import { bestMatch, stagesFor, withoutPrefix } from "./match.js";
import { type Api, nameOf, type Operation } from "./operations.js";
import { segmentsOf } from "./path-template.js";
import { lineOf } from "./rule.js";

const LONGEST_COMPARED = 300;
const EXEMPT = 'Describe it, or give the step "openapi": false.';

export function undescribed(apis: readonly Api[], method: string, url: URL, base: URL | undefined): Explanation {
  const documents = listed(apis.map(({ document }) => document.root.file.path));
  const message = say`${method} ${url.pathname} is not described in ${documents}.`;
  const operations = apis.flatMap((api) => api.operations);
  const samePath = bestMatch(operations, segmentsOf(url.pathname), base)?.target;
  if (samePath) {
    const others = operations.filter(({ template }) => template === samePath.template).map(nameOf);
    return { message, hint: say`That path has only ${listed(others)} (${lineOf(samePath.place)}). ${EXEMPT}` };
  }
  const near = nearestOperation(operations, method, url, base);
  return { message, hint: near ? say`The nearest is ${nameOf(near)} (${lineOf(near.place)}). ${EXEMPT}` : EXEMPT };
}

function nearestOperation(
  operations: readonly Operation[],
  method: string,
  url: URL,
  base: URL | undefined,
): Operation | undefined {
  const segments = segmentsOf(url.pathname.slice(0, LONGEST_COMPARED));
  const stages = stagesFor(base);
  let [best, least]: [Operation | undefined, number] = [undefined, Number.POSITIVE_INFINITY];
  for (const operation of operations) {
    for (const prefix of stages.flatMap((prefixesOf) => prefixesOf(operation))) {
      const rest = withoutPrefix(segments, prefix);
      if (!rest) continue;
      const score = editsTo(operation, rest) + (operation.method === method ? 0 : 1.5);
      if (score < least) [best, least] = [operation, score];
    }
  }
  return best;
}

/** A template stands for whatever the request has in its place, but is a little further than the same word. */
function editsTo({ template }: Operation, segments: readonly string[]): number {
  const filled = template.map(({ literals }, index) =>
    literals.join(literals.join("") ? "" : (segments[index] ?? "?")),
  );
  const templates = template.filter(({ names }) => names.length > 0).length;
  return distance(filled.join("/").slice(0, LONGEST_COMPARED), segments.join("/")) + templates * 1.25;
}
