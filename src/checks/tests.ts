import type { Mismatch } from "../lang/check/mismatch.js";
import { check, runTest } from "../lang/check/test.js";
import { foundValue } from "../lang/path/match.js";
import { say } from "../lang/sentence.js";
import type { Checks, Test } from "../plan/steps.js";
import type { Context } from "../run/context.js";
import type { Outcome } from "../run/outcome.js";
import { secretsFound } from "./exposure.js";
import { captureFields, keep, located, type Read, readPath } from "./fields.js";
import { NotJson, targetOf } from "./reading.js";

interface Judged {
  readonly read?: Read | undefined;
  readonly mismatches: readonly Mismatch[];
}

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
  let verdict: Judged | undefined;
  try {
    verdict = judge(test, context);
  } finally {
    if (test.save) keep(test.save.fill(variables), verdict?.read, context);
  }
  outcome.fail(verdict.mismatches, (mismatch) => {
    const { message, ...where } = located(test.subject, mismatch);
    const title = test.title?.fill(variables);
    return {
      ...where,
      message: title ? say`${title}\n${message}` : message,
      expected: mismatch.expected,
      actual: mismatch.actual,
    };
  });
}

function judge({ subject, condition: slot, save }: Test, context: Context): Judged {
  const { variables } = context;
  const condition = slot.fill(variables);
  if ("arithmetic" in subject) {
    const value = subject.arithmetic.fill(variables);
    return { read: { value }, mismatches: check(condition, subject.text, value) };
  }
  try {
    const target = targetOf(subject.fill(variables), context);
    const { found, mismatches } = runTest(target, target.root, condition);
    const value = save && foundValue(found);
    return { read: value === undefined ? undefined : { value, secrets: secretsFound(target, found) }, mismatches };
  } catch (error) {
    if (error instanceof NotJson) return { mismatches: [error] };
    throw error;
  }
}
