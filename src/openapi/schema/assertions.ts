// The keywords that hold no schema. Each is checked here, so that a faulty one is refused at its own place.
import { equal } from "../../lang/compare.js";
import { align, decimalFrom } from "../../lang/decimal.js";
import { toJson } from "../../lang/json.js";
import { compareNumbers, ExactNumber, isInteger, isNumeric, type Numeric, withoutSpelling } from "../../lang/number.js";
import { compileRegex } from "../../lang/regex.js";
import { ownWords, say } from "../../lang/sentence.js";
import { isList, isObject, type Json } from "../../lang/value.js";
import { suggest } from "../../lang/wording.js";
import { at, type ProblemError, problem } from "../../source/problem.js";
import {
  child,
  entriesOf,
  itemsOf,
  type MapTree,
  plainValue,
  spellingOf,
  stringOf,
  type Tree,
} from "../../source/tree.js";
import type { Demand, Schema } from "./rules.js";

const TYPES = ["string", "number", "integer", "boolean", "array", "object", "null"];
const COUNTS = ["Length", "Items", "Properties", "Contains"].flatMap((what) => [`min${what}`, `max${what}`]);
const INTEGER_BITS = new Map([
  ["int32", 31n],
  ["int64", 63n],
]);

export const isTrue = (tree: Tree | undefined): boolean => tree?.kind === "scalar" && tree.value === true;
const isBoolean = (tree: Tree | undefined): boolean => tree?.kind === "scalar" && typeof tree.value === "boolean";

export function mustBe(tree: Tree, keyword: string, what: string): ProblemError {
  return problem(tree, `This schema cannot be used: "${keyword}" must be ${what}.`);
}

/** The keywords that the validator judges as they are. `excused` properties are not required on this side. */
export function plainKeywords(tree: MapTree, excused: ReadonlySet<string>): Schema {
  const schema: Schema = {};
  for (const [keyword, { value }] of tree.entries) {
    if (COUNTS.includes(keyword)) schema[keyword] = countIn(value, keyword);
    // Swagger's "file" is a body of any kind.
    else if (keyword === "type" && stringOf(value) !== "file") schema.type = typesIn(value);
    else if (keyword === "pattern") schema.pattern = patternIn(value);
    else if (keyword === "format" && !INTEGER_BITS.has(stringOf(value) ?? "")) {
      // The validator's "url" refuses private hosts.
      schema.format = stringOf(value) === "url" ? "uri" : (stringOf(value) ?? "");
    } else if (keyword === "required" && !(isBoolean(value) && (!isTrue(value) || tree.entries.has("in"))))
      schema.required = namesIn(value, keyword).filter((name) => !excused.has(name));
    else if (keyword === "dependentRequired") {
      if (value.kind !== "map") throw mustBe(value, keyword, "an object");
      schema[keyword] = Object.fromEntries(entriesOf(value).map(([name, entry]) => [name, namesIn(entry.value, name)]));
    }
  }
  return schema;
}

function typesIn(tree: Tree): string[] {
  if (itemsOf(tree).length === 0) throw mustBe(tree, "type", "a type, or a list of some");
  return itemsOf(tree).map((item) => {
    const name = item.kind === "scalar" ? String(item.value) : "";
    if (TYPES.includes(name)) return name;
    throw problem(item, "This schema cannot be used: this is not a type.", suggest(name, TYPES));
  });
}

export function patternIn(tree: Tree): string {
  const source = spellingOf(tree);
  if (source === undefined) throw mustBe(tree, "pattern", "text");
  at(tree, () => compileRegex(source));
  return source;
}

export function namesIn(tree: Tree, keyword: string): string[] {
  const names = itemsOf(tree).flatMap((item) => spellingOf(item) ?? []);
  if (tree.kind !== "list" || names.length < tree.items.length) throw mustBe(tree, keyword, "a list of property names");
  return [...new Set(names)];
}

function numberIn(tree: Tree, keyword: string): Numeric {
  if (tree.kind !== "scalar" || !isNumeric(tree.value)) throw mustBe(tree, keyword, "a number");
  return withoutSpelling(tree.value);
}

function countIn(tree: Tree, keyword: string): number {
  const count = numberIn(tree, keyword);
  if (!isInteger(count) || compareNumbers(count, 0) < 0) throw mustBe(tree, keyword, "a whole number, 0 or more");
  return Number(String(count));
}

/** What a keyword asks, if doubles could judge it wrongly. */
export function demandOf(tree: MapTree, keyword: string, value: Tree): Demand | undefined {
  switch (keyword) {
    case "minimum":
      return bound(numberIn(value, keyword), 1, isTrue(child(tree, "exclusiveMinimum")));
    case "maximum":
      return bound(numberIn(value, keyword), -1, isTrue(child(tree, "exclusiveMaximum")));
    case "exclusiveMinimum":
    case "exclusiveMaximum":
      return isBoolean(value) ? undefined : bound(numberIn(value, keyword), keyword.endsWith("Minimum") ? 1 : -1, true);
    case "multipleOf":
      if (compareNumbers(numberIn(value, keyword), 0) <= 0) throw mustBe(value, keyword, "greater than 0");
      return at(value, () => multipleOf(numberIn(value, keyword)));
    case "format":
      return integerFormat(stringOf(value) ?? "");
    case "const":
      return among([plainValue(value)]);
    case "enum":
      if (value.kind !== "list") throw mustBe(value, keyword, "a list");
      return among(value.items.map(plainValue));
    case "uniqueItems":
      if (!isBoolean(value)) throw mustBe(value, keyword, "true or false");
      return isTrue(value) ? { test: hasNoRepeat, words: () => say`have no item twice` } : undefined;
    default:
      return undefined;
  }
}

function bound(limit: Numeric, side: 1 | -1, isExclusive: boolean): Demand {
  const relation = side > 0 ? (isExclusive ? "greater than" : "at least") : isExclusive ? "less than" : "at most";
  return {
    test: (value) => !isNumeric(value) || compareNumbers(value, limit) * side >= (isExclusive ? 1 : 0),
    words: () => ownWords(`be ${relation} ${limit}`),
  };
}

function multipleOf(step: Numeric): Demand {
  const exactStep = decimalFrom(String(step));
  const divides = (value: Numeric): boolean => {
    const [units, stepUnits] = align(decimalFrom(String(withoutSpelling(value))), exactStep);
    return units % stepUnits === 0n;
  };
  return { test: (value) => !isNumeric(value) || divides(value), words: () => ownWords(`be a multiple of ${step}`) };
}

function integerFormat(format: string): Demand | undefined {
  const bits = INTEGER_BITS.get(format);
  if (bits === undefined) return undefined;
  const [least, most] = [new ExactNumber(String(-(2n ** bits))), new ExactNumber(String(2n ** bits - 1n))];
  const roughly = 2 ** Number(bits);
  const fits = (value: Numeric): boolean =>
    Math.abs(typeof value === "number" ? value : Number(value.text)) < roughly ||
    (compareNumbers(value, least) >= 0 && compareNumbers(value, most) <= 0);
  return {
    test: (value) => !isNumeric(value) || (isInteger(value) && fits(value)),
    words: () => ownWords(`be an ${format}, a whole number from ${least} to ${most}`),
  };
}

function among(allowed: readonly Json[]): Demand {
  const quick = new Set(allowed);
  return {
    test: (value) => quick.has(value) || (typeof value !== "string" && allowed.some((one) => equal(one, value, false))),
    words: (quoted) =>
      allowed.length === 1 ? say`be ${quoted(allowed[0] ?? null)}` : say`be one of ${quoted(allowed)}`,
    isTag: allowed.length === 1,
  };
}

function hasNoRepeat(value: Json): boolean {
  return !isList(value) || new Set(value.map(fingerprint)).size === value.length;
}

function fingerprint(value: Json): string {
  if (isList(value)) return `[${value.map(fingerprint)}]`;
  if (!isObject(value)) return toJson(isNumeric(value) ? withoutSpelling(value) : value);
  return `{${Object.entries(value)
    .map(([key, item]) => JSON.stringify(key) + fingerprint(item))
    .sort()}}`;
}
