import { refuseCommands } from "../../plan/permission.js";
import type { StepOf } from "../../plan/steps.js";
import { Survey } from "../../plan/survey.js";
import { Problems } from "../../source/problem.js";
import { call } from "../call.js";
import type { Context } from "../context.js";

/** Keeps another file as a batch, runs it, or both. */
export async function runInclude(step: StepOf<"include">, context: Context): Promise<void> {
  const file = context.fill(step.file);
  if (!file) return;
  if (!step.file.known) {
    const [problems, survey] = [new Problems(), new Survey(new Problems())];
    survey.file(file);
    refuseCommands(survey, context.run.options, problems);
    problems.throwIfAny();
  }
  const name = context.fill(step.name);
  if (name !== undefined) context.state.batches.set(name.toLowerCase(), file);
  if (context.fill(step.showName)) context.heading(file.path);
  if (context.fill(step.exec)) await call(file, step.with, context.under(context.titleOf(step)));
}
