import { BARE_MATCHERS, MATCHERS_WITH_TEXT_FORM, matcherArgument, splitMatcher } from "../lang/check/matcher-text.js";
import type { Pattern } from "../lang/check/pattern.js";
import { findPredicate, PREDICATES, type Predicate } from "../lang/check/predicates.js";
import { toCount, toText } from "../lang/convert.js";
import { boundOf } from "../lang/generate/time.js";
import { tokensOf } from "../lang/generate/time-format.js";
import { parseJson, TOO_DEEP } from "../lang/json.js";
import { MAX_NESTING } from "../lang/limits.js";
import { fillPlaceholder, fillRegex, fillValue } from "../lang/template/fill.js";
import { wholePlaceholder } from "../lang/template/parse.js";
import type { Json } from "../lang/value.js";
import type { Place } from "../source/place.js";
import {
  type Entry,
  entriesOf,
  type MapTree,
  plainValue,
  scalarAt,
  spellingOf,
  stringOf,
  type Tree,
  treeAt,
} from "../source/tree.js";
import type { Compiler } from "./compiler.js";
import { hasShape } from "./keys.js";
import { fixed, type Slot } from "./slot.js";
import type { PatternSlot } from "./steps.js";
import { TIME_KEYS } from "./vocabulary/checks.js";
import { LIST } from "./vocabulary/shapes.js";

const AS_MODES = new Map<string, Predicate>([
  ["$exists", PREDICATES.present],
  ["$absent", PREDICATES.absent],
  ["$regex", PREDICATES.matches],
  ["$type", PREDICATES.type],
  ["$in", PREDICATES.in],
  ["$gt", PREDICATES.gt],
  ["$gte", PREDICATES.gte],
  ["$lt", PREDICATES.lt],
  ["$lte", PREDICATES.lte],
]);
const AROUND_ONE = { $includes: "includes", $all: "all", $not: "not", $length: "length" } as const;
const AROUND_SEVERAL = { $and: "and", $or: "or", $if: "if", $starts: "starts" } as const;
const MATCHER_KEYS: readonly string[] = [...MATCHERS_WITH_TEXT_FORM, "$starts", "$time", "$literal"];

const isKeyOf = <Table extends object>(table: Table, key: PropertyKey): key is keyof Table => key in table;

export function isMatcherKey(key: string): boolean {
  return MATCHER_KEYS.includes(key);
}

/** Matchers are found here, in the file's own text, so a variable's value can never become one. */
export function compilePattern(tree: Tree, compiler: Compiler, depth = 0): PatternSlot {
  if (depth > MAX_NESTING) return compiler.problems.add(tree, TOO_DEEP) ?? compiler.broken(tree);
  if (tree.kind === "map") return compileObject(tree, compiler, depth);
  if (tree.kind === "list") {
    const parts = compiler.all(
      tree,
      tree.items.map((item) => compilePattern(item, compiler, depth + 1)),
    );
    return compiler.map(parts, (items) => ({ kind: "list", parts: items, origin: tree }));
  }
  const text = stringOf(tree);
  if (text === undefined) return fixed(tree, exactly(tree, tree.value));
  const matcher = compiler.problems.attempt(tree, () => {
    const { name, argument = "" } = splitMatcher(text) ?? {};
    return (
      name && { name, argument: treeAt(tree, BARE_MATCHERS.includes(name) ? null : matcherArgument(name, argument)) }
    );
  });
  if (matcher) return compileMatcher(matcher.name, matcher.argument, compiler, depth + 1);
  return compiler.template(tree, withoutEscape(text), (parts, bindings) => {
    const whole = wholePlaceholder(parts);
    if (whole?.kind !== "variable" || whole.format.conversion === "j") return exactly(tree, fillValue(parts, bindings));
    return exactly(tree, fillPlaceholder(whole, bindings).value, true);
  });
}

/** A backslash keeps a text or a key that starts with $ from being read as a matcher. */
function withoutEscape(text: string): string {
  return text.replace(/^\\(?=\\*\$)/, "");
}

function unescapeKey([name, { key, value }]: [string, Entry]): [string, Entry] {
  return [name, { key: scalarAt(key, withoutEscape(name)), value }];
}

function exactly(origin: Place, value: Json, loose = false): Pattern<Place> {
  return { kind: "value", value, loose, origin };
}

function compileObject(tree: MapTree, compiler: Compiler, depth: number): PatternSlot {
  const entries = entriesOf(tree);
  const parts = entries
    .filter(([key]) => isMatcherKey(key))
    .map(([key, { value }]) => compileMatcher(key, value, compiler, depth + 1));
  if (parts.length === 0 || parts.length < entries.length) {
    const plain = { ...tree, entries: new Map(entries.filter(([key]) => !isMatcherKey(key)).map(unescapeKey)) };
    const patterns = compiler.entries(plain, (value) => compilePattern(value, compiler, depth + 1));
    parts.push(compiler.map(patterns, (filled) => ({ kind: "object", entries: filled, origin: tree })));
  }
  const [only] = parts;
  if (only && parts.length === 1) return only;
  return compiler.map(compiler.all(tree, parts), (all) => ({ kind: "and", parts: all, origin: tree }));
}

function compileMatcher(name: string, argument: Tree, compiler: Compiler, depth: number): PatternSlot {
  const origin = argument;
  const predicate = AS_MODES.get(name);
  if (predicate) return asPattern(predicate, argument, compiler);
  if (name === "$empty") return fixed(origin, { kind: "length", inner: exactly(origin, 0), origin });
  if (name === "$literal")
    return compiler.map(compiler.value(argument), (value) => ({
      kind: "value",
      value,
      loose: false,
      whole: true,
      origin,
    }));
  if (isKeyOf(AROUND_ONE, name)) {
    return compiler.map(compilePattern(argument, compiler, depth), (inner) => {
      if (name === "$length" && inner.kind === "value")
        return { kind: "length", inner: exactly(origin, toCount(inner.value)), origin };
      return { kind: AROUND_ONE[name], inner, origin };
    });
  }
  if (!isKeyOf(AROUND_SEVERAL, name)) return compileTime(argument, compiler);
  if (!hasShape(argument, LIST, `the argument of ${name}`, compiler.problems) || argument.kind !== "list")
    return compiler.broken(origin);
  const { length } = argument.items;
  if (name === "$if" ? length < 2 || length > 3 : length === 0 && name !== "$starts") {
    compiler.problems.add(
      origin,
      name === "$if" ? "$if takes two or three patterns." : `${name} needs at least one pattern.`,
    );
  }
  const parts = compiler.all(
    origin,
    argument.items.map((item) => compilePattern(item, compiler, depth)),
  );
  return compiler.map(parts, (all) => ({ kind: AROUND_SEVERAL[name], parts: all, origin }));
}

function compileTime(tree: Tree, compiler: Compiler): PatternSlot {
  const keys = compiler.keys(tree, TIME_KEYS, "$time");
  const [format, min, max] = (["format", "min", "max"] as const).map((key) => compiler.optional(keys.get(key), toText));
  return compiler.compute(tree, [format, min, max], (bindings) => {
    const range = { format: format?.fill(bindings), min: min?.fill(bindings), max: max?.fill(bindings) };
    tokensOf(range.format ?? "");
    for (const bound of [range.min, range.max]) if (bound !== undefined) boundOf(bound, range.format);
    return { kind: "time", range, origin: tree };
  });
}

/** The expected value of a mode, checked as early as it is known. */
export function compileExpected(predicate: Predicate, tree: Tree, compiler: Compiler): Slot<Json> {
  if (!predicate.takes) return fixed(tree, null);
  const text = spellingOf(tree);
  const isRegex = predicate === PREDICATES.matches && text !== undefined;
  return compiler.map(isRegex ? compiler.template<Json>(tree, text, fillRegex) : compiler.value(tree), predicate.takes);
}

function asPattern(predicate: Predicate, argument: Tree, compiler: Compiler): PatternSlot {
  const expected = compileExpected(predicate, argument, compiler);
  return compiler.map(expected, (value) => ({ kind: "predicate", predicate, expected: value, origin: argument }));
}

/** The value of an OBJ test: nested keys, whose values are equal loosely or are modes such as "GT:100". */
export function compileObjectMode(tree: Tree, compiler: Compiler): PatternSlot {
  if (tree.kind === "map") {
    const entries = compiler.entries(tree, (value) => compileObjectMode(value, compiler));
    return compiler.map(entries, (filled) => ({ kind: "object", entries: filled, origin: tree }));
  }
  const [, name = "", argument] = /^([A-Z][A-Z_-]*)(?::(.*))?$/s.exec(stringOf(tree) ?? "") ?? [];
  const predicate = findPredicate(name);
  if (!predicate || (argument === undefined) === (predicate.takes !== undefined)) {
    return compiler.map(compiler.value(tree), (value) => exactly(tree, value, true));
  }
  const list = argument?.startsWith("[") && predicate !== PREDICATES.matches ? parseJson(argument) : undefined;
  return asPattern(predicate, treeAt(tree, list ?? argument ?? plainValue(tree)), compiler);
}
