import { setTimeout as sleep } from "node:timers/promises";
import type { Evidence } from "../checks/reading.js";
import type { Tokens } from "../http/auth/scheme.js";
import type { Client } from "../http/client.js";
import type { Json } from "../lang/value.js";
import type { Contract } from "../openapi/contract.js";
import type { RunOptions } from "../options/run-options.js";
import type { Slot } from "../plan/slot.js";
import type { FailurePolicy, Step, Steps } from "../plan/steps.js";
import type { Secrets } from "../secrets/secrets.js";
import type { Variables } from "../variables/variables.js";
import type { Appends } from "./appends.js";
import type { Attempt } from "./attempt.js";
import type { Auditor } from "./auditor.js";
import type { Connection, Emit, FileRun, SkipReason, StepResult } from "./events.js";
import type { Processes } from "./programs/processes.js";
import type { LastResponse, State } from "./state.js";

/** The user pressed Ctrl-C. */
export class Interrupted extends Error {}

/** What a paused run lets the user do: try a path, and get its value or the reason why it has none. */
export interface Pause {
  readonly title: string;
  read(path: string): Json;
}

/** Which files a step may replace. */
export interface Overwrites {
  /** Throws if writing there would destroy something. */
  refuse(path: string): void;
  /** A step has written this file, so it is the run's own. */
  allow(path: string): void;
}

/** What every step of a run shares. */
export interface Run {
  readonly options: RunOptions;
  readonly client: Client;
  readonly connection: Connection;
  readonly contract: Contract | undefined;
  readonly tokens: Tokens;
  readonly processes: Processes;
  readonly overwrites: Overwrites;
  readonly secrets: Secrets;
  readonly auditor: Auditor | undefined;
  readonly appends: Appends;
  /** The values of `--key` and `--secret`. */
  readonly given: ReadonlyMap<string, Json>;
  /** Aborted by a second interrupt, which ends cleanups too. */
  readonly lastResort: AbortSignal;
  readonly pausesAtEveryRequest: boolean;
  /** How many bytes of a passed step's body the reports need. */
  readonly keptOfAPass: number;
  readonly pause?: ((pause: Pause) => Promise<void>) | undefined;
  runSteps(steps: Steps, context: Context): Promise<void>;
  skipSteps(steps: Steps, reason: SkipReason, context: Context): void;
}

/** How a stretch of steps has gone so far. */
export class Progress {
  failed = false;
  /** The steps that remain are not run. */
  halted = false;
  /** Nor are the files that remain. */
  endsRun = false;

  merge(other: Progress, halts = other.halted): void {
    this.failed ||= other.failed;
    this.halted ||= halts;
    this.endsRun ||= other.endsRun;
  }
}

interface Parts {
  readonly run: Run;
  readonly file: FileRun;
  readonly state: State;
  readonly last: LastResponse;
  readonly variables: Variables;
  readonly emit: Emit;
  readonly signal: AbortSignal;
  readonly progress: Progress;
  readonly policy: FailurePolicy | undefined;
  /** In a setup, a failure halts whatever the policy; in a cleanup, never. */
  readonly phase?: "setup" | "cleanup" | undefined;
  readonly within: readonly string[];
  readonly callDepth: number;
  /** What the innermost section that has the key says. */
  readonly openapi?: boolean | undefined;
  readonly isUnaudited?: boolean | undefined;
  /** The innermost attempt of anything that has retries. */
  readonly attempt?: Attempt | undefined;
  /** In a parallel section: the calls that were left out because their `run-once` file had run. */
  readonly spared?: SparedCall[] | undefined;
}

export interface SparedCall {
  readonly context: Context;
  makeIn(context: Context): Promise<void>;
}

export interface Context extends Parts {}

/** Where a step runs. Nested steps get a changed copy. */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the constructor assigns every part.
export class Context {
  constructor(parts: Parts) {
    Object.assign(this, parts);
  }

  with(changes: Partial<Parts>): Context {
    return Object.assign(new Context(this), changes);
  }

  get stopped(): boolean {
    return this.progress.halted || this.signal.aborted;
  }

  runSteps(steps: Steps): Promise<void> {
    return this.run.runSteps(steps, this);
  }

  skipSteps(steps: Steps, reason: SkipReason): void {
    this.run.skipSteps(steps, reason, this);
  }

  fill<T>(slot: Slot<T> | undefined): T | undefined {
    return this.variables.fill(slot);
  }

  /** What a path can read here. */
  get evidence(): Evidence {
    return { response: this.last.response, cookies: this.state.cookies, variables: this.variables };
  }

  titleOf(step: Step): string | undefined {
    return step.title?.fill(this.variables);
  }

  /** Says that the file is now busy with this step, and gives the name that it goes by. */
  announce(step: Step): string {
    const text = this.titleOf(step) ?? step.label;
    this.emit({ type: "activity", file: this.file, text });
    return text;
  }

  heading(title: string): void {
    this.emit({ type: "heading", file: this.file, title, depth: this.within.length });
  }

  /** Prints a heading, and gives the context for the steps under it. */
  under(title: string | undefined): Context {
    if (title === undefined) return this;
    this.heading(title);
    return this.with({ within: [...this.within, title] });
  }

  async wait(ms: number): Promise<void> {
    // A timer may fire a millisecond early.
    if (ms > 0 && !this.run.options.dry) await sleep(ms + 1, undefined, { signal: this.signal }).catch(() => {});
    this.signal.throwIfAborted();
  }

  /** Reports a verdict, and decides what a failure ends. */
  record(step: StepResult): void {
    this.emit({ type: "step", step });
    if (step.status !== "failed" && step.status !== "error") return;
    const { dontStopOnError, keepGoing, jobs } = this.run.options;
    const goesOn = dontStopOnError || this.policy === "next_step" || this.stopsOnError() === false;
    this.progress.failed = true;
    this.progress.halted ||= this.phase === "setup" || (!goesOn && this.phase !== "cleanup");
    this.progress.endsRun ||= !(goesOn || keepGoing || jobs !== undefined || this.policy === "next_file");
  }

  private stopsOnError(): boolean | undefined {
    try {
      return this.policy ? undefined : this.fill(this.state.system.stopOnError);
    } catch {
      return true;
    }
  }
}
