import type { Verdict } from "../results.js";
import { missedGates } from "../verdict.js";
import { drawAudit } from "./audit.js";
import { drawCoverage } from "./coverage.js";
import { drawMending } from "./mending.js";
import { drawProblem } from "./problem.js";
import type { Colors } from "./text.js";

/** Its lines; none if the run did not measure it. `columns` is undefined in a pipe. */
type Block = (verdict: Verdict, paint: Colors, columns: number | undefined, isQuiet: boolean) => string[];

const drawMissedGates: Block = (verdict, paint) => missedGates(verdict).map((gate) => drawProblem(gate, paint));

const BLOCKS: readonly Block[] = [drawCoverage, drawAudit, drawMending, drawMissedGates];

/** What follows the summary line. */
export function closingBlocks(
  verdict: Verdict,
  paint: Colors,
  columns: number | undefined,
  isQuiet: boolean,
): string[] {
  return BLOCKS.map((draw) => draw(verdict, paint, columns, isQuiet).join("\n")).filter(Boolean);
}
