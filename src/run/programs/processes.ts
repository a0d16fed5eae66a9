import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { LangError } from "../../lang/error.js";
import { loadPackage } from "../../lang/packages.js";
import { reasonFor } from "../../source/read.js";

export type ExitStatus = number | NodeJS.Signals;

export interface Launch {
  /** A program if `arguments` are given, else a line for the shell. */
  readonly command: string;
  readonly arguments?: readonly string[];
  readonly environment?: Readonly<Record<string, string>>;
  readonly input?: string;
}

const KEPT_OUTPUT = 16 * 1024 * 1024;
/** How long output may trail an exit. Background children can hold the pipes open for ever. */
const DRAIN_MS = 100;
const GRACE_MS = 3000;

export function describeStatus(status: ExitStatus): string {
  return typeof status === "number" ? `exit code ${status}` : `the signal ${status}`;
}

/** A process in a group of its own, so that its children can be stopped with it. */
export class Child {
  stdout = "";
  /** Standard output and standard error, as they came. */
  output = "";
  /** What it wrote to file descriptor 3. */
  answer = "";
  status: ExitStatus | undefined;
  isClosed = false;
  readonly started: Promise<unknown>;
  readonly exited: Promise<ExitStatus>;
  private readonly closed: Promise<unknown>;
  private readonly process: ChildProcess;

  constructor({ command, arguments: given, environment, input }: Launch) {
    this.process = loadPackage("node:child_process").spawn(command, given ?? [], {
      shell: !given,
      detached: process.platform !== "win32",
      env: { ...process.env, ...environment },
      stdio: input === undefined ? ["ignore", "pipe", "pipe"] : ["pipe", "pipe", "pipe", "pipe"],
    });
    const { stdin, stdout, stderr, stdio } = this.process;
    const append = (kept: string, text: string): string =>
      (kept.length > KEPT_OUTPUT ? kept.slice(-KEPT_OUTPUT / 2) : kept) + text;
    stdin?.on("error", () => {}).end(input);
    stdout?.setEncoding("utf8").on("data", (text: string) => {
      this.stdout = append(this.stdout, text);
      this.output = append(this.output, text);
    });
    stderr?.setEncoding("utf8").on("data", (text: string) => {
      this.output = append(this.output, text);
    });
    const answer: Buffer[] = [];
    stdio[3]?.on("data", (bytes: Buffer) => answer.push(bytes));

    this.started = once(this.process, "spawn").catch((error: unknown) => {
      throw new LangError(`Cannot start ${given ? command : "the shell"}: ${reasonFor(error)}.`);
    });
    this.closed = new Promise((resolve) => this.process.on("close", resolve)).then(() => {
      this.isClosed = true;
    });
    const exit = new Promise<ExitStatus>((resolve) =>
      this.process.on("exit", (code, signal) => resolve(code ?? signal ?? 1)),
    );
    this.exited = this.started.then(async () => {
      const status = await exit;
      await Promise.race([this.closed, sleep(DRAIN_MS)]);
      this.answer = Buffer.concat(answer).toString();
      this.status = status;
      return status;
    });
    // Nobody waits for a command in the background.
    this.exited.catch(() => {});
  }

  /** Waits for `event`, but no longer than the limit or an interrupt. */
  until<T>(event: Promise<T>, limit: number | undefined, signal: AbortSignal, what: string): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      const giveUp = (reason: unknown): void => {
        this.signal("SIGTERM");
        reject(reason);
      };
      const interrupt = (): void => giveUp(signal.reason);
      const timeUp = (): void =>
        giveUp(
          this.failure(`Timed out after ${limit} ms, waiting for ${what}.`, 'If it needs longer, raise "timeout".'),
        );
      const timer = limit === undefined ? undefined : setTimeout(timeUp, limit).unref();
      signal.addEventListener("abort", interrupt);
      event.then(resolve, reject).finally(() => {
        clearTimeout(timer);
        signal.removeEventListener("abort", interrupt);
      });
    });
  }

  /** An error that shows the last lines of the output. */
  failure(message: string, hint?: string): LangError {
    return new LangError([message, ...this.output.trimEnd().split("\n").slice(-20)].join("\n").trim(), hint);
  }

  /** False if nothing of its group is left. */
  signal(name: NodeJS.Signals | 0): boolean {
    const { pid } = this.process;
    try {
      return pid !== undefined && process.kill(process.platform === "win32" ? pid : -pid, name);
    } catch {
      return false;
    }
  }

  async stop(): Promise<void> {
    if (this.signal("SIGTERM")) await Promise.race([this.closed, sleep(GRACE_MS, undefined, { ref: false })]);
    this.signal("SIGKILL");
    for (const stream of this.process.stdio) stream?.destroy();
  }
}

/** The processes that a run has started. None outlives it. */
export class Processes {
  private readonly children = new Set<Child>();
  private readonly killAll = (): void => {
    for (const child of this.children) child.signal("SIGKILL");
    this.signalStrays("SIGKILL");
  };
  /** In the environment of every descendant, so that one that has left its group is still known as this run's. */
  private readonly mark = `RESTEST__RUN_${process.pid}_${Math.random().toString(36).slice(2)}`;
  private hasStarted = false;

  /** Only Linux shows the environment of other processes. */
  private signalStrays(name: NodeJS.Signals): void {
    if (!this.hasStarted || process.platform !== "linux") return;
    for (const id of readdirSync("/proc").filter((entry) => /^\d+$/.test(entry))) {
      try {
        if (readFileSync(`/proc/${id}/environ`).includes(`${this.mark}=`)) process.kill(Number(id), name);
      } catch {
        // It has ended, or it is another user's.
      }
    }
  }

  start(launch: Launch): Child {
    const child = new Child({ ...launch, environment: { ...launch.environment, [this.mark]: "1" } });
    this.hasStarted = true;
    process.off("exit", this.killAll).on("exit", this.killAll);
    this.children.add(child);
    // The id of a group that has ended may be given to another.
    child.exited.then(
      () => child.isClosed && !child.signal(0) && this.children.delete(child),
      () => {},
    );
    return child;
  }

  async stopAll(): Promise<void> {
    this.signalStrays("SIGTERM");
    await Promise.all([...this.children].map((child) => child.stop()));
    this.signalStrays("SIGKILL");
    process.off("exit", this.killAll);
  }
}
