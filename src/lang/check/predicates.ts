// The one table of predicates: test modes, `if`, `while` and the matchers of patterns all use it.

import { equal, ORDERINGS, type Ordering, order } from "../compare.js";
import { toCount, toList, toObject, toText, toWord } from "../convert.js";
import { LangError } from "../error.js";
import { comparerFor, firstPlaces } from "../functions/lists.js";
import { isInteger, isNumeric } from "../number.js";
import { compileRegex, search } from "../regex.js";
import { describe, isList, isObject, type Json, lengthOf, own, typeOf } from "../value.js";
import { suggest } from "../wording.js";
import { whyNeverAmong } from "./blind.js";

/** Null if no items break the rule; undefined if it cannot be asked of them. */
type Breach = (items: readonly Json[]) => readonly [number, number] | null | undefined;

export interface Predicate {
  /** The first is its name in messages. */
  readonly names: readonly [string, ...string[]];
  /** Completes "x should ...", before the expected value. */
  readonly says: string;
  /** Checks the expected value and gives it in the form that `test` takes. Absent if the mode takes none. */
  readonly takes?: (expected: Json) => Json;
  /** Undefined for a value of the wrong type, which fails whether or not the mode is negated. */
  readonly test: (actual: Json, expected: Json) => boolean | undefined;
  readonly passesMissing?: true;
  /** On a list path it looks at the list, not at each match. */
  readonly onWholeList?: (expected: Json) => boolean;
  readonly measures?: true;
  /** For a mode that looks at a whole list: two items that break it, by their indexes. */
  readonly breach?: Breach;
}

const TYPES = ["string", "number", "integer", "boolean", "array", "object", "null", "email"] as const;
const anyValue = (expected: Json): Json => expected;
const always = (): boolean => true;
const not = (verdict: boolean | undefined): boolean | undefined => (verdict === undefined ? undefined : !verdict);

function orderable(expected: Json): Json {
  if (isNumeric(expected) || typeof expected === "string") return expected;
  throw new LangError(`Only a number or text has an order, and this is ${describe(expected)}.`);
}

function regexText(expected: Json): Json {
  compileRegex(toText(expected));
  return toText(expected);
}

function contains(actual: Json, expected: Json): boolean | undefined {
  if (isList(actual)) {
    return actual.some((item) => equal(item, expected, true)) || (whyNeverAmong(actual, expected) ? undefined : false);
  }
  if (expected === null || isList(expected) || isObject(expected)) return undefined;
  if (typeof actual === "string") return actual.includes(String(expected));
  return isObject(actual) ? own(actual, String(expected)) !== undefined : undefined;
}

function isIn(actual: Json, expected: Json): boolean {
  return isList(expected) && expected.some((item) => equal(actual, item, true));
}

function strictlyContains(actual: Json, expected: Json): boolean | undefined {
  if (isList(actual)) return actual.some((item) => equal(item, expected, false));
  return typeof actual === "string" ? contains(actual, expected) : undefined;
}

function isFalsy(actual: Json): boolean {
  return [false, 0, "", null].some((falsy) => equal(actual, falsy, false));
}

function hasType(actual: Json, type: Json): boolean {
  if (type === "integer") return isNumeric(actual) && isInteger(actual);
  if (type !== "email") return typeOf(actual) === type;
  return typeof actual === "string" && actual.length <= 254 && /^[^\s@]+@[^\s@.]+(?:\.[^\s@.]+)+$/.test(actual);
}

function hasEntries(actual: Json | undefined, expected: Json): boolean {
  if (!isObject(expected)) return equal(actual, expected, true);
  return isObject(actual) && Object.entries(expected).every(([key, value]) => hasEntries(own(actual, key), value));
}

function ordered(name: string, sign: Ordering, says: string): Predicate {
  const test = (actual: Json, expected: Json): boolean | undefined => {
    const difference = order(actual, expected);
    return difference === undefined ? undefined : ORDERINGS[sign](difference);
  };
  return { names: [name, sign], says, takes: orderable, test };
}

function sized(names: Predicate["names"], says: string, holds: (sign: number) => boolean): Predicate {
  const test = (actual: Json, expected: Json): boolean | undefined => {
    const length = lengthOf(actual);
    return length === undefined ? undefined : holds(length - Number(expected));
  };
  return { names, says, takes: (expected) => toCount(expected), test, onWholeList: always, measures: true };
}

function onText(names: Predicate["names"], says: string, holds: (text: string, part: string) => boolean): Predicate {
  const test = (actual: Json, expected: Json): boolean | undefined =>
    typeof actual === "string" ? holds(actual, String(expected)) : undefined;
  return { names, says, takes: toText, test };
}

function equality(names: Predicate["names"], says: string, test: Predicate["test"]): Predicate {
  return { names, says, takes: anyValue, test, onWholeList: isList };
}

function onList(name: string, says: string, breach: Breach): Predicate {
  const test = (actual: Json): boolean | undefined => {
    const pair = isList(actual) ? breach(actual) : undefined;
    return pair === undefined ? undefined : pair === null;
  };
  return { names: [name], says, test, breach, onWholeList: always };
}

const repeated: Breach = (items) => {
  const places = firstPlaces(items);
  const index = places.findIndex((first, own) => first !== own);
  return index < 0 ? null : [places[index] ?? 0, index];
};

const outOfOrder =
  (direction: 1 | -1): Breach =>
  (items) => {
    const compare = comparerFor(items);
    const index =
      compare && items.findIndex((item, at) => at > 0 && direction * compare(items[at - 1] ?? null, item) > 0);
    return index === undefined ? undefined : index < 0 ? null : [index - 1, index];
  };

export const PREDICATES = {
  equals: equality(["EQUALS", "EQUAL", "=", "=="], "equal", (actual, expected) => equal(actual, expected, true)),
  same: equality(["==="], "be exactly", (actual, expected) => equal(actual, expected, false)),
  differs: equality(["NOT_EQUAL", "NOT_EQUALS", "!=", "<>"], "differ from", (a, b) => !equal(a, b, true)),
  exists: {
    names: ["EXISTS", "EXIST", "!!", "NOT_NULL", "IS_NOT_NULL"],
    says: "exist",
    test: (actual) => actual !== null && actual !== "",
  },
  present: { names: ["PRESENT"], says: "be present", test: (actual) => actual !== null },
  absent: {
    names: ["NOT_EXISTS", "NOT_EXIST", "NULL", "IS_NULL", "@"],
    says: "be missing or null",
    test: (actual) => actual === null,
    passesMissing: true,
  },
  empty: {
    names: ["EMPTY", "IS_EMPTY"],
    says: "be empty",
    test: (actual) => actual === null || lengthOf(actual) === 0,
    passesMissing: true,
    onWholeList: always,
  },
  gt: ordered("GT", ">", "be greater than"),
  gte: ordered("GTE", ">=", "be at least"),
  lt: ordered("LT", "<", "be less than"),
  lte: ordered("LTE", "<=", "be at most"),
  contains: { names: ["CONTAINS", "->"], says: "contain", takes: anyValue, test: contains, onWholeList: always },
  lacks: {
    names: ["NOT_CONTAINS"],
    says: "not contain",
    takes: anyValue,
    test: (actual, expected) => not(contains(actual, expected)),
    onWholeList: always,
  },
  size: sized(["SIZE", "LEN", "LENGTH"], "have a length of", (sign) => sign === 0),
  sizeGt: sized(["SIZE-GT", "()>"], "have a length above", ORDERINGS[">"]),
  sizeGte: sized(["SIZE-GTE", "()>="], "have a length of at least", ORDERINGS[">="]),
  sizeLt: sized(["SIZE-LT", "()<"], "have a length below", ORDERINGS["<"]),
  sizeLte: sized(["SIZE-LTE", "()<="], "have a length of at most", ORDERINGS["<="]),
  object: { names: ["OBJ", "OBJECT"], says: "have the keys and values of", takes: toObject, test: hasEntries },
  type: {
    names: ["TYPE"],
    says: "be of type",
    takes: (type) => toWord(type ?? "null", TYPES, "a type"),
    test: hasType,
  },
  in: { names: ["IN"], says: "be one of", takes: toList, test: isIn },
  notIn: { names: ["NOT_IN"], says: "be none of", takes: toList, test: (actual, expected) => !isIn(actual, expected) },
  matches: {
    ...onText(["MATCHES"], "match", (text, regex) => search(compileRegex(regex), text) !== null),
    takes: regexText,
  },
  startsWith: onText(["STARTS_WITH"], "start with", (text, start) => text.startsWith(start)),
  endsWith: onText(["ENDS_WITH"], "end with", (text, end) => text.endsWith(end)),
  unique: onList("UNIQUE", "have no item twice", repeated),
  sorted: onList("SORTED", "be in rising order", outOfOrder(1)),
  sortedDesc: onList("SORTED_DESC", "be in falling order", outOfOrder(-1)),
  // These give the verdicts of translated scripts.
  notSame: equality(["!=="], "not be exactly", (actual, expected) => !equal(actual, expected, false)),
  truthy: { names: ["TRUTHY"], says: 'be none of false, 0, "" and null', test: (actual) => !isFalsy(actual) },
  falsy: { names: ["FALSY"], says: 'be false, 0, "", null or missing', test: isFalsy, passesMissing: true },
  strictIn: {
    names: ["STRICT_IN"],
    says: "be exactly one of",
    takes: toList,
    test: (actual, expected) => toList(expected).some((item) => equal(actual, item, false)),
  },
  strictContains: {
    names: ["STRICT_CONTAINS"],
    says: "contain",
    takes: anyValue,
    test: strictlyContains,
    onWholeList: always,
  },
  strictLacks: {
    names: ["STRICT_NOT_CONTAINS"],
    says: "not contain",
    takes: anyValue,
    test: (actual, expected) => not(strictlyContains(actual, expected)),
    onWholeList: always,
  },
  notType: {
    names: ["NOT_TYPE"],
    says: "not be of type",
    takes: (types) => [types].flat().map((type) => toWord(type ?? "null", TYPES, "a type")),
    test: (actual, types) => !toList(types).some((type) => hasType(actual, type)),
  },
} as const satisfies Record<string, Predicate>;

const ALL: readonly Predicate[] = Object.values(PREDICATES);

export const MODE_NAMES: readonly string[] = ALL.flatMap(({ names }) => names);

export function findPredicate(name: string): Predicate | undefined {
  return ALL.find(({ names }) => names.includes(name));
}

export function predicateNamed(name: string): Predicate {
  const predicate = findPredicate(name.toUpperCase());
  if (predicate) return predicate;
  const words = MODE_NAMES.filter((known) => /^[A-Z]/.test(known));
  const hint = /^=[<>]$/.test(name) ? `Did you mean "${name[1]}="?` : suggest(name, words);
  throw new LangError(`There is no mode "${name}".`, hint);
}
