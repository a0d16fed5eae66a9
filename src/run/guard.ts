import { PREDICATES } from "../lang/check/predicates.js";
import { runTest } from "../lang/check/test.js";
import { explainMiss } from "../lang/path/explain.js";
import { joinPieces } from "../lang/path/path.js";
import { Pending, unsetError } from "../lang/template/scope.js";
import type { Guard } from "../plan/steps.js";
import { at, ProblemError } from "../source/problem.js";
import type { Context } from "./context.js";
import { located } from "./fields.js";
import { targetOf, variableTarget } from "./reading.js";

/** Whether the condition of an `if` or a `while` holds; undefined in a dry run, if a response would decide. */
export function holds(guard: Guard, context: Context): boolean | undefined {
  try {
    return at(guard.field.place, () => decide(guard, context));
  } catch (error) {
    if (error instanceof Pending) return undefined;
    throw error;
  }
}

function decide({ field, condition: slot }: Guard, context: Context): boolean {
  const { variables } = context;
  const filled = field.fill(variables);
  const isVariable = filled.path.source === "json" || filled.path.source === "vars";
  if (!isVariable && context.run.options.dry) throw new Pending();
  const target = isVariable ? variableTarget(filled, variables) : targetOf(filled, context);
  const condition = slot.fill(variables);
  const { found, mismatches } = runTest(target, target.root, condition);

  // A misspelt name would make the condition false, and its steps would silently never run.
  const { predicate } = condition;
  const asksExistence = predicate.passesMissing || predicate === PREDICATES.exists || predicate === PREDICATES.present;
  if (found.kind === "none" && isVariable && !asksExistence && !condition.ifExists) {
    const { path, values } = target;
    const step = path.steps[found.miss.step];
    if (found.miss.step === 0 && step?.kind === "key") {
      const name = joinPieces(step.name, values);
      throw unsetError({ name, root: name }, variables);
    }
    if (step?.kind !== "filter") throw new ProblemError([located(field, explainMiss(path, found.miss, values))]);
  }
  return mismatches.length === 0;
}
