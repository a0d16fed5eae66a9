// A GraphQL server answers 200 when it fails, so `errors` fail a step that does not judge them itself.
import type { Pattern } from "../lang/check/pattern.js";
import { loadPackage } from "../lang/packages.js";
import { joinPieces } from "../lang/path/path.js";
import { quote, say } from "../lang/sentence.js";
import { isList, isObject, type Json, type JsonObject, own } from "../lang/value.js";
import type { PathSlot } from "../plan/slot.js";
import type { RequestAction } from "../plan/steps.js";
import type { Place } from "../source/place.js";
import { Problems } from "../source/problem.js";
import type { Variables } from "../variables/variables.js";
import type { Verifying } from "./expect.js";

const ERRORS = "errors";

export function verifyGraphql(step: RequestAction, { response, variables, findings }: Verifying): void {
  const { graphql } = step.message.payload;
  const body = graphql && response.json;
  if (!graphql || body === undefined || !isObject(body)) return;
  const given = own(body, ERRORS) ?? [];
  const errors = isList(given) ? given : [given];
  if (errors.length === 0 || readsErrors(step, body, variables)) return;
  findings.fail([...errors.entries()], ([index, error]) => {
    const [message, path] = [own(error, "message"), own(error, "path")];
    const at = `${ERRORS}[${index}]`;
    const where = path !== undefined && isList(path) ? say` at ${path.map(String).join(".")}` : say``;
    const what = typeof message === "string" ? quote(message, `${at}.message`) : quote(error, at, "json");
    return {
      place: graphql.place,
      message: say`The GraphQL response has an error${where}: ${what}.`,
      hint: index === errors.length - 1 ? `If that is expected, check it with a test of ${at}.message.` : undefined,
    };
  });
}

function readsErrors({ fields, tests, expect }: RequestAction, body: JsonObject, variables: Variables): boolean {
  const paths = [
    ...fields.map(({ from, path }) => from ?? path),
    ...tests.flatMap(({ subject }) => ("arithmetic" in subject ? [] : subject)),
  ];
  const readers = [
    ...paths.map((path) => () => startsAtErrors(path, variables)),
    () => expect?.body !== undefined && namesErrors(expect.body.fill(variables)),
    () => expect?.schema !== undefined && dependsOnErrors(expect.schema.fill(variables), body),
  ];
  // A check that cannot be filled reads nothing, and reports that itself.
  return readers.some((reads) => new Problems().attempt(undefined, reads));
}

function startsAtErrors(slot: PathSlot, variables: Variables): boolean {
  const { path, values } = slot.fill(variables);
  if (path.source !== "json") return false;
  if (path.jsonPath) {
    const { jsonpath } = loadPackage("json-p3");
    const selectors = jsonpath.compile(path.jsonPath(values)).segments[0]?.selectors ?? [];
    return selectors.some((one) => one instanceof jsonpath.selectors.NameSelector && one.name === ERRORS);
  }
  const [first] = path.steps;
  return (first?.kind === "key" || first?.kind === "keyOrIndex") && joinPieces(first.name, values) === ERRORS;
}

function namesErrors(pattern: Pattern<Place>): boolean {
  if (pattern.kind === "object") return pattern.entries.has(ERRORS);
  if (pattern.kind === "value") return own(pattern.value, ERRORS) !== undefined;
  if (pattern.kind === "not") return namesErrors(pattern.inner);
  return "parts" in pattern && pattern.parts.some(namesErrors);
}

/** Through references and other files, a schema reads `errors` if it says something else without them or of a number. */
function dependsOnErrors(check: (value: Json) => readonly unknown[], body: JsonObject): boolean {
  const { [ERRORS]: _, ...rest } = body;
  const faults = check(body).length;
  return [rest, { ...rest, [ERRORS]: 0 }].some((other) => check(other).length !== faults);
}
