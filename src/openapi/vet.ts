// A response that is written wrongly would promise nothing, and so let anything pass.
import { problem } from "../source/problem.js";
import { child, entriesOf, type Tree } from "../source/tree.js";
import type { ApiDocument } from "./document.js";
import { keyPlace, type Notes } from "./rule.js";
import { ifSound } from "./schema/write-only.js";

const OF_A_SCHEMA = ["type", "properties", "items", "allOf", "oneOf", "anyOf"];

/** Throws a ProblemError if it cannot be read, and warns of a schema that stands where none counts. */
export function vetResponse(described: Tree, document: ApiDocument, notes: Notes): void {
  const isSwagger = document.version === "2.0";
  const [own, foreign] = isSwagger ? ["schema", "content"] : ["content", "schema"];
  for (const name of [own, "headers"]) {
    const part = child(described, name);
    if (!part) continue;
    document.refuseRepeated(keyPlace(described, name));
    const isEmpty = part.kind === "list" ? part.items.length === 0 : part.kind === "scalar" && part.value === null;
    if (part.kind !== "map" && !isEmpty && name !== "schema")
      throw problem(part, `This response cannot be used: "${name}" must be an object.`);
  }
  const warnOfStray = (owner: Tree, wanted: string, signs: readonly string[]): void => {
    const sign = child(owner, wanted) ? undefined : signs.find((key) => child(owner, key));
    if (!sign) return;
    notes.warn({
      place: keyPlace(owner, sign),
      message: `The body was not held to this schema: version ${document.version} has none in this place.`,
      hint: `Put it under ${isSwagger ? "the response's" : '"content", a media type and'} "schema".`,
    });
  };
  warnOfStray(described, own, [foreign, ...OF_A_SCHEMA]);
  if (isSwagger) return;
  for (const [, { value }] of entriesOf(child(described, "content")))
    if (!child(value, "schema"))
      for (const media of ifSound(() => [document.resolve(value)])) warnOfStray(media, "schema", OF_A_SCHEMA);
}
