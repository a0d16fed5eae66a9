import type { Mismatch } from "../lang/check/mismatch.js";
import { check, runTest } from "../lang/check/test.js";
import { Unfit } from "../lang/functions/definition.js";
import { foundValue } from "../lang/path/match.js";
import { joinPieces } from "../lang/path/path.js";
import { say } from "../lang/sentence.js";
import type { Test } from "../plan/steps.js";
import { callingIn, secretsFound } from "./exposure.js";
import { keep, located, type Read } from "./fields.js";
import type { Findings } from "./findings.js";
import { type Copy, type Evidence, NotJson, targetOf } from "./reading.js";

interface Judged {
  readonly read?: Read | undefined;
  readonly mismatches: readonly Mismatch[];
}

export function applyTest(test: Test, evidence: Evidence, findings: Findings): void {
  const { variables, copy } = evidence;
  if (copy && readsElsewhere(test, copy)) return;
  let verdict: Judged | undefined;
  try {
    verdict = judge(test, evidence);
  } finally {
    if (test.save) keep(test.save.fill(variables), verdict?.read, evidence);
  }
  findings.fail(verdict.mismatches, (mismatch) => {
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

/** Whether a test only reads a part of the body that the change is not in. */
function readsElsewhere({ subject, condition, save }: Test, { changedAt }: Copy): boolean {
  const { path, values = [] } = ("known" in subject && subject.known?.value) || {};
  if (path?.source !== "json" || path.jsonPath || !condition.known || save) return false;
  for (const [index, key] of changedAt?.entries() ?? []) {
    const step = path.steps[index];
    if (step?.kind === "key" && typeof key === "string") {
      if (joinPieces(step.name, values) !== key) return true;
    } else if (step?.kind !== "items" || typeof key !== "number") return false;
  }
  return changedAt === undefined;
}

function judge({ subject, condition: slot, save }: Test, evidence: Evidence): Judged {
  const { variables } = evidence;
  const condition = slot.fill(variables);
  if ("arithmetic" in subject) {
    const value = subject.arithmetic.fill(variables);
    return { read: { value }, mismatches: check(condition, subject.text, value) };
  }
  try {
    const target = targetOf(subject.fill(variables), evidence);
    const { found, mismatches } = runTest(target, target.root, condition, callingIn(evidence));
    const value = save && foundValue(found);
    return { read: value === undefined ? undefined : { value, secrets: secretsFound(target, found) }, mismatches };
  } catch (error) {
    if (error instanceof NotJson || error instanceof Unfit) return { mismatches: [error] };
    throw error;
  }
}
