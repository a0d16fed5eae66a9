import type { Workflow } from "../plan/steps.js";
import type { FileRun } from "./events.js";

/** One run of a file, with the runs that it waits for and those that it holds. */
export interface Job {
  readonly workflow: Workflow;
  readonly file: FileRun;
  readonly requires: readonly Job[];
  readonly members: readonly Job[];
  /** False if it, its suite or a file that it requires is disabled. */
  readonly canRun: boolean;
}

export function everyJob(jobs: readonly Job[]): Job[] {
  return jobs.flatMap((job) => [job, ...everyJob(job.members)]);
}
