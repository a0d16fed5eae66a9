import type { Calling } from "../functions/call.js";
import { evaluate } from "../path/evaluate.js";
import { explainMiss, overlooksItems, rootOf } from "../path/explain.js";
import type { FilledPath } from "../path/ignore.js";
import { type Found, foundValue, type Match, type Miss, matchesOf, trailOf } from "../path/match.js";
import { endsInFilter, joinPieces } from "../path/path.js";
import { printQuery } from "../path/print.js";
import { ownWords, quote, say } from "../sentence.js";
import { isList, isObject, type Json } from "../value.js";
import { whyNoSuchKey } from "./blind.js";
import { demand, isFlatList, judge, type Mismatch, quoteExpected } from "./mismatch.js";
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
export function runTest(filled: FilledPath, root: Json, condition: Condition, calling?: Calling): Verdict {
  const { path, values } = filled;
  const { predicate, each } = condition;
  const everyMatch = predicate === PREDICATES.absent || (predicate.measures && !each && endsInFilter(path));
  const found = evaluate(path, root, { values, everyMatch, findsGaps: true, calling });
  const plainlyPasses = found.kind === "one" && !each && passes(condition, found.match.value);
  const mismatches = plainlyPasses ? [] : mismatchesOf(filled, found, condition);
  return {
    found,
    mismatches: mismatches.length > 0 ? mismatches : blindFilter(filled, found, condition),
  };
}

/** A check that passed because its filter found nothing has checked nothing, if the filter's key is misspelt. */
function blindFilter({ path, values }: FilledPath, found: Found, { ifExists }: Condition): Mismatch[] {
  const miss = found.kind === "none" ? found.miss : found.emptied;
  const step = miss && path.steps[miss.step];
  const [first] = step?.kind === "filter" ? step.query.steps : [];
  if (!miss || ifExists || first?.kind !== "key") return [];
  const items = miss.tried.flatMap(({ value }) => (isList(value) ? value : [value]));
  const hint = whyNoSuchKey(items, [joinPieces(first.name, values)]);
  const message = "This filter could never find anything, so this checks nothing.";
  return hint ? [{ message, hint, span: step?.span, unfit: true }] : [];
}

function mismatchesOf({ path, values }: FilledPath, found: Found, condition: Condition): Mismatch[] {
  const { predicate, expected, each } = condition;
  const name = path.jsonPath ? path.text : printQuery(path, values, rootOf(path)).replace(/^\*$/, "the body");
  const nameOf = (match: Match): string => (match.parent ? trailOf(match, rootOf(path)) : name);
  const mayLack = condition.ifExists || predicate.passesMissing;
  const missing = (miss: Miss | undefined, lead: string): Mismatch => {
    const why = miss && explainMiss(path, miss, values);
    const message = say`${name} should ${demand(predicate, expected, name)}, but ${ownWords(lead)}.`;
    return {
      ...why,
      message: why ? say`${message}\n${why.message}` : message,
      expected: quoteExpected(predicate, expected, name),
    };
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
      const actual = quote(match.value, name);
      return [{ message: say`${name} should be a list, but is ${actual}.`, actual }];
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
  const mismatch = judge(predicate, subject, at, actual, expected);
  if (!mismatch) return [];
  const isEquality = predicate === PREDICATES.equals || predicate === PREDICATES.same;
  if (!isEquality || !(isList(actual) || isObject(actual))) return [mismatch];
  if (isFlatList(actual) && isFlatList(expected)) return [mismatch];
  const exact = { kind: "value", value: expected, loose: predicate === PREDICATES.equals, origin: null } as const;
  return [{ ...mismatch, hint: differences(exact, actual, { strict: true }, at)[0]?.message }];
}
