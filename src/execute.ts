// One run from options to verdict. The command and the library both go through here.
import { toNative } from "./lang/json.js";
import { listed } from "./lang/wording.js";
import { Feed, type LiveReporter } from "./report/live.js";
import { Recorder } from "./report/record.js";
import { redactProblem } from "./report/redact.js";
import type { Report, RunResult, Verdict } from "./report/results.js";
import type { Pause } from "./run/context.js";
import { saveVariables } from "./run/env.js";
import type { Emit } from "./run/events.js";
import type { RunOptions } from "./run/options.js";
import { type Controls, performRun } from "./run/perform-run.js";
import { type Prepared, type Preparing, prepare } from "./run/prepare.js";
import { MASK, Mask } from "./secrets/mask.js";
import { Secrets } from "./secrets/secrets.js";
import { Problems } from "./source/problem.js";

export interface Hooks extends Controls, Pick<Preparing, "namesFiles"> {
  readonly reporter?: LiveReporter;
  /** Keeps every step, for `result`. */
  readonly keepsResults?: boolean;
}

export class Execution {
  /** Add to it before `check` or `run`, and those faults are reported with the files'. */
  readonly problems = new Problems();
  readonly mask: Mask;
  private readonly secrets = new Secrets();
  private readonly recorder: Recorder;
  private readonly feed: Feed | undefined;
  private readonly emit: Emit;
  private readonly startedAt = Date.now();
  private prepared: Prepared | undefined;
  private seed: number | undefined;

  constructor(
    private readonly options: RunOptions,
    private readonly hooks: Hooks,
  ) {
    const { json, junit, html, log, csv, postman, showSecrets } = options;
    this.mask = new Mask(showSecrets ? [] : [this.secrets]);
    this.recorder = new Recorder({
      steps: Boolean(hooks.keepsResults || json || junit || html),
      traffic: Boolean(log || csv || postman),
    });
    this.feed = hooks.reporter && new Feed(hooks.reporter, this.mask);
    this.emit = (event) => {
      this.recorder.hear(event);
      this.feed?.hear(event);
    };
  }

  /** Reads and checks the files, and sends nothing. Undefined if there are faults. */
  async check(onlyLooking = true): Promise<Prepared | undefined> {
    const { emit, secrets, hooks } = this;
    const prepared = await prepare(this.options, { emit, secrets, onlyLooking, namesFiles: hooks.namesFiles }).catch(
      (error: unknown) => this.problems.note(error),
    );
    this.prepared = this.problems.errors.length > 0 ? undefined : prepared;
    return this.prepared;
  }

  async run(): Promise<void> {
    const { options, emit, secrets } = this;
    const prepared = await this.check(false);
    if (!prepared) return;
    const { pause } = this.hooks;
    const pauseAfterFlush =
      pause &&
      ((paused: Pause): Promise<void> => {
        this.feed?.flush();
        return pause(paused);
      });
    try {
      ({ seed: this.seed } = await performRun(prepared, options, {
        ...this.hooks,
        pause: pauseAfterFlush,
        emit,
        secrets,
      }));
    } finally {
      this.feed?.flush();
      if (!options.dry) await this.writeFiles(prepared);
    }
  }

  private async writeFiles({ store }: Prepared): Promise<void> {
    const { options, recorder, problems, mask } = this;
    const { envSave } = options;
    const leftOut =
      envSave === undefined ? [] : (problems.attempt(undefined, () => saveVariables(envSave, store, options)) ?? []);
    if (leftOut.length)
      this.emit({
        type: "warning",
        problem: { message: `Not saved, for holding a --secret value: ${listed(leftOut)}.` },
      });
    const { json, junit, html, log, csv, postman } = options;
    if (!(json || junit || html || log || csv || postman || recorder.hasTraffic)) return;
    const record = { report: once(() => this.report()), traffic: once(() => recorder.traffic(mask)) };
    await (await import("./report/files.js")).writeReports(record, options, problems);
  }

  verdict(): Verdict {
    const { summary, warnings } = this.recorder;
    const { errors } = this.problems;
    const exitCode = !this.prepared
      ? 2
      : this.options.signal?.aborted
        ? 130
        : summary.failed
          ? 1
          : summary.errors || errors.length
            ? 3
            : 0;
    return {
      exitCode,
      summary,
      problems: errors.map((problem) => redactProblem(problem, this.mask)),
      warnings: warnings.map((problem) => redactProblem(problem, this.mask)),
      seed: this.seed,
      startedAt: this.startedAt,
      ms: Date.now() - this.startedAt,
    };
  }

  private report(): Report {
    return { version: 1, ...this.verdict(), files: this.recorder.files(this.mask) };
  }

  result(): RunResult {
    const { mask, secrets } = this;
    const variables = [...(this.prepared?.store.toSave() ?? [])].map(([name, value]) => {
      const isHidden = mask.isOn && secrets.isSecretVariable(name);
      return [name, isHidden ? MASK : toNative(mask.value(value))];
    });
    const report = this.report();
    return { ...report, ok: report.exitCode === 0, variables: Object.fromEntries(variables) };
  }
}

function once<T>(work: () => T): () => T {
  let done: { value: T } | undefined;
  return () => {
    done ??= { value: work() };
    return done.value;
  };
}
