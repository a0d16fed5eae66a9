// One run from options to verdict. The command and the library both go through here.
import type { StepAudit } from "./checks/audit/tally.js";
import { LangError, messageOf } from "./lang/error.js";
import { toNative } from "./lang/json.js";
import { listed } from "./lang/wording.js";
import type { Mender } from "./mend/mender.js";
import type { RunOptions } from "./options/run-options.js";
import { type Preparing, prepare } from "./prepare/prepare.js";
import { lastingSecretsIn, redactAudit } from "./report/audit.js";
import { type WantedReport, wantedReports } from "./report/files/reports.js";
import type { VerdictFiles } from "./report/files/write.js";
import { judgeGates } from "./report/gates.js";
import { idleProblem } from "./report/idle.js";
import { Feed, type LiveReporter } from "./report/live.js";
import { Recorder } from "./report/record.js";
import { redactCoverage, redactProblem } from "./report/redact.js";
import type { FileReport, Measures, Mending, Report, RunProblem, RunResult, Verdict } from "./report/results.js";
import { Traffic } from "./report/traffic.js";
import { exitCodeOf } from "./report/verdict.js";
import type { Pause } from "./run/context.js";
import type { Emit } from "./run/events.js";
import { asksForAudit, type Controls, type Prepared, performRun } from "./run/perform-run.js";
import { MASK, Mask } from "./secrets/mask.js";
import { Secrets } from "./secrets/secrets.js";
import { type Problem, ProblemError, Problems } from "./source/problem.js";
import { givenSecrets, saveVariables } from "./variables/env.js";

export interface Hooks extends Controls, Pick<Preparing, "namesFiles"> {
  readonly reporter?: LiveReporter;
  /** Keeps every step, for `result`. */
  readonly keepsResults?: boolean;
  /** Waits until what was printed is out, and gives the problem if it could not be, once. */
  readonly drain?: () => Promise<Problem | undefined>;
}

export class Execution {
  /** Add to it before `check` or `run`, and those faults are reported with the files'. */
  readonly problems = new Problems();
  readonly mask: Mask;
  private readonly secrets = new Secrets(new Secrets());
  /** A key of one body may be the token of another, and the audit prints and writes keys. */
  private readonly exposed = new Secrets();
  private readonly auditMask: Mask;
  private readonly reports: readonly WantedReport[];
  private readonly recorder: Recorder;
  private readonly traffic: Traffic;
  private readonly feed: Feed | undefined;
  private readonly emit: Emit;
  private readonly startedAt = Date.now();
  private prepared: Prepared | undefined;
  private audited: readonly StepAudit[] | undefined;
  private mending: Mending | undefined;
  private seed: number | undefined;
  /** Fixed before the reports are written, so that a later Ctrl-C cannot make the exit code differ from them. */
  private wasInterrupted = false;
  private idle: RunProblem | undefined;
  private verdictFiles: VerdictFiles | undefined;
  private files: FileReport[] | undefined;

  constructor(
    private readonly options: RunOptions,
    private readonly hooks: Hooks,
  ) {
    this.reports = wantedReports(options);
    const statesVerdict = this.reports.some(({ of }) => of === "verdict");
    const listsRequests = this.reports.some(({ of }) => of === "requests");
    this.secrets.neverSaved?.add(givenSecrets(options));
    this.mask = new Mask(options.showSecrets ? [] : [this.secrets]);
    this.auditMask = new Mask(options.showSecrets ? [] : [this.secrets, this.exposed]);
    this.recorder = new Recorder(hooks.keepsResults || statesVerdict);
    this.traffic = new Traffic(options, this.secrets, this.mask, this.problems, listsRequests);
    this.feed = hooks.reporter && new Feed(hooks.reporter, this.mask);
    this.emit = (event) => {
      this.recorder.hear(event);
      if (!options.dry) this.traffic.hear(event);
      if (asksForAudit(options)) this.exposed.add(lastingSecretsIn(event));
      this.feed?.hear(event);
    };
  }

  /** Reads and checks the files, and sends nothing. Undefined if there are faults. */
  async check(onlyLooking = true): Promise<Prepared | undefined> {
    const { emit, secrets, hooks } = this;
    const prepared = await prepare(this.options, { emit, secrets, onlyLooking, namesFiles: hooks.namesFiles }).catch(
      (error: unknown) => this.problems.note(error),
    );
    const { errors } = this.problems;
    if (errors.some(({ place }) => place && this.options.files?.includes(place.file.path))) {
      const { namingConvert } = await import("./import/given.js");
      for (const fault of namingConvert(errors.splice(0), this.options.files ?? [], this.options.encoding))
        errors.push(fault);
    }
    this.prepared = errors.length > 0 ? undefined : prepared;
    return this.prepared;
  }

  async run(): Promise<void> {
    const { options, emit, secrets } = this;
    if (options.minCoverage !== undefined && !options.openapi?.length)
      this.problems.add(undefined, "--min-coverage needs an OpenAPI document.", "Name one with --openapi.");
    const prepared = await this.check(false);
    if (!prepared) return;
    const mender = options.auditFix
      ? new (await import("./mend/mender.js")).Mender(new Mask([secrets, this.exposed]), options.encoding)
      : undefined;
    const { pause } = this.hooks;
    const pauseAfterFlush =
      pause &&
      ((paused: Pause): Promise<void> => {
        this.feed?.flush();
        return pause(paused);
      });
    try {
      ({ seed: this.seed, audited: this.audited } = await performRun(prepared, options, {
        ...this.hooks,
        pause: pauseAfterFlush,
        emit,
        secrets,
        onPass: mender?.notePass,
        // A request that is printed in full is masked with the secrets in its response.
        keptOfAPass: this.hooks.reporter?.showsRequests ? Number.POSITIVE_INFINITY : this.recorder.keptOfAPass,
      }));
    } catch (error) {
      // The reports of a run that broke off must not read as a pass.
      if (error instanceof ProblemError) this.problems.note(error);
      else this.problems.add(undefined, `The run broke off: ${messageOf(error)}`);
      if (!(error instanceof ProblemError || error instanceof LangError)) throw error;
    } finally {
      this.feed?.flush();
      await this.drain();
      this.wasInterrupted = options.signal?.aborted ?? false;
      if (!options.dry) this.refuseIdleRun(prepared);
      if (mender) this.mending = this.mend(mender);
      if (!options.dry) await this.writeFiles(prepared).finally(() => this.traffic.close());
    }
  }

  /** A missed gate is no hindrance: mending is how a score is raised. */
  private mend(mender: Mender): Mending {
    const { options, audited, problems } = this;
    const { failed, errors } = this.recorder.summary;
    const withheld = (why: string): Mending => ({ mended: [], left: [], withheld: why });
    if (options.dry) return withheld("a dry run has no responses");
    if (this.wasInterrupted) return withheld("the run was interrupted");
    if (!audited || this.idle || failed + errors + problems.errors.length > 0) return withheld("the run did not pass");
    if (options.shard) return withheld("a shard may see only some runs of a step. Give --audit-fix to the whole run");
    return mender.mend(audited, problems, this.auditMask);
  }

  private async drain(): Promise<Problem | undefined> {
    const failure = await this.hooks.drain?.();
    if (failure) this.problems.errors.push(failure);
    return failure;
  }

  /** Call it after the summary is printed. If that failed, the verdict changes, and the reports with it. */
  async confirmPrinted(): Promise<Problem | undefined> {
    const failure = await this.drain();
    if (failure) this.verdictFiles?.write(() => this.report());
    return failure;
  }

  /** Only an empty shard was meant to judge nothing. */
  private refuseIdleRun({ jobs }: Prepared): void {
    const isExplained = this.wasInterrupted || this.problems.errors.length > 0;
    if (jobs.length > 0 && !isExplained) this.idle = idleProblem(this.recorder);
  }

  /** The reports that state the verdict come last, since a failure to write any other file is part of it. */
  private async writeFiles({ store }: Prepared): Promise<void> {
    const { options, reports, traffic, problems } = this;
    const { envSave } = options;
    const leftOut =
      envSave === undefined
        ? []
        : (problems.attempt(undefined, () => saveVariables(envSave, store, options, this.secrets.neverSaved)) ?? []);
    if (leftOut.length)
      this.emit({
        type: "warning",
        problem: { message: `Not saved, for holding a --secret value: ${listed(leftOut)}.` },
      });
    await this.drain();
    traffic.finishLogs();
    if (!reports.some(({ path }) => path)) return;
    const { VerdictFiles, writeRequests } = await import("./report/files/write.js");
    await writeRequests(reports, traffic, options, problems);
    this.verdictFiles = await VerdictFiles.for(reports, problems);
    this.verdictFiles.write(() => this.report());
  }

  verdict(): Verdict {
    const { summary, warnings } = this.recorder;
    const { options, prepared, wasInterrupted, idle, mask } = this;
    const problems: RunProblem[] = this.problems.errors.map((problem) => redactProblem(problem, mask));
    if (idle) problems.unshift({ ...idle, message: mask.words(idle.message) });
    const measures = this.measures();
    const gates = wasInterrupted ? undefined : judgeGates(options, measures);
    return {
      exitCode: prepared ? exitCodeOf({ summary, problems, gates }, wasInterrupted) : 2,
      summary,
      problems,
      warnings: warnings.map((problem) => redactProblem(problem, this.mask)),
      seed: this.seed,
      startedAt: this.startedAt,
      ms: Date.now() - this.startedAt,
      ...(options.shard && { shard: { index: options.shard.index, of: options.shard.of } }),
      ...measures,
      ...(gates && { gates }),
      ...(this.mending && { mending: this.mending }),
    };
  }

  private measures(): Measures {
    const coverage = this.prepared?.contract?.coverage();
    const { audited, mask } = this;
    return {
      ...(coverage && { coverage: redactCoverage(coverage, mask) }),
      ...(audited && { audit: redactAudit(audited, this.auditMask) }),
    };
  }

  private report(): Report {
    this.files ??= this.recorder.files(this.mask);
    return { version: 1, ...this.verdict(), files: this.files };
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
