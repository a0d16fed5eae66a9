import type { StepOf } from "../../plan/steps.js";
import { problem } from "../../source/problem.js";

export function runTodo({ place, text }: StepOf<"todo">): never {
  throw problem(place, `This is still to do: ${text}`, "Write the steps that do it, and remove the todo.");
}
