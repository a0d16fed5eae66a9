import { distance } from "fastest-levenshtein";
import { PREDICATES } from "../lang/check/predicates.js";
import { type Condition, runTest, type Verdict } from "../lang/check/test.js";
import { explainMiss } from "../lang/path/explain.js";
import type { Miss } from "../lang/path/match.js";
import { joinPieces } from "../lang/path/path.js";
import type { Explanation } from "../lang/sentence.js";
import { Pending, unsetError } from "../lang/template/scope.js";
import { isList, isObject } from "../lang/value.js";
import { nearest } from "../lang/wording.js";
import type { Guard } from "../plan/steps.js";
import { at, ProblemError } from "../source/problem.js";
import { callingIn } from "./exposure.js";
import { located } from "./fields.js";
import { type Evidence, type Target, targetOf, variableTarget } from "./reading.js";

/** Whether the condition of an `if` or a `while` holds; undefined in a dry run, if a response would decide. */
export function holds(guard: Guard, evidence: Evidence, isDry = false): boolean | undefined {
  try {
    return at(guard.field.place, () => decide(guard, evidence, isDry), guard.field.text);
  } catch (error) {
    if (error instanceof Pending) return undefined;
    throw error;
  }
}

function decide({ field, condition: slot }: Guard, evidence: Evidence, isDry: boolean): boolean {
  const { variables } = evidence;
  const filled = field.fill(variables);
  const isVariable = filled.path.source === "json" || filled.path.source === "vars";
  if (!isVariable && isDry) throw new Pending();
  const target = isVariable ? variableTarget(filled, variables) : targetOf(filled, evidence);
  const condition = slot.fill(variables);
  const verdict = runTest(target, target.root, condition, callingIn(evidence));
  const { found } = verdict;
  const fault =
    found.kind === "none" ? misspelt(target, found.miss, condition, evidence) : wrongType(verdict, condition);
  if (fault) throw new ProblemError([located(field, fault)]);
  return verdict.mismatches.length === 0;
}

/** A value that the mode cannot judge says neither yes nor no. Null says no, as that is how a paging loop ends. */
function wrongType({ found, mismatches }: Verdict, { each }: Condition): Explanation | undefined {
  if (each && found.kind === "one" && found.match.value !== null && !isList(found.match.value)) return mismatches[0];
  return mismatches.find(({ unfit, actual }) => unfit && (actual?.value ?? null) !== null);
}

/** A misspelt name would make the condition false, and its steps would silently never run. */
function misspelt(target: Target, miss: Miss, condition: Condition, { variables }: Evidence): Explanation | undefined {
  if (condition.ifExists) return undefined;
  const { path, values, root } = target;
  const step = path.steps[miss.step];
  const name = miss.step === 0 && step?.kind === "key" ? joinPieces(step.name, values) : undefined;
  if (name !== undefined && (path.source === "headers" || path.source === "header_values")) {
    const near = isObject(root) ? nearlyNamed(name, Object.keys(root)) : undefined;
    const message = `The response has no header "${name}".`;
    return near === undefined ? undefined : { message, hint: `Did you mean "${near}"?`, span: step?.span };
  }
  const { predicate } = condition;
  const asksExistence = predicate.passesMissing || predicate === PREDICATES.exists || predicate === PREDICATES.present;
  const isCookie = name !== undefined && (path.source === "cookies" || path.source === "set_cookies");
  if (asksExistence || step?.kind === "filter" || isCookie) return undefined;
  if (name !== undefined && path.source === "vars") throw unsetError({ name, root: name }, variables);
  return explainMiss(path, miss, values);
}

/** Stricter than a suggestion, since it stops a run: a last page has x-per-page, and rightly lacks x-next-page. */
function nearlyNamed(name: string, headers: readonly string[]): string | undefined {
  const bare = (text: string): string => text.replace(/[_\- ]/g, "");
  const letters = (text: string): string => [...bare(text)].sort().join("");
  const slips = bare(name).length < 10 ? 1 : 2;
  const isClose = (header: string): boolean =>
    distance(bare(name), bare(header)) <= slips || letters(name) === letters(header);
  return nearest(name, headers.filter(isClose));
}
