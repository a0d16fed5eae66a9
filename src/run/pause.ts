import { readPath } from "../checks/fields.js";
import { parsePath } from "../lang/path/parse.js";
import { fixed } from "../plan/slot.js";
import type { Step } from "../plan/steps.js";
import { ProblemError } from "../source/problem.js";
import type { Context } from "./context.js";

/** Waits for the user before a step, if there is one to wait for, and lets them try paths on the last response. */
export async function pauseBefore(step: Step, context: Context): Promise<void> {
  const { pause, pausesAtEveryRequest } = context.run;
  if (!pause || !((pausesAtEveryRequest && step.kind === "request") || context.fill(step.pauses))) return;
  await pause({
    title: context.titleOf(step) ?? step.label,
    read(text) {
      const read = readPath({ ...fixed(step.place, { path: parsePath(text), values: [] }), text }, context.evidence);
      if ("missing" in read) throw new ProblemError([{ ...read.missing, place: undefined }]);
      return read.value;
    },
  });
}
