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
  if (!graphql) return;
  const body = response.json;
  const { status } = response.reply;
  if (body === undefined && status >= 200 && status < 300 && !response.events?.length && !step.stream) {
    const hint = "Check the URL: a login page or a web app may have answered in the server's place.";
    findings.fail([graphql.place], (place) => ({
      place,
      message: "The body is no GraphQL response: it is not JSON.",
      hint,
    }));
  }
  // A subscription gives a result in each event.
  const errors =
    body === undefined
      ? (response.events ?? []).flatMap((event, index) => errorsIn(own(event, "data"), `rt:events[${index}].data.`))
      : errorsIn(body, "");
  if (errors.length === 0 || readsErrors(step, body, variables)) return;
  findings.fail(errors, (found) => {
    const { at, error } = found;
    const [message, path] = [own(error, "message"), own(error, "path")];
    const where = path !== undefined && isList(path) ? say` at ${path.map(String).join(".")}` : say``;
    const what = typeof message === "string" ? quote(message, `${at}.message`) : quote(error, at, "json");
    return {
      place: graphql.place,
      message: say`The GraphQL response has an error${where}: ${what}.`,
      hint: found === errors.at(-1) ? `If that is expected, check it with a test of ${at}.message.` : undefined,
    };
  });
}

function errorsIn(result: Json | undefined, prefix: string): { at: string; error: Json }[] {
  const given = (isObject(result) ? own(result, ERRORS) : undefined) ?? [];
  return (isList(given) ? given : [given]).map((error, index) => ({ at: `${prefix}${ERRORS}[${index}]`, error }));
}

function readsErrors(
  { fields, tests, expect, stream }: RequestAction,
  body: Json | undefined,
  variables: Variables,
): boolean {
  const paths = [
    ...fields.map(({ from, path }) => from ?? path),
    ...tests.flatMap(({ subject }) => ("arithmetic" in subject ? [] : subject)),
  ];
  const readers = [
    ...paths.map((path) => () => leadsToErrors(path, variables)),
    () => expect?.body !== undefined && namesKeys(expect.body.fill(variables), [ERRORS]),
    () => stream?.until !== undefined && namesKeys(stream.until.fill(variables), ["data", ERRORS]),
    () => expect?.schema !== undefined && isObject(body) && dependsOnErrors(expect.schema.fill(variables), body),
  ];
  // A check that cannot be filled reads nothing, and reports that itself.
  return readers.some((reads) => new Problems().attempt(undefined, reads));
}

function leadsToErrors(slot: PathSlot, variables: Variables): boolean {
  const { path, values } = slot.fill(variables);
  if (path.source === "events") {
    const keys = path.steps.flatMap((step) => (step.kind === "key" ? joinPieces(step.name, values) : []));
    const data = keys.indexOf("data");
    return data >= 0 && keys[data + 1] === ERRORS;
  }
  if (path.source !== "json") return false;
  if (path.jsonPath) {
    const { jsonpath } = loadPackage("json-p3");
    const selectors = jsonpath.compile(path.jsonPath(values)).segments[0]?.selectors ?? [];
    return selectors.some((one) => one instanceof jsonpath.selectors.NameSelector && one.name === ERRORS);
  }
  const [first] = path.steps;
  return (first?.kind === "key" || first?.kind === "keyOrIndex") && joinPieces(first.name, values) === ERRORS;
}

/** Whether a pattern says something of the value that these keys lead to. */
function namesKeys(pattern: Pattern<Place>, keys: readonly string[]): boolean {
  const [key, ...rest] = keys;
  if (key === undefined) return true;
  if (pattern.kind === "object") {
    const inner = pattern.entries.get(key);
    return inner !== undefined && namesKeys(inner, rest);
  }
  if (pattern.kind === "value") return keys.reduce<Json | undefined>(own, pattern.value) !== undefined;
  if (pattern.kind === "not") return namesKeys(pattern.inner, keys);
  return "parts" in pattern && pattern.parts.some((part) => namesKeys(part, keys));
}

/** Through references and other files, a schema reads `errors` if it says something else without them or of a number. */
function dependsOnErrors(check: (value: Json) => readonly unknown[], body: JsonObject): boolean {
  const { [ERRORS]: _, ...rest } = body;
  const faults = check(body).length;
  return [rest, { ...rest, [ERRORS]: 0 }].some((other) => check(other).length !== faults);
}
