import { Execution } from "./execute.js";
import { LangError } from "./lang/error.js";
import { Unfit } from "./lang/functions/definition.js";
import { holdsExactNumber, jsonFrom, toNative } from "./lang/json.js";
import { evaluate } from "./lang/path/evaluate.js";
import { foundValue } from "./lang/path/match.js";
import { parseDocumentPath } from "./lang/path/parse.js";
import { checkOptions } from "./options/check.js";
import type { RunOptions } from "./options/run-options.js";
import type { RunResult } from "./report/results.js";

/** Runs workflows and resolves to their results. It neither prints nor exits: bad input is exit code 2 in the result. */
export async function run(options: RunOptions = {}): Promise<RunResult> {
  const faults = checkOptions(options);
  const execution = new Execution(faults.length ? {} : options, { keepsResults: true });
  execution.problems.errors.push(...faults);
  if (faults.length === 0) await execution.run();
  return execution.result();
}

/** The value at a path, or undefined if nothing is there. A bad path throws a SyntaxError, and a value that a function cannot read a TypeError. */
export function query(path: string, data: unknown): unknown {
  try {
    const value = foundValue(evaluate(parseDocumentPath(path), jsonFrom(data)));
    return value !== undefined && holdsExactNumber(value) ? toNative(value) : value;
  } catch (error) {
    if (!(error instanceof LangError)) throw error;
    const where = error.span ? ` (character ${error.span.start + 1} of ${path})` : "";
    throw new (error instanceof Unfit ? TypeError : SyntaxError)(
      [error.message, error.hint].filter(Boolean).join(" ") + where,
    );
  }
}
