import { equal } from "../compare.js";
import { checkTime, type TimeRange } from "../generate/time.js";
import type { Ignores } from "../path/ignore.js";
import { childPath } from "../path/print.js";
import { describe, isList, isObject, type Json, lengthOf, own } from "../value.js";
import { capitalisedBody, didYouMean, plural } from "../wording.js";
import { demand, judge, type Mismatch } from "./mismatch.js";
import { PREDICATES, type Predicate } from "./predicates.js";

/** What a value must be like. `Origin` says where each part was written. */
export type Pattern<Origin> = { readonly origin: Origin } & (
  | { readonly kind: "value"; readonly value: Json; readonly loose: boolean; readonly whole?: boolean }
  | { readonly kind: "object"; readonly entries: ReadonlyMap<string, Pattern<Origin>> }
  | { readonly kind: "list" | "starts" | "and" | "or" | "if"; readonly parts: readonly Pattern<Origin>[] }
  | { readonly kind: "includes" | "all" | "not" | "length"; readonly inner: Pattern<Origin> }
  | { readonly kind: "predicate"; readonly predicate: Predicate; readonly expected: Json }
  | { readonly kind: "time"; readonly range: TimeRange }
);

export interface Matching {
  /** Objects may have no other keys. */
  readonly strict?: boolean;
  /** Lists may have more items at their end. */
  readonly openLists?: boolean;
  /** Text equals the number or boolean that it spells. */
  readonly loose?: boolean;
  readonly ignores?: Ignores;
  /** The name of the whole value in messages. */
  readonly whole?: string;
}

export type Difference<Origin> = Mismatch & { readonly origin: Origin };

/** Each place where `actual`, found at the path `at`, departs from the pattern. */
export function differences<O>(pattern: Pattern<O>, actual: Json | undefined, how: Matching, at = ""): Difference<O>[] {
  const { origin } = pattern;
  const subject = at || (how.whole ?? "the body");
  const should = (what: string, unfit: boolean, came = `is ${describe(actual)}`): Difference<O>[] => [
    { origin, message: capitalisedBody(`${subject} should ${what}, but ${came}.`), actual, unfit },
  ];
  const lenient = { ...how, strict: false };

  switch (pattern.kind) {
    case "value":
      return valueDifferences(pattern, actual, how, at, subject);
    case "predicate": {
      const mismatch = judge(pattern.predicate, subject, actual, pattern.expected);
      return mismatch ? [{ ...mismatch, origin }] : [];
    }
    case "time": {
      const fault = checkTime(actual, pattern.range);
      return fault ? should(fault, typeof actual !== "string") : [];
    }
    case "object":
      if (!isObject(actual)) return should("be an object", actual === undefined);
      return objectDifferences(pattern.entries, origin, actual, how, at);
    case "list":
    case "starts": {
      if (!isList(actual)) return should("be a list", actual === undefined || pattern.kind === "starts");
      const { length } = pattern.parts;
      const open = pattern.kind === "starts" || how.openLists;
      const items = pattern.parts.slice(0, actual.length).flatMap((part, index) => {
        return how.ignores?.(actual, index) ? [] : differences(part, actual[index], how, childPath(at, index));
      });
      if (open ? actual.length >= length : actual.length === length) return items;
      const wanted = `have ${open ? "at least " : ""}${plural(length, "item")}`;
      return [...should(wanted, false, `has ${actual.length}`), ...items];
    }
    case "length": {
      const length = lengthOf(actual);
      if (length === undefined) return should("be a list, text or an object", true);
      return differences(pattern.inner, length, { whole: `the length of ${subject}` });
    }
    case "includes":
      if (!isList(actual)) return should("be a list", true);
      if (actual.some((item) => differences(pattern.inner, item, how).length === 0)) return [];
      return should(`have an item that would ${wish(pattern.inner)}`, false, `none of its ${actual.length} does`);
    case "all":
      if (!isList(actual)) return should("be a list", true);
      if (actual.length === 0) return should("have at least one item to check", false);
      return actual.flatMap((item, index) => differences(pattern.inner, item, how, childPath(at, index)));
    case "not": {
      const inner = differences(pattern.inner, actual, lenient, at);
      if (inner.length === 0) return should(`not ${wish(pattern.inner)}`, false);
      if (inner.some(({ unfit }) => !unfit)) return [];
      const hint = "$not does not pass a value that is missing or of the wrong type.";
      return inner.map((difference) => ({ ...difference, hint }));
    }
    case "and":
      return pattern.parts.flatMap((part) => differences(part, actual, how, at));
    case "or": {
      const tries = pattern.parts.map((part) => differences(part, actual, how, at));
      if (tries.some((found) => found.length === 0)) return [];
      const unfit = tries.some((found) => found.every((difference) => difference.unfit));
      return should(wish(pattern), unfit);
    }
    case "if": {
      const [condition, then, otherwise] = pattern.parts;
      const unmet = condition ? differences(condition, actual, lenient, at) : [];
      const chosen = unmet.length === 0 ? then : otherwise;
      // Only a condition about presence can say that a missing value needs no check.
      if (actual === undefined && !chosen && unmet.every(({ unfit }) => unfit)) return should("be there", true);
      return chosen ? differences(chosen, actual, how, at) : [];
    }
  }
}

function valueDifferences<O>(
  { value, loose, whole, origin }: Pattern<O> & { kind: "value" },
  actual: Json | undefined,
  how: Matching,
  at: string,
  subject: string,
): Difference<O>[] {
  if (equal(actual, value, loose || how.loose === true)) return [];
  const part = (item: Json): Pattern<O> => ({ kind: "value", value: item, loose, origin });
  // EQUALS, which is how a loose value compares, and $literal allow nothing extra.
  const inside = loose || whole ? { ...how, strict: true, openLists: false } : how;
  if (isList(value) && isList(actual)) {
    return differences({ kind: "list", parts: value.map(part), origin }, actual, inside, at);
  }
  if (isObject(value) && isObject(actual)) {
    const entries = new Map(Object.entries(value).map(([key, item]) => [key, part(item)]));
    return objectDifferences(entries, origin, actual, inside, at);
  }
  const hint = equal(actual, value, true) ? "The types differ: one is text." : undefined;
  const message = capitalisedBody(`${subject} should be ${describe(value)}, but is ${describe(actual)}.`);
  return [{ origin, message, hint, expected: value, actual, unfit: actual === undefined }];
}

function objectDifferences<O>(
  entries: ReadonlyMap<string, Pattern<O>>,
  origin: O,
  actual: Json & object,
  how: Matching,
  at: string,
): Difference<O>[] {
  const counts = (key: string): boolean => !how.ignores?.(actual, key);
  const others = (): string[] => Object.keys(actual).filter((key) => !entries.has(key) && counts(key));
  const wanted = [...entries].flatMap(([key, pattern], index) => {
    const value = own(actual, key);
    const found = counts(key) ? differences(pattern, value, how, childPath(at, key)) : [];
    if (value !== undefined || index > 100) return found;
    return found.map((difference) => ({ ...difference, hint: didYouMean(key, others()) ?? difference.hint }));
  });
  if (!how.strict) return wanted;
  const extra = others().map((key) => {
    const value = own(actual, key);
    return { origin, message: `${childPath(at, key)} should not be there, but is ${describe(value)}.`, actual: value };
  });
  return [...wanted, ...extra];
}

/** What a pattern asks, to follow "should". */
function wish(pattern: Pattern<unknown>): string {
  switch (pattern.kind) {
    case "value":
      return demand(PREDICATES.equals, pattern.value);
    case "predicate":
      return demand(pattern.predicate, pattern.expected);
    case "object":
      return `be an object whose ${[...pattern.entries].map(([key, part]) => `${key} would ${wish(part)}`).join(" and ")}`;
    case "and":
    case "or":
      return pattern.parts.map(wish).join(` ${pattern.kind} `);
    case "not":
      return `not ${wish(pattern.inner)}`;
    case "length":
      return `have a length that would ${wish(pattern.inner)}`;
    case "includes":
      return `have an item that would ${wish(pattern.inner)}`;
    case "all":
      return `have only items that ${wish(pattern.inner)}`;
    default:
      return "match the pattern";
  }
}
