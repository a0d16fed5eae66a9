import { relative } from "node:path";
import { Random } from "../lang/generate/random.js";
import { type FailurePolicy, stepsOf } from "../plan/steps.js";
import { Variables } from "../variables/variables.js";
import type { Attempt } from "./attempt.js";
import { Context, Progress, type Run } from "./context.js";
import { type Ending, Endings } from "./endings.js";
import { type Emit, holding, type SkipReason } from "./events.js";
import { everyJob, type Job } from "./job.js";
import { NOT_REACHED, runLifecycle } from "./lifecycle.js";
import { recordError } from "./outcome.js";
import type { State } from "./state.js";

/** What the files of one level start from: the run itself, or their suite. */
export interface Parent {
  readonly state: State;
  readonly emit: Emit;
  readonly signal: AbortSignal;
  readonly progress: Progress;
  readonly policy?: FailurePolicy | undefined;
  readonly attempt?: Attempt | undefined;
  readonly endings: Endings;
}

/** Lets a number of tasks run at once, in the order in which they ask. */
class Slots {
  private readonly waiting: (() => void)[] = [];

  constructor(private free: number) {}

  async during(task: () => Promise<void>): Promise<void> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((resume) => this.waiting.push(resume));
    try {
      await task();
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.free++;
    }
  }
}

/** Runs files in order or at once, each after those that it requires. */
export class Scheduler {
  private readonly streams = new Map<string, Random>();
  private readonly slots: Slots;

  constructor(
    private readonly run: Run,
    private readonly seed: number,
  ) {
    this.slots = new Slots(run.options.jobs ?? 1);
  }

  /** Whether a random value was drawn, so that the seed is worth printing. */
  get drewRandom(): boolean {
    return [...this.streams.values()].some(({ draws }) => draws > 0);
  }

  async runJobs(jobs: readonly Job[], parent: Parent): Promise<void> {
    const allAtOnce = this.run.options.jobs !== undefined;
    const isBeside = (job: Job): boolean => allAtOnce || job.workflow.parallel;
    const overlaps = jobs.length > 1 && jobs.some(isBeside) && this.run.options.jobs !== 1;
    const runHeld = async (job: Job): Promise<void> => {
      const held = overlaps ? holding(parent.emit, this.run.keptOfAPass) : undefined;
      await this.runJob(job, held ? { ...parent, emit: held.emit } : parent);
      held?.release();
    };
    const inOrder = async (): Promise<void> => {
      for (const job of jobs) if (!isBeside(job)) await runHeld(job);
    };
    await Promise.all([...jobs.filter(isBeside).map(runHeld), inOrder()]);
  }

  private async runJob(job: Job, parent: Parent): Promise<void> {
    const required = await Promise.all(job.requires.map((other) => parent.endings.of(other)));
    const start = (): Promise<void> => this.start(job, parent, required);
    // A suite waits for its files, so it must leave the slots to them.
    await (this.run.options.jobs !== undefined && job.members.length === 0 ? this.slots.during(start) : start());
  }

  private async start(job: Job, parent: Parent, required: readonly Ending[]): Promise<void> {
    const { workflow } = job;
    const blocker = required.find((ending) => typeof ending === "string");
    if (parent.progress.halted || parent.progress.endsRun || parent.signal.aborted)
      return this.skip(job, NOT_REACHED, parent);
    if (workflow.disabled) return this.skip(job, { text: "the file is disabled", listed: true }, parent);
    if (blocker) return this.skip(job, { text: `it requires ${blocker}`, listed: true }, parent);

    const context = this.contextFor(
      job,
      parent,
      required.filter((ending) => typeof ending !== "string"),
    );
    const mark = context.state.ranOnce.markOf(workflow);
    if (!mark) await this.runFile(job, context, parent);
    context.emit({ type: "activity", file: context.file });
    this.run.auditor?.endFile(context.file);
    parent.progress.merge(context.progress, false);
    const failed = context.progress.failed || mark?.failed;
    // The files of a suite that had run already have no ending of their own.
    for (const ended of everyJob([job]))
      parent.endings.end(ended, failed ? `${workflow.path}, which failed` : context.state);
  }

  private async runFile(job: Job, context: Context, parent: Parent): Promise<void> {
    const { workflow } = job;
    let latest: Endings | undefined;
    const members = ({ state, emit, signal, progress, policy, attempt }: Context): Promise<void> => {
      if (workflow.retry || workflow.iterations) latest = new Endings(job.members, parent.endings);
      const endings = latest ?? parent.endings;
      return this.runJobs(job.members, { state, emit, signal, progress, policy, attempt, endings });
    };
    try {
      await runLifecycle(workflow, context, { given: this.run.given, members });
    } catch (error) {
      recordError({ kind: "section", place: workflow.place, label: workflow.path }, context, error);
      this.skip(job, NOT_REACHED, parent);
    }
    await latest?.publish();
  }

  private skip(job: Job, reason: SkipReason, parent: Parent): void {
    this.contextFor(job, parent, []).skipSteps(stepsOf(job.workflow), reason);
    for (const member of job.members) this.skip(member, reason, parent);
    parent.endings.end(job, `${job.workflow.path}, which ${job.workflow.disabled ? "is disabled" : "did not run"}`);
  }

  private contextFor({ workflow, file }: Job, parent: Parent, required: readonly State[]): Context {
    const { run } = this;
    const isIsolated = workflow.isolated || run.options.jobs !== undefined;
    const state = isIsolated ? parent.state.fork(!workflow.isolated, parent.attempt) : parent.state;
    for (const other of required) state.adopt(other, parent.attempt);
    // Each file draws from a stream of its own, so that its values do not depend on what runs beside it.
    const random = this.streams.get(workflow.identity) ?? new Random(`${this.seed} ${relative(".", workflow.path)}`);
    this.streams.set(workflow.identity, random);
    return new Context({
      run,
      file,
      state,
      last: state.last,
      variables: new Variables(state.store, {
        iteration: 0,
        random,
        environment: process.env,
        secrets: run.secrets,
        onChange: run.auditor?.noteChange,
      }),
      emit: parent.emit,
      signal: parent.signal,
      progress: new Progress(),
      policy: workflow.onFailure ?? parent.policy,
      within: [],
      callDepth: 0,
      attempt: parent.attempt,
    });
  }
}
