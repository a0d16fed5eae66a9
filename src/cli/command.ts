import type { Settings } from "../options/option.js";
import { redactProblem } from "../report/redact.js";
import { drawProblem } from "../report/terminal/problem.js";
import { Mask } from "../secrets/mask.js";
import { Secrets } from "../secrets/secrets.js";
import type { Problem, Problems } from "../source/problem.js";
import type { Terminal } from "./screen.js";

/** What a command is called with. It resolves to its exit code. */
export interface Call {
  readonly operands: readonly string[];
  readonly settings: Settings;
  /** The faults of the command line so far. */
  readonly problems: Problems;
  readonly terminal: Terminal;
}

/** Prints faults that belong to no run. */
export function printProblems(problems: readonly Problem[], terminal: Terminal, kind?: "warning"): void {
  const mask = new Mask([new Secrets()]);
  for (const problem of problems)
    terminal.printError(drawProblem(redactProblem(problem, mask), terminal.paint, kind, terminal.columns));
}

/** Prints the faults, and gives the exit code for bad input. */
export function refuse(problems: readonly Problem[], terminal: Terminal): 2 {
  printProblems(problems, terminal);
  return 2;
}
