import type { Mismatch } from "../lang/check/mismatch.js";
import { check, runTest } from "../lang/check/test.js";
import { foundValue } from "../lang/path/match.js";
import type { Json } from "../lang/value.js";
import type { Checks, Test } from "../plan/steps.js";
import type { Context } from "./context.js";
import { captureFields, located, readPath } from "./fields.js";
import type { Outcome } from "./outcome.js";
import { NotJson, targetOf } from "./reading.js";

/** Captures, then checks, then prints. Every check is evaluated, whatever the others find. */
export function runChecks({ fields, tests, dumps }: Checks, context: Context, outcome: Outcome, lenient = false): void {
  captureFields(fields, context, outcome, lenient);
  for (const test of tests) outcome.guard(test.subject.place, () => applyTest(test, context, outcome));
  for (const path of dumps) {
    outcome.guard(path.place, () => {
      const read = readPath(path, context);
      if ("value" in read) outcome.output.push({ name: path.text, value: read.value });
      else outcome.warnings.push(read.missing);
    });
  }
}

function applyTest(test: Test, context: Context, outcome: Outcome): void {
  const { variables } = context;
  let verdict: { value?: Json | undefined; mismatches: readonly Mismatch[] } | undefined;
  try {
    verdict = judge(test, context);
  } finally {
    if (test.save) variables.set(test.save.fill(variables), verdict?.value);
  }
  outcome.fail(verdict.mismatches, (mismatch) => {
    const { message, ...where } = located(test.subject, mismatch);
    const title = test.title?.fill(variables);
    return {
      ...where,
      message: title ? `${title}\n${message}` : message,
      expected: mismatch.expected,
      actual: mismatch.actual,
    };
  });
}

function judge(
  { subject, condition: slot, save }: Test,
  context: Context,
): { value?: Json | undefined; mismatches: readonly Mismatch[] } {
  const { variables } = context;
  const condition = slot.fill(variables);
  if ("arithmetic" in subject) {
    const value = subject.arithmetic.fill(variables);
    return { value, mismatches: check(condition, subject.text, value) };
  }
  try {
    const target = targetOf(subject.fill(variables), context);
    const { found, mismatches } = runTest(target, target.root, condition);
    return { value: save && foundValue(found), mismatches };
  } catch (error) {
    if (error instanceof NotJson) return { mismatches: [error] };
    throw error;
  }
}
