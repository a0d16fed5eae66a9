import type { Workflow } from "../plan/steps.js";
import type { Attempt } from "./attempt.js";

/** That a `run-once` file has run. Every copy of a state shares the object, so all forget it with its attempt. */
export interface Mark {
  readonly attempt: Attempt | undefined;
  failed: boolean;
}

/** The `run-once` files that have run. */
export class RanOnce {
  private readonly marks = new Map<string, Mark>();

  markOf({ identity }: Pick<Workflow, "identity">): Mark | undefined {
    const mark = this.marks.get(identity);
    return mark?.attempt?.isForgotten ? undefined : mark;
  }

  add({ identity }: Workflow, attempt: Attempt | undefined): Mark {
    const mark = { attempt, failed: false };
    this.marks.set(identity, mark);
    return mark;
  }

  /** Takes the marks that a file can count on if it runs in `attempt`. */
  adopt(other: RanOnce, attempt: Attempt | undefined): void {
    for (const [identity, mark] of other.marks)
      if (!this.markOf({ identity }) && (mark.attempt?.holdsFor(attempt) ?? true)) this.marks.set(identity, mark);
  }
}
