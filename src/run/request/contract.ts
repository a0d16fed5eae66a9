// Holds the exchanges of one step to the documents of --openapi.
import { judgeContract } from "../../checks/contract.js";
import type { Judge } from "../../checks/judge.js";
import type { Leg } from "../../http/client.js";
import { say, type Words } from "../../lang/sentence.js";
import type { Contract } from "../../openapi/contract.js";
import type { StepOf } from "../../plan/steps.js";
import type { Context } from "../context.js";
import { applyJudge } from "../judging.js";
import type { Outcome } from "../outcome.js";
import type { Built } from "./build.js";

export class HeldExchanges {
  private readonly sent: { readonly built: Built; readonly legs: Leg[] }[] = [];

  private constructor(private readonly contract: Contract) {}

  /** Undefined if the run has no document, or the step is exempt. */
  static of(step: StepOf<"request">, context: Context): HeldExchanges | undefined {
    const { contract } = context.run;
    return contract && (context.fill(step.openapi) ?? context.openapi ?? true)
      ? new HeldExchanges(contract)
      : undefined;
  }

  /** The list in which the exchanges of this request are to be noted. */
  legsOf(built: Built): Leg[] {
    const legs: Leg[] = [];
    this.sent.push({ built, legs });
    return legs;
  }

  /** Counts each exchange that got a status, and judges each whose response came whole. */
  settle(context: Context, outcome: Outcome): void {
    for (const [index, { built, legs }] of this.sent.entries()) {
      for (const leg of legs) {
        const { request, status, response } = leg;
        const lead = legs.length > 1 || index > 0 ? leadOf(leg) : "";
        const call = { request, baseUrl: built.shown.baseUrl, place: built.place };
        const held = this.contract.hold(call);
        this.contract.count(call, held, status);
        if (!held || !response) continue;
        const judge: Judge = (evidence) => judgeContract(held, lead, evidence);
        const ofAnother: Judge = (evidence) => judge({ ...evidence, response });
        applyJudge(response === context.last.response ? judge : ofAnother, context, outcome);
      }
    }
  }
}

function leadOf({ request: { method, url }, status }: Leg): Words {
  return say`${method} ${url.origin + url.pathname} → ${status}: `;
}
