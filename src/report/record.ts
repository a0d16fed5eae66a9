import { type Event, type FileRun, type StepResult, withBodiesCut } from "../run/events.js";
import type { Mask } from "../secrets/mask.js";
import type { Problem } from "../source/problem.js";
import { doesWork, MOST_SKIP_REASONS } from "./idle.js";
import { redactStep } from "./redact.js";
import type { FileReport, Summary } from "./results.js";

const COUNTED_AS = { passed: "passed", failed: "failed", error: "errors", skipped: "skipped" } as const;
const BODY_OF_A_PASS = 4000;
export const BODY_OF_A_FAILURE = 64_000;
/** Enough of a passing step's body to mask the part that is shown. */
const KEPT_OF_A_PASS = 32 * 1024;

/**
 * Counts the verdicts, and keeps what the reports at the end need, and no more. It is masked only when they ask
 * for it, since a value may turn out to be secret later in the run.
 */
export class Recorder {
  readonly summary: Summary = { passed: 0, failed: 0, errors: 0, skipped: 0 };
  readonly warnings: Problem[] = [];
  /** The first few. */
  readonly skipReasons = new Set<string>();
  private onlyPrepared = true;
  private metEmptyList = false;
  private readonly steps = new Map<FileRun, StepResult[]>();

  constructor(private readonly keepsSteps: boolean) {}

  /** How many bytes of a passed step's body it has a use for. */
  get keptOfAPass(): number {
    return this.keepsSteps ? KEPT_OF_A_PASS : 0;
  }

  /** Whether a loop had no items, and all else only prepared for it. */
  get loopedOverNothing(): boolean {
    return this.metEmptyList && this.onlyPrepared;
  }

  hear(event: Event): void {
    if (event.type === "warning") this.warnings.push(event.problem);
    if (event.type !== "step") return;
    const { step } = event;
    this.summary[COUNTED_AS[step.status]]++;
    if (step.skipped && this.skipReasons.size < MOST_SKIP_REASONS) this.skipReasons.add(step.skipped.text);
    if (step.skipped?.isEmptyList) this.metEmptyList = true;
    if (doesWork(step)) this.onlyPrepared = false;
    if (!this.keepsSteps) return;
    const steps = this.steps.get(step.file) ?? [];
    this.steps.set(step.file, steps);
    steps.push(step.status === "passed" ? withBodiesCut(step, KEPT_OF_A_PASS) : step);
  }

  files(mask: Mask): FileReport[] {
    return [...this.steps]
      .sort(([a], [b]) => a.order - b.order)
      .map(([{ path, name }, steps]) => ({
        path,
        name: name && mask.text(name),
        steps: steps.map((step) =>
          redactStep(step, mask, {
            requests: true,
            body: step.status === "passed" ? BODY_OF_A_PASS : BODY_OF_A_FAILURE,
          }),
        ),
      }));
  }
}
