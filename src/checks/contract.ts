// A response, judged by what an OpenAPI document says of its call.
import { joined, type Words } from "../lang/sentence.js";
import type { Held } from "../openapi/contract.js";
import { type Judgement, judgement } from "./judge.js";
import { type Evidence, responseIn } from "./reading.js";

/** `lead` goes before each failure, to say which of a step's exchanges is meant. */
export function judgeContract(held: Held, lead: Words, given: Evidence): Judgement {
  return judgement(given, (evidence, findings) => {
    held.verify(responseIn(evidence), {
      isCopy: evidence.copy?.isLarge,
      guard: (place, work) => findings.guard(place, work),
      warn: (problem) => findings.warnings.push(problem),
      mask: (value) => evidence.variables.markSecret(value),
      fail(violations) {
        findings.fail(violations, ({ rule, message, hint, expected, actual }) => ({
          place: rule,
          message: lead ? joined([lead, message], "") : message,
          hint,
          expected,
          actual,
        }));
      },
    });
    return [];
  });
}
