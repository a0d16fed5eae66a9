import type { RunOptions } from "../options/run-options.js";
import type { Problems } from "../source/problem.js";
import type { Survey } from "./survey.js";

export function refuseCommands({ commands }: Survey, { allowExec, dry }: RunOptions, problems: Problems): void {
  for (const place of allowExec || dry ? [] : commands) {
    problems.add(place, "This step runs a program on your machine.", "If you trust the file, add --allow-exec.");
  }
}
