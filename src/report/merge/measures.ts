// How each measure is read from a report, and joined. The type checker points to a missing line.

import type { Measures } from "../results.js";
import { AUDIT, joinAudits } from "./audit.js";
import { COVERAGE, joinCoverage } from "./coverage.js";
import type { Part, Warn } from "./part.js";
import type { Fields } from "./shape.js";
import type { Whole } from "./step-shape.js";

export function measureFields({ may }: Fields): Whole<Measures> {
  return { coverage: may("coverage", COVERAGE), audit: may("audit", AUDIT) };
}

export function joinMeasures(parts: readonly Part[], warn: Warn): Whole<Measures> {
  return { coverage: joinCoverage(parts, warn), audit: joinAudits(parts, warn) };
}
