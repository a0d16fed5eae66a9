// Judging changes nothing, so a response can be judged any number of times. The caller applies what comes of it.
import type { Response } from "../http/response.js";
import type { Json } from "../lang/value.js";
import type { Checks, Comparison, StepOf } from "../plan/steps.js";
import type { Problem } from "../source/problem.js";
import type { Captures } from "../variables/captures.js";
import { verifyComparison } from "./compare.js";
import { verifyExpectation } from "./expect.js";
import { captureFields, readPath } from "./fields.js";
import { type Failure, Findings } from "./findings.js";
import { verifyGraphql } from "./graphql.js";
import { type Evidence, responseIn } from "./reading.js";
import { type Asked, verifyStatus, verifyTime } from "./status.js";
import { verifyStream } from "./stream.js";
import { applyTest } from "./tests.js";

interface Dump {
  readonly name: string;
  readonly value: Json;
}

export interface Judgement {
  readonly failures: readonly Failure[];
  readonly warnings: readonly Problem[];
  readonly dumps: readonly Dump[];
  readonly captures: Captures;
}

export type Judge = (evidence: Evidence) => Judgement;

export function judgement(evidence: Evidence, work: (evidence: Evidence, findings: Findings) => Dump[]): Judgement {
  const { variables, captures } = evidence.variables.capturing();
  const findings = new Findings();
  const dumps = work({ ...evidence, variables }, findings);
  return { failures: findings.failures, warnings: findings.warnings, dumps, captures };
}

/** Captures, then tests, then reads what is to be printed. Every check is evaluated, whatever the others find. */
function applyChecks(
  { fields, tests, dumps }: Checks,
  evidence: Evidence,
  findings: Findings,
  isLenient: boolean,
): Dump[] {
  captureFields(fields, evidence, findings, isLenient);
  for (const test of tests) findings.guard(test.subject.place, () => applyTest(test, evidence, findings));
  const shown: Dump[] = [];
  for (const path of dumps) {
    findings.guard(path.place, () => {
      const read = readPath(path, evidence);
      if ("value" in read) shown.push({ name: path.text, value: read.value });
      else findings.warnings.push(read.missing);
    });
  }
  return shown;
}

/** A step of `fields` and `tests` alone. */
export function judgeChecks(step: Checks, given: Evidence): Judgement {
  return judgement(given, (evidence, findings) => applyChecks(step, evidence, findings, false));
}

/** With `isLenient`, as `ignore_error` asks, any status will do and a missing field is only a warning. */
export function judgeResponse(step: StepOf<"request">, asked: Asked, isLenient: boolean, given: Evidence): Judgement {
  return judgement(given, (evidence, findings) => {
    const verifying = { ...evidence, response: responseIn(evidence), findings };
    if (!isLenient) findings.guard(step.place, () => verifyStatus(step, asked, verifying));
    findings.guard(step.place, () => verifyTime(step, verifying));
    const { stream } = step;
    if (stream) findings.guard(stream.place, () => verifyStream(stream, verifying));
    const dumps = applyChecks(step, evidence, findings, isLenient);
    if (step.expect) verifyExpectation(step.expect, verifying);
    if (step.message.payload.graphql) findings.guard(step.place, () => verifyGraphql(step, verifying));
    return dumps;
  });
}

export function judgeStatus(step: StepOf<"request">, asked: Asked, given: Evidence): Judgement {
  return judgement(given, (evidence, findings) => {
    const verifying = { ...evidence, response: responseIn(evidence), findings };
    findings.guard(step.place, () => verifyStatus(step, asked, verifying));
    return [];
  });
}

export function judgeComparison(comparison: Comparison, second: Response, given: Evidence): Judgement {
  return judgement(given, (evidence, findings) => {
    const verifying = { ...evidence, response: responseIn(evidence), findings };
    findings.guard(comparison.place, () => verifyComparison(comparison, second, verifying));
    return [];
  });
}
