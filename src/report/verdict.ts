// What decides a verdict. A run, a merge and the page's script all go by it, so it imports only types.
import type { GateReport, Verdict } from "./results.js";

export function missedGates({ gates = [] }: Pick<Verdict, "gates">): GateReport[] {
  return gates.filter(({ passed }) => !passed);
}

/** The exit code of a run that was not refused. */
export function exitCodeOf(
  verdict: Pick<Verdict, "summary" | "problems" | "gates">,
  wasInterrupted: boolean,
): Verdict["exitCode"] {
  if (wasInterrupted) return 130;
  if (verdict.summary.failed > 0 || missedGates(verdict).length > 0) return 1;
  return verdict.summary.errors > 0 || verdict.problems.length > 0 ? 3 : 0;
}
