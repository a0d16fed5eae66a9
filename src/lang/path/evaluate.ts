import { equal, ORDERINGS, order } from "../compare.js";
import type { Calling } from "../functions/call.js";
import { asNumber } from "../number.js";
import { isList, type Json, lengthOf, own } from "../value.js";
import { calledOn, isSearch } from "./calls.js";
import { addChildren, addItem } from "./children.js";
import { evaluateJsonPath } from "./jsonpath.js";
import { type Found, foundValue, type Match, type Miss, matchesOf } from "./match.js";
import {
  type CallStep,
  endsInFilter,
  type Filter,
  isListPath,
  joinPieces,
  listsMatches,
  operandValue,
  type Path,
  type Query,
  type Step,
  shapeStart,
  takesList,
} from "./path.js";
import { printQuery, rootOf } from "./print.js";

export interface Reading {
  /** The values of the path's placeholders. */
  readonly values?: readonly Json[] | undefined;
  /** A lone `=` filter keeps all its matches too. */
  readonly everyMatch?: boolean | undefined;
  /** JSONPath only looks for the matches that lack a key if it is asked to. */
  readonly findsGaps?: boolean | undefined;
  /** A key on a list applies to every item. */
  readonly throughLists?: boolean | undefined;
  readonly calling?: Calling | undefined;
}

/** Adds what a step finds in one match; false if the step does not apply to it. */
type Advance = (match: Match, found: Match[]) => boolean;

type Walked = Query & Partial<Pick<Path, "jsonPath" | "source" | "text">>;

/** Throws Unfit if a function cannot read its value. */
export function evaluate(path: Walked, root: Json, reading: Reading = {}): Found {
  const counting = path.counted && endsInFilter(path);
  const start: Found = path.jsonPath
    ? evaluateJsonPath(path.jsonPath(reading.values ?? []), root, reading.findsGaps)
    : { kind: "one", match: { value: root } };
  const found = follow(path, start, counting ? { ...reading, everyMatch: true } : reading);
  const value = path.counted ? foundValue(found) : undefined;
  if (value === undefined) return found;
  const length = value === null ? 0 : lengthOf(value);
  if (length === undefined) return { kind: "none", miss: { step: path.steps.length, tried: matchesOf(found) } };
  return { kind: "one", match: { value: length }, emptied: found.kind === "list" ? found.emptied : undefined };
}

/** A function of lists makes one value of all that was found so far, and the path starts afresh from that. */
function follow(path: Walked, start: Found, reading: Reading): Found {
  const { steps } = path;
  let [found, from] = [start, 0];
  for (let index = 0, step = steps[0]; step; step = steps[++index]) {
    if (step.kind !== "call" || !takesList(step)) continue;
    found = walk(path, from, index, found, { ...reading, everyMatch: false });
    if (found.kind === "none") return found;
    const before = { counted: false, steps: steps.slice(0, index) };
    const name = path.jsonPath
      ? `${path.text?.slice(Number(path.counted), step.span.start - 1)}`
      : printQuery(before, reading.values, rootOf(path));
    const list =
      found.kind === "one"
        ? found.match
        : { value: foundValue(found) ?? [], gathered: { path: name, matches: found.matches } };
    const [match] = calledOn(step, { ...reading, root: rootOf(path) })(list);
    found = match ? { kind: "one", match } : { kind: "none", miss: { step: index, tried: [list] } };
    from = index + 1;
  }
  return walk(path, from, steps.length, found, reading);
}

function walk(path: Walked, from: number, to: number, start: Found, reading: Reading): Found {
  if (start.kind === "none" || from === to) return start;
  const steps = to < path.steps.length ? path.steps.slice(0, to) : path.steps;
  const shapedFrom = shapeStart(steps);
  const hasFilter = steps.some(({ kind }, index) => kind === "filter" && index >= shapedFrom);
  let many =
    isListPath(steps) || (hasFilter && reading.everyMatch === true) || (start.kind === "list" && shapedFrom === 0);
  let matches = matchesOf(start);
  let gaps: Miss[] = start.kind === "list" ? [...start.gaps] : [];
  let emptied = start.emptied;

  for (let index = from, step = steps[from]; step; step = steps[++index]) {
    if (step.kind === "whole" || step.kind === "all") continue;
    if (step.kind === "first" || step.kind === "last") {
      const picked = matches.at(step.kind === "first" ? 0 : -1);
      if (!picked) return { kind: "none", miss: emptied ?? { step: index, tried: [] } };
      [matches, gaps] = [[picked], []];
      continue;
    }
    let tried = matches;
    if (step.kind === "key" && reading.throughLists && tried.some(({ value }) => isList(value))) {
      tried = tried.flatMap(spreadLists);
      many = true;
    }
    const advance =
      step.kind === "call"
        ? calling(step, steps, index, { ...reading, root: rootOf(path) })
        : advanceFor(step, steps[index - 1], reading, many || index < shapedFrom);
    const found: Match[] = [];
    const lacking = tried.filter((match) => !advance(match, found));
    const miss = { step: index, tried };
    if (lacking.length > 0 && lacking.length === tried.length) return { kind: "none", miss };
    if (lacking.length > 0) gaps.push({ step: index, tried: lacking });
    if (found.length === 0) emptied ??= miss;
    matches = found;
  }
  if (many) return { kind: "list", matches, gaps, emptied };
  const [match] = matches;
  return match ? { kind: "one", match } : { kind: "none", miss: emptied ?? { step: 0, tried: [] } };
}

/** Before .all(), .first() or .last(), a search gives every match. */
function calling(step: CallStep, steps: readonly Step[], index: number, context: Reading & { root: string }): Advance {
  const all = isSearch(step) && ["all", "first", "last"].includes(steps[index + 1]?.kind ?? "");
  const apply = calledOn(step, context, all);
  const spreads = all && !listsMatches(steps, index + 1);
  return (parent, found) => {
    const [result] = apply(parent);
    return result !== undefined && (spreads ? addChildren(result, found) : found.push(result) > 0);
  };
}

export function spreadLists(match: Match): Match[] {
  if (!isList(match.value)) return [match];
  return match.value.flatMap((value, key) => spreadLists({ value, parent: match, key }));
}

function advanceFor(step: Step, previous: Step | undefined, reading: Reading, keepAll: boolean): Advance {
  const { values = [] } = reading;
  if (step.kind === "filter") return filtering(step, previous, reading, keepAll);
  if (step.kind === "index") return (match, found) => addItem(match, step.index, found);
  if (step.kind !== "key" && step.kind !== "keyOrIndex") return addChildren;
  const name = joinPieces(step.name, values);
  const mayIndex = step.kind === "keyOrIndex" && /^-?\d+$/.test(name);
  return (parent, found) => {
    if (mayIndex && isList(parent.value)) return addItem(parent, Number(name), found);
    const value = own(parent.value, name);
    return value !== undefined && found.push({ value, parent, key: name }) > 0;
  };
}

/** A filter looks into a list, unless the step before it has just picked items: then it narrows those. */
export function narrows(previous: Step | undefined, value: Json): boolean {
  return previous?.kind === "filter" || (!isList(value) && (previous?.kind === "items" || previous?.kind === "all"));
}

function filtering(filter: Filter, previous: Step | undefined, reading: Reading, keepAll: boolean): Advance {
  const accepts = acceptor(filter, reading);
  return (parent, found) => {
    if (narrows(previous, parent.value)) {
      if (accepts(parent.value)) found.push(parent);
      return true;
    }
    if (!isList(parent.value)) return false;
    let key = 0;
    for (const value of parent.value) {
      if (accepts(value) && found.push({ value, parent, key }) && !keepAll) break;
      key++;
    }
    return true;
  };
}

function acceptor({ query, test }: Filter, reading: Reading): (item: Json) => boolean {
  const { values = [] } = reading;
  if (!test) return anyHit(query, reading, (value) => value !== null);
  const operand = operandValue(test.operand, values);
  if (test.operator === "=" || test.operator === "!=") {
    const spelled = asNumber(operand) ?? operand;
    const isEqual = anyHit(query, reading, (value) =>
      equal(value, typeof value === "number" ? spelled : operand, true),
    );
    return test.operator === "=" ? isEqual : (item) => !isEqual(item);
  }
  const holds = ORDERINGS[test.operator];
  const bound = asNumber(operand) ?? operand;
  return anyHit(query, reading, (value) => holds(order(value, bound) ?? Number.NaN));
}

function anyHit(
  query: Query,
  { values = [], calling }: Reading,
  holds: (value: Json) => boolean,
): (item: Json) => boolean {
  const keys = query.steps.flatMap((step) => (step.kind === "key" ? [joinPieces(step.name, values)] : []));
  if (query.counted || keys.length < query.steps.length) {
    return (item) => matchesOf(evaluate(query, item, { values, calling })).some(({ value }) => holds(value));
  }
  // Most filters name plain keys; those run once for each item and allocate nothing.
  return (item) => {
    let value: Json | undefined = item;
    for (const key of keys) value = own(value, key);
    return value !== undefined && holds(value);
  };
}
