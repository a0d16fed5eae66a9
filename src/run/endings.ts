import { everyJob, type Job } from "./job.js";
import type { State } from "./state.js";

/** How a file ended, for those that require it: its state, or why they cannot run. */
export type Ending = State | string;

interface Awaited {
  readonly promise: Promise<Ending>;
  readonly resolve: (ending: Ending) => void;
}

function awaited(): Awaited {
  let resolve: Awaited["resolve"] = () => {};
  const promise = new Promise<Ending>((settle) => {
    resolve = settle;
  });
  return { promise, resolve };
}

/** How the files of a run have ended, or those of one attempt or iteration of a suite. A file's first ending stands. */
export class Endings {
  private readonly own: ReadonlyMap<Job, Awaited>;

  constructor(
    jobs: readonly Job[],
    private readonly outer?: Endings,
  ) {
    this.own = new Map(everyJob(jobs).map((job) => [job, awaited()]));
  }

  of(job: Job): Promise<Ending> {
    return this.find(job).promise;
  }

  end(job: Job, ending: Ending): void {
    this.find(job).resolve(ending);
  }

  /** Lets the files outside a suite go by these endings, once it has run its files for the last time. */
  async publish(): Promise<void> {
    for (const [job, { promise }] of this.own) this.outer?.end(job, await promise);
  }

  private find(job: Job): Awaited {
    const found = this.own.get(job) ?? this.outer?.find(job);
    if (!found) throw new Error(`${job.workflow.path} is not among the files of this run.`);
    return found;
  }
}
