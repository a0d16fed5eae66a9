import { evaluate } from "../path/evaluate.js";
import { explainMiss, overlooksItems, rootOf } from "../path/explain.js";
import type { FilledPath } from "../path/ignore.js";
import { type Found, foundValue, type Match, type Miss, matchesOf, trailOf } from "../path/match.js";
import { endsInFilter } from "../path/path.js";
import { printQuery } from "../path/print.js";
import { describe, isList, isObject, type Json } from "../value.js";
import { demand, isFlatList, judge, type Mismatch } from "./mismatch.js";
import { differences, type Pattern } from "./pattern.js";
import { PREDICATES, type Predicate } from "./predicates.js";

export interface Condition {
  readonly predicate: Predicate;
  readonly expected: Json;
  /** For OBJ, whose values may be modes themselves. */
  readonly pattern?: Pattern<unknown> | undefined;
  readonly each?: boolean | undefined;
  readonly ifExists?: boolean | undefined;
  readonly nullable?: boolean | undefined;
}

export interface Verdict {
  readonly found: Found;
  /** Empty if the test passes. */
  readonly mismatches: readonly Mismatch[];
}

/** Applies a test mode to what a path finds in `root`. */
export function runTest(filled: FilledPath, root: Json, condition: Condition): Verdict {
  const { path, values } = filled;
  const { predicate, each } = condition;
  const everyMatch = predicate === PREDICATES.absent || (predicate.measures && !each && endsInFilter(path));
  const found = evaluate(path, root, { values, everyMatch, findsGaps: true });
  const plainlyPasses = found.kind === "one" && !each && passes(condition, found.match.value);
  return { found, mismatches: plainlyPasses ? [] : mismatchesOf(filled, found, condition) };
}

function mismatchesOf({ path, values }: FilledPath, found: Found, condition: Condition): Mismatch[] {
  const { predicate, expected, each } = condition;
  const name = path.jsonPath ? path.text : printQuery(path, values, rootOf(path)).replace(/^\*$/, "the body");
  const nameOf = (match: Match): string => (match.parent ? trailOf(match, rootOf(path)) : name);
  const mayLack = condition.ifExists || predicate.passesMissing;
  const missing = (miss: Miss | undefined, lead: string): Mismatch => {
    const why = miss ? explainMiss(path, miss, values) : { message: "" };
    const message = `${name} should ${demand(predicate, expected)}, but ${lead}.\n${why.message}`.trim();
    return { ...why, message, expected: predicate.takes ? expected : undefined };
  };

  if (found.kind === "none") {
    const isMisread = overlooksItems(path, found.miss, values) || found.miss.step === (path.steps.length || -1);
    return mayLack && !isMisread ? [] : [missing(found.miss, "the path finds nothing")];
  }
  if (found.kind === "one" && !each) return check(condition, name, found.match.value);
  if (found.kind === "list" && !each && predicate.onWholeList?.(expected)) {
    return check(condition, name, foundValue(found) ?? []);
  }

  let items = matchesOf(found);
  if (found.kind === "one") {
    const { match } = found;
    if (match.value === null && condition.nullable) return [];
    if (!isList(match.value)) {
      return [{ message: `${name} should be a list, but is ${describe(match.value)}.`, actual: match.value }];
    }
    items = match.value.map((value, key) => ({ value, parent: match, key }));
  }
  if (items.length === 0 && predicate !== PREDICATES.absent) {
    return [missing(found.kind === "list" ? found.emptied : undefined, "there is no item to check")];
  }
  const gaps = found.kind === "list" && !mayLack ? found.gaps : [];
  return [
    // Naming a match costs more than checking it, so only those that fail get a name.
    ...items
      .filter(({ value }) => !passes(condition, value))
      .flatMap((match) => check(condition, nameOf(match), match.value)),
    ...gaps.flatMap((gap) =>
      gap.tried.slice(0, 100).map((match) => missing({ ...gap, tried: [match] }, "one match has no such value")),
    ),
  ];
}

function passes({ predicate, expected, pattern, nullable }: Condition, actual: Json): boolean {
  if (actual === null && nullable) return true;
  return pattern ? differences(pattern, actual, {}).length === 0 : predicate.test(actual, expected) === true;
}

/** Applies a condition to one value. Where lists or objects differ, it names the places. */
export function check(condition: Condition, subject: string, actual: Json): Mismatch[] {
  if (passes(condition, actual)) return [];
  const { predicate, expected, pattern } = condition;
  const at = subject === "the body" ? "" : subject;
  if (pattern) return differences(pattern, actual, {}, at);
  const mismatch = judge(predicate, subject, actual, expected);
  if (!mismatch) return [];
  const isEquality = predicate === PREDICATES.equals || predicate === PREDICATES.same;
  if (!isEquality || !(isList(actual) || isObject(actual))) return [mismatch];
  if (isFlatList(actual) && isFlatList(expected)) return [mismatch];
  const exact = { kind: "value", value: expected, loose: predicate === PREDICATES.equals, origin: null } as const;
  return [{ ...mismatch, hint: differences(exact, actual, { strict: true }, at)[0]?.message }];
}
