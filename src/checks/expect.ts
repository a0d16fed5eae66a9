// `expect`: patterns for the headers and the body, and a schema.

import { headerObject, type Response } from "../http/response.js";
import { type Difference, differences, type Matching } from "../lang/check/pattern.js";
import { ignoring } from "../lang/path/ignore.js";
import { type Json, own } from "../lang/value.js";
import { didYouMean } from "../lang/wording.js";
import type { PathSlot } from "../plan/slot.js";
import type { Expectation } from "../plan/steps.js";
import type { Place } from "../source/place.js";
import type { Variables } from "../variables/variables.js";
import type { Failure, Findings } from "./findings.js";
import type { Copy } from "./reading.js";

export interface Verifying {
  readonly response: Response;
  readonly variables: Variables;
  readonly findings: Findings;
  readonly copy?: Copy | undefined;
}

export const asFailure = ({ origin, message, hint, expected, actual }: Difference<Place>): Omit<Failure, "kind"> => ({
  place: origin,
  message,
  hint,
  expected,
  actual,
});

/** A body that is not JSON is matched as one text. */
export function documentOf(response: Response): Json {
  return response.json === undefined ? response.text : response.json;
}

export function ignoresIn(document: Json, paths: readonly PathSlot[], variables: Variables): Matching["ignores"] {
  return ignoring(
    paths.map((path) => path.fill(variables)),
    document,
  );
}

/** What a filter ignores in an item may depend on what is outside it, so with one nothing is taken as passed. */
export function passedUnder(ignore: readonly PathSlot[], { copy }: Verifying): Matching["passed"] {
  const isPlain = ({ known }: PathSlot): boolean =>
    known !== undefined && !known.value.path.jsonPath && known.value.path.steps.every(({ kind }) => kind !== "filter");
  return copy && ignore.every(isPlain) ? copy.passed : undefined;
}

export function verifyHeaders(
  patterns: Expectation["headers"],
  { response, variables, findings }: Verifying,
  of = "",
): void {
  if (!patterns) return;
  const headers = headerObject(response.reply.headers);
  for (const [name, pattern] of patterns.fill(variables)) {
    const actual = own(headers, name.toLowerCase());
    const hint = actual === undefined ? didYouMean(name, Object.keys(headers)) : undefined;
    findings.fail(
      differences(pattern, actual, { loose: true, whole: `The header ${name}${of}`, root: `rt:headers.${name}` }),
      (found) => asFailure({ hint, ...found }),
    );
  }
}

export function verifyExpectation(
  { headers, body, schema, strict, openLists, ignore }: Expectation,
  verifying: Verifying,
): void {
  const { response, variables, findings } = verifying;
  if (headers) findings.guard(headers.place, () => verifyHeaders(headers, verifying));
  if (body) {
    findings.guard(body.place, () => {
      const document = documentOf(response);
      const passed = passedUnder(ignore, verifying);
      const how = { strict, openLists, passed, ignores: ignoresIn(document, ignore, variables) };
      findings.fail(differences(body.fill(variables), document, how), asFailure);
    });
  }
  if (schema) {
    findings.guard(schema.place, () => {
      const { json } = response;
      const found =
        json === undefined
          ? [{ message: "The body is not JSON, so it cannot meet a schema." }]
          : schema.fill(variables)(json, verifying.copy?.isLarge && schema.known !== undefined);
      findings.fail(found, (mismatch) => ({ ...mismatch, place: schema.place }));
    });
  }
}
