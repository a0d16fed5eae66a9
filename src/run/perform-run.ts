import { setMaxListeners } from "node:events";
import type { StepAudit } from "../checks/audit/tally.js";
import { Client } from "../http/client.js";
import type { TlsSettings } from "../http/tls.js";
import type { Json } from "../lang/value.js";
import type { Contract } from "../openapi/contract.js";
import type { RunOptions } from "../options/run-options.js";
import type { Store } from "../variables/store.js";
import { Appends } from "./appends.js";
import type { Pass } from "./auditor.js";
import { Interrupted, type Overwrites, type Pause, Progress, type Run } from "./context.js";
import { Endings } from "./endings.js";
import type { Emit } from "./events.js";
import { Interpreter, skipSteps } from "./interpreter.js";
import type { Job } from "./job.js";
import { Processes } from "./programs/processes.js";
import { connectionOf } from "./request/connection.js";
import { Scheduler } from "./scheduler.js";
import { State } from "./state.js";

const DEFAULT_MAX_BODY = 256 * 1024 * 1024;

/** What a run starts from, once all is checked. */
export interface Prepared {
  /** None for a shard that has nothing to run while another has. */
  readonly jobs: readonly Job[];
  readonly store: Store;
  readonly given: ReadonlyMap<string, Json>;
  readonly tls: TlsSettings;
  readonly overwrites: Overwrites;
  /** The documents of `--openapi`, which count the calls. A run that sends nothing has none. */
  readonly contract?: Contract | undefined;
}

/** What only a terminal can offer a run. */
export interface Controls {
  /** Aborting it ends cleanups too. */
  readonly lastResort?: AbortSignal | undefined;
  readonly pause?: ((pause: Pause) => Promise<void>) | undefined;
  readonly pausesAtEveryRequest?: boolean | undefined;
}

/** A signal whose reason says that the run was interrupted, and that any number of requests may listen to. */
function interrupting(source: AbortSignal | undefined, until: AbortSignal): AbortSignal {
  const controller = new AbortController();
  const interrupt = (): void => controller.abort(new Interrupted());
  if (source?.aborted) interrupt();
  source?.addEventListener("abort", interrupt, { signal: until });
  setMaxListeners(0, controller.signal);
  return controller.signal;
}

export function asksForAudit({ dry, audit, auditFix, minScore }: RunOptions): boolean {
  return !dry && Boolean(audit || auditFix || minScore !== undefined);
}

/** Runs the prepared files. Gives the seed, if any random value was drawn, and the audit, if one was asked for. */
export async function performRun(
  { jobs, store, given, tls, overwrites, contract }: Prepared,
  options: RunOptions,
  {
    emit,
    secrets,
    keptOfAPass,
    onPass,
    ...controls
  }: Controls &
    Pick<Run, "secrets" | "keptOfAPass"> & {
      readonly emit: Emit;
      readonly onPass?: ((pass: Pass) => void) | undefined;
    },
): Promise<{ seed?: number | undefined; audited?: StepAudit[] | undefined }> {
  const auditor = asksForAudit(options) ? new (await import("./auditor.js")).Auditor(onPass) : undefined;
  const ended = new AbortController();
  const run: Run = {
    options,
    secrets,
    given,
    auditor,
    keptOfAPass,
    overwrites,
    contract,
    client: new Client({ tls, proxy: options.proxy, environment: process.env }, options.maxBody ?? DEFAULT_MAX_BODY),
    connection: connectionOf(options, tls),
    tokens: new Map(),
    appends: new Appends(),
    processes: new Processes(),
    lastResort: interrupting(controls.lastResort, ended.signal),
    pause: controls.pause,
    pausesAtEveryRequest: controls.pausesAtEveryRequest ?? false,
    runSteps: new Interpreter().runSteps,
    skipSteps,
  };
  const seed = options.seed ?? Math.floor(Math.random() * 1e12);
  const scheduler = new Scheduler(run, seed);
  try {
    await scheduler.runJobs(jobs, {
      state: new State(store),
      emit,
      signal: interrupting(options.signal, ended.signal),
      progress: new Progress(),
      endings: new Endings(jobs),
    });
    const problem = contract?.idleWarning;
    if (problem) emit({ type: "warning", problem });
    return { seed: scheduler.drewRandom ? seed : undefined, audited: auditor?.finish() };
  } finally {
    ended.abort();
    await Promise.all([run.client.close(), run.processes.stopAll()]);
  }
}
