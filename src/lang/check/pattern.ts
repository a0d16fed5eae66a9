import { equal } from "../compare.js";
import { checkTime, type TimeRange } from "../generate/time.js";
import type { Ignores } from "../path/ignore.js";
import { childPath } from "../path/print.js";
import { joined, ownWords, quote, type Sentence, say } from "../sentence.js";
import { isList, isObject, type Json, lengthOf, own } from "../value.js";
import { capitalisedBody, didYouMean, plural } from "../wording.js";
import { whyNoSuchKey, whyNoSuchKind } from "./blind.js";
import { focusOn } from "./focus.js";
import { demand, judge, type Mismatch } from "./mismatch.js";
import type { Passed } from "./passed.js";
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
  readonly passed?: Passed | undefined;
  /** Objects may have no other keys. */
  readonly strict?: boolean;
  /** Lists may have more items at their end. */
  readonly openLists?: boolean;
  /** Text equals the number or boolean that it spells. */
  readonly loose?: boolean;
  readonly ignores?: Ignores;
  /** The name of the whole value in messages. */
  readonly whole?: string;
  /** The path of the whole value, if it is not the body. */
  readonly root?: string;
}

export type Difference<Origin> = Mismatch & { readonly origin: Origin };

/** Each place where `actual`, found at the path `at`, departs from the pattern. */
export function differences<O>(pattern: Pattern<O>, actual: Json | undefined, how: Matching, at = ""): Difference<O>[] {
  const { origin } = pattern;
  const subject = at || (how.whole ?? "the body");
  const path = at || (how.root ?? "");
  const value = quote(actual, path);
  const should = (what: Sentence, unfit: boolean, came = say`is ${value}`): Difference<O>[] => [
    { origin, message: say`${capitalisedBody(subject)} should ${what}, but ${came}.`, actual: value, unfit },
  ];
  const lenient = { ...how, strict: false };

  switch (pattern.kind) {
    case "value":
      return unlessPassed(pattern.value, actual, how, () => valueDifferences(pattern, actual, how, at, subject));
    case "predicate": {
      const mismatch = judge(pattern.predicate, subject, path, actual, pattern.expected);
      return mismatch ? [{ ...mismatch, origin }] : [];
    }
    case "time": {
      const fault = checkTime(actual, pattern.range);
      return fault ? should(say`${fault}`, typeof actual !== "string") : [];
    }
    case "object":
      if (!isObject(actual)) return should(say`be an object`, actual === undefined);
      return objectDifferences(pattern.entries, origin, actual, how, at);
    case "list":
    case "starts": {
      if (!isList(actual)) return should(say`be a list`, actual === undefined || pattern.kind === "starts");
      const { length } = pattern.parts;
      const open = pattern.kind === "starts" || how.openLists;
      const items = pattern.parts.slice(0, actual.length).flatMap((part, index) => {
        return how.ignores?.(actual, index) ? [] : differences(part, actual[index], how, childPath(at, index));
      });
      if (open ? actual.length >= length : actual.length === length) return items;
      const wanted = ownWords(`have ${open ? "at least " : ""}${plural(length, "item")}`);
      return [...should(wanted, false, say`has ${actual.length}`), ...items];
    }
    case "length": {
      const length = lengthOf(actual);
      if (length === undefined) return should(say`be a list, text or an object`, true);
      return differences(pattern.inner, length, { whole: `the length of ${subject}` });
    }
    case "includes": {
      if (!isList(actual)) return should(say`be a list`, true);
      if (actual.some((item) => differences(pattern.inner, item, how).length === 0)) return [];
      const blindness = whyNeverMatched(pattern.inner, actual);
      const none = should(wish(pattern, path), blindness !== undefined, say`none of its ${actual.length} does`);
      return none.map((difference) => ({ ...difference, hint: blindness, blindness }));
    }
    case "all":
      if (!isList(actual)) return should(say`be a list`, true);
      if (actual.length === 0) return should(say`have at least one item to check`, false);
      return actual.flatMap((item, index) =>
        unlessPassed(pattern.inner, item, how, () => differences(pattern.inner, item, how, childPath(at, index))),
      );
    case "not": {
      const inner = differences(pattern.inner, actual, lenient, at);
      if (inner.length === 0) {
        const held = pattern.inner;
        const focus = held.kind === "predicate" ? focusOn(held.predicate, value, held.expected) : { actual: value };
        return should(wish(pattern, path), false, say`is ${focus.actual}`).map((one) => ({
          ...one,
          hint: focus.where,
        }));
      }
      if (inner.some(({ unfit }) => !unfit)) return [];
      const hint = "$not does not pass a value that is missing or of the wrong type.";
      const message = say`${capitalisedBody(subject)} could never ${wish(pattern.inner, path)}, so this checks nothing.`;
      return inner.map((difference) => ({ ...difference, ...(difference.blindness ? { message } : { hint }) }));
    }
    case "and":
      return pattern.parts.flatMap((part) => differences(part, actual, how, at));
    case "or": {
      const tries = pattern.parts.map((part) => differences(part, actual, how, at));
      if (tries.some((found) => found.length === 0)) return [];
      const unfit = tries.some((found) => found.every((difference) => difference.unfit));
      return should(wish(pattern, path), unfit);
    }
    case "if": {
      const [condition, then, otherwise] = pattern.parts;
      const unmet = condition ? differences(condition, actual, lenient, at) : [];
      const chosen = unmet.length === 0 ? then : otherwise;
      // Only a condition about presence can say that a missing value needs no check.
      if (actual === undefined && !chosen && unmet.every(({ unfit }) => unfit)) return should(say`be there`, true);
      return chosen ? differences(chosen, actual, how, at) : [];
    }
  }
}

function unlessPassed<T>(rule: unknown, actual: Json | undefined, how: Matching, find: () => T[]): T[] {
  const { passed, strict, openLists } = how;
  const manner = (strict ? 2 : 0) + (openLists ? 1 : 0);
  if (!passed || !(isList(actual) || isObject(actual))) return find();
  if (passed.has(actual, rule, manner)) return [];
  const found = find();
  if (found.length === 0) passed.add(actual, rule, manner);
  return found;
}

function valueDifferences<O>(
  { value, loose, whole, origin }: Pattern<O> & { kind: "value" },
  actual: Json | undefined,
  how: Matching,
  at: string,
  subject: string,
): Difference<O>[] {
  // With a memory of what has passed, it is quicker to go down to the one part that is new.
  const goesDown = how.passed && ((isList(value) && isList(actual)) || (isObject(value) && isObject(actual)));
  if (!goesDown && equal(actual, value, loose || how.loose === true)) return [];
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
  const path = at || (how.root ?? "");
  const { actual: came, around, where } = focusOn(PREDICATES.same, quote(actual, path), value);
  const expected = { ...quote(value, path), around };
  const hint = equal(actual, value, true) ? "The types differ: one is text." : where;
  const message = say`${capitalisedBody(subject)} should be ${expected}, but is ${came}.`;
  return [{ origin, message, hint, expected, actual: came, unfit: actual === undefined }];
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
    const value = quote(own(actual, key), childPath(at, key));
    return { origin, message: say`${value.at} should not be there, but is ${value}.`, actual: value };
  });
  return [...wanted, ...extra];
}

/** Why no item could ever have matched a pattern: it asks for another kind, or for a misspelt key. */
function whyNeverMatched(pattern: Pattern<unknown>, items: readonly Json[]): string | undefined {
  if (pattern.kind === "and") return pattern.parts.map((part) => whyNeverMatched(part, items)).find(Boolean);
  if (pattern.kind === "value") {
    const { value } = pattern;
    return whyNoSuchKind(items, value) ?? whyNoSuchKey(items, isObject(value) ? Object.keys(value) : []);
  }
  if (pattern.kind !== "object") return undefined;
  const inside = [...pattern.entries].map(([key, part]) =>
    part.kind === "object"
      ? whyNeverMatched(
          part,
          items.map((item) => own(item, key) ?? null),
        )
      : undefined,
  );
  return whyNoSuchKind(items, {}) ?? whyNoSuchKey(items, [...pattern.entries.keys()]) ?? inside.find(Boolean);
}

/** What a pattern asks of the value at a path, to follow "should". */
function wish(pattern: Pattern<unknown>, at: string): Sentence {
  switch (pattern.kind) {
    case "value":
      return demand(PREDICATES.equals, pattern.value, at);
    case "predicate":
      return demand(pattern.predicate, pattern.expected, at);
    case "object": {
      const wishes = [...pattern.entries].map(([key, part]) => say`${key} would ${wish(part, childPath(at, key))}`);
      return say`be an object whose ${joined(wishes, " and ")}`;
    }
    case "and":
    case "or":
      return joined(
        pattern.parts.map((part) => wish(part, at)),
        ` ${pattern.kind} `,
      );
    case "not":
      return say`not ${wish(pattern.inner, at)}`;
    case "length":
      return say`have a length that would ${wish(pattern.inner, "")}`;
    case "includes":
      return say`have an item that would ${wish(pattern.inner, at)}`;
    case "all":
      return say`have only items that ${wish(pattern.inner, at)}`;
    default:
      return say`match the pattern`;
  }
}
