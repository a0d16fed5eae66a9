// The place in a long text that a failed check means.
import { bytesOfText, holdsBytes } from "../bytes.js";
import { compileRegex, search } from "../regex.js";
import { LONGEST_QUOTE, type Quote } from "../sentence.js";
import type { Json } from "../value.js";
import { PREDICATES, type Predicate } from "./predicates.js";

function firstDifference(left: string, right: string): number {
  let at = 0;
  while (at < left.length && left[at] === right[at]) at++;
  return at;
}

/** Where in the actual text a check is decided, whether it holds or not. */
function offsetOf(predicate: Predicate, actual: string, expected: string): number | undefined {
  if (predicate === PREDICATES.endsWith) return actual.length;
  if (predicate === PREDICATES.matches) return search(compileRegex(expected), actual)?.index;
  if (predicate === PREDICATES.lacks) return actual.indexOf(expected);
  const comparesFromStart =
    predicate === PREDICATES.equals || predicate === PREDICATES.same || predicate === PREDICATES.startsWith;
  return comparesFromStart ? firstDifference(actual, expected) : undefined;
}

export interface Focus {
  readonly actual: Quote;
  /** The same place in the expected text, if the two were compared from their start. */
  readonly around?: number | undefined;
  /** Says where the place is, since only a part of the text is shown. */
  readonly where?: string | undefined;
}

export function focusOn(predicate: Predicate, actual: Quote, expected: Json): Focus {
  const text = actual.value;
  if (typeof text !== "string" || expected === null || (text.length <= LONGEST_QUOTE && !holdsBytes(text)))
    return { actual };
  const around = offsetOf(predicate, text, String(expected));
  if (around === undefined || around < 0) return { actual };
  if (predicate === PREDICATES.endsWith) return { actual: { ...actual, around } };
  const before = text.slice(0, around);
  const place = holdsBytes(text)
    ? `byte ${bytesOfText(before).length + 1}`
    : `line ${before.split("\n").length}, character ${around - before.lastIndexOf("\n")}`;
  const isSearch = predicate === PREDICATES.lacks || predicate === PREDICATES.matches;
  return {
    actual: { ...actual, around },
    around: isSearch ? undefined : around,
    where: `${isSearch ? "It is" : "They first differ"} at ${place}.`,
  };
}
