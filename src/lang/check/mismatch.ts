import type { Explanation } from "../error.js";
import { toJson } from "../json.js";
import { asNumber } from "../number.js";
import { describe, isList, isObject, type Json, lengthOf } from "../value.js";
import { capitalisedBody } from "../wording.js";
import { PREDICATES, type Predicate } from "./predicates.js";

/** One way in which a value is not what a check asked for. */
export interface Mismatch extends Explanation {
  readonly expected?: Json | undefined;
  readonly actual?: Json | undefined;
  /** The value was missing or of the wrong type, so the opposite check would fail too. */
  readonly unfit?: boolean;
}

/** What a predicate asks, as in `be greater than 4`. */
export function demand(predicate: Predicate, expected: Json): string {
  if (!predicate.takes) return predicate.says;
  if (predicate === PREDICATES.matches) return `${predicate.says} /${expected}/`;
  if (predicate === PREDICATES.type) return `${predicate.says} ${expected}`;
  return `${predicate.says} ${shown(expected)}`;
}

/** A short list of plain values, which a message can show whole. */
export function isFlatList(value: Json | undefined): value is Json[] {
  return isList(value) && value.length <= 10 && !value.some((item) => isList(item) || isObject(item));
}

const shown = (value: Json | undefined): string => (isFlatList(value) ? toJson(value) : describe(value));

/** Applies a predicate to one value; `subject` names that value. */
export function judge(
  predicate: Predicate,
  subject: string,
  actual: Json | undefined,
  expected: Json,
): Mismatch | undefined {
  const verdict = actual === undefined ? predicate.passesMissing : predicate.test(actual, expected);
  if (verdict) return undefined;
  const length = predicate.measures ? lengthOf(actual) : undefined;
  const came =
    length === undefined ? `is ${isFlatList(expected) ? shown(actual) : describe(actual)}` : `its length is ${length}`;
  const bothObjects = isObject(actual) && isObject(expected) && predicate.onWholeList === isList;
  const message = bothObjects
    ? `${subject} should ${predicate.says} the expected object, but does not.`
    : `${subject} should ${demand(predicate, expected)}, but ${came}.`;
  return {
    message: capitalisedBody(message),
    hint: verdict === undefined && actual !== undefined ? wrongTypeHint(predicate, actual, expected) : undefined,
    expected: predicate.takes ? expected : undefined,
    actual,
    // A missing value is exactly what asking for presence rules out.
    unfit: verdict === undefined && predicate !== PREDICATES.present,
  };
}

function wrongTypeHint(predicate: Predicate, actual: Json, expected: Json): string {
  if (predicate.measures) return "Only a list, text or an object has a length.";
  if (predicate.onWholeList) return "A list can contain an item, text a substring, and an object a key.";
  if (!/^[<>]/.test(predicate.names[1] ?? "")) return "This check needs text.";
  if (isList(actual)) return 'To check every item of a list, add "each": true or end the path in [*].';
  return asNumber(expected) === undefined ? "Text is only ordered against text." : "This check needs a number.";
}
