import { asNumber } from "../number.js";
import { type Explanation, ownWords, type Quote, quote, type Sentence, say, type Wanted } from "../sentence.js";
import { isList, isObject, type Json, lengthOf } from "../value.js";
import { capitalisedBody } from "../wording.js";
import { whyNeverAmong } from "./blind.js";
import { focusOn } from "./focus.js";
import { PREDICATES, type Predicate } from "./predicates.js";

/** One way in which a value is not what a check asked for. */
export interface Mismatch extends Explanation {
  readonly expected?: Wanted | undefined;
  readonly actual?: Quote | undefined;
  /** The value was missing or of the wrong type, so the opposite check would fail too. */
  readonly unfit?: boolean;
  /** Why the check could never have matched, where that is so. */
  readonly blindness?: string | undefined;
}

/** A length, a type or a regular expression describes the value at a path, and does not give it away. */
export function quoteExpected(predicate: Predicate, expected: Json, at: string): Wanted | undefined {
  if (!predicate.takes) return undefined;
  const isPattern = predicate === PREDICATES.matches && /[\\[\]{}*+?]/.test(String(expected));
  const describes =
    predicate.measures || predicate === PREDICATES.type || predicate === PREDICATES.notType || isPattern;
  const isEquality = predicate === PREDICATES.equals || predicate === PREDICATES.same;
  const isNegated =
    predicate === PREDICATES.differs ||
    predicate === PREDICATES.notSame ||
    predicate === PREDICATES.strictLacks ||
    predicate === PREDICATES.lacks ||
    predicate === PREDICATES.notIn;
  return { ...shown(expected, describes ? "" : at), relation: isEquality ? undefined : predicate.says, isNegated };
}

/** What a predicate asks of the value at a path, as in `be greater than 4`. */
export function demand(predicate: Predicate, expected: Json, at: string, around?: number): Sentence {
  const says = ownWords(predicate.says);
  const wanted = quoteExpected(predicate, expected, at);
  if (!wanted) return says;
  if (predicate === PREDICATES.matches) return say`${says} /${{ ...wanted, style: "bare" }}/`;
  return say`${says} ${predicate === PREDICATES.type ? ownWords(String(expected)) : { ...wanted, around }}`;
}

/** A short list of plain values, which a message can show whole. */
export function isFlatList(value: Json | undefined): value is Json[] {
  return isList(value) && value.length <= 10 && !value.some((item) => isList(item) || isObject(item));
}

const shown = (value: Json | undefined, at: string): Quote => quote(value, at, isFlatList(value) ? "json" : "named");

/** Applies a predicate to the value at a path; `subject` names that value. */
export function judge(
  predicate: Predicate,
  subject: string,
  at: string,
  actual: Json | undefined,
  expected: Json,
): Mismatch | undefined {
  const verdict = actual === undefined ? predicate.passesMissing : predicate.test(actual, expected);
  if (verdict) return undefined;
  const length = predicate.measures ? lengthOf(actual) : undefined;
  const {
    actual: value,
    around,
    where,
  } = focusOn(predicate, (isFlatList(expected) ? shown : quote)(actual, at), expected);
  const came =
    breachIn(predicate, actual, at) ?? (length === undefined ? say`is ${value}` : say`its length is ${length}`);
  const wanted = quoteExpected(predicate, expected, at);
  const bothObjects = isObject(actual) && isObject(expected) && predicate.onWholeList === isList;
  const name = capitalisedBody(subject);
  const isUnfit = verdict === undefined && actual !== undefined;
  const seeksItem = predicate === PREDICATES.contains || predicate === PREDICATES.lacks;
  const blindness = isUnfit && seeksItem && isList(actual) ? whyNeverAmong(actual, expected) : undefined;
  return {
    message: blindness
      ? say`No item of ${subject} could ever be ${shown(expected, at)}, so this checks nothing.`
      : bothObjects
        ? say`${name} should ${ownWords(predicate.says)} the ${ownWords(wanted?.isNegated ? "given" : "expected")} object, but does not.`
        : say`${name} should ${demand(predicate, expected, at, around)}, but ${came}.`,
    hint: blindness ?? (isUnfit ? wrongTypeHint(predicate, actual, expected) : where),
    expected: wanted,
    actual: value,
    // A missing value is exactly what asking for presence rules out.
    unfit: verdict === undefined && predicate !== PREDICATES.present,
  };
}

function breachIn({ breach }: Predicate, actual: Json | undefined, at: string): Sentence | undefined {
  const pair = isList(actual) && breach?.(actual);
  if (!pair) return undefined;
  const item = (index: number): Sentence => say`[${index}] is ${quote(actual[index], at, "json")}`;
  return say`item ${item(pair[0])} and item ${item(pair[1])}`;
}

function wrongTypeHint(predicate: Predicate, actual: Json, expected: Json): string {
  if (predicate.breach)
    return isList(actual) ? "Its items must be all numbers, or all text." : "This check needs a list.";
  if (predicate.measures) return "Only a list, text or an object has a length.";
  if (predicate.onWholeList) return "A list can contain an item, text a substring, and an object a key.";
  if (!/^[<>]/.test(predicate.names[1] ?? "")) return "This check needs text.";
  if (isList(actual)) return 'To check every item of a list, add "each": true or end the path in [*].';
  return asNumber(expected) === undefined ? "Text is only ordered against text." : "This check needs a number.";
}
