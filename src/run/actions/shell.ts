import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { holdsBytes } from "../../lang/bytes.js";
import { textOf } from "../../lang/json.js";
import { environmentName } from "../../plan/command.js";
import type { StepOf, Wait } from "../../plan/steps.js";
import { PENDING } from "../../variables/stored.js";
import type { Context } from "../context.js";
import { DRY_RUN, perform } from "../outcome.js";
import { type Child, describeStatus, type ExitStatus } from "../programs/processes.js";
import { DEFAULT_TIMEOUT_MS } from "../request/build.js";

/** Linux refuses to start a process that has a longer entry in its environment. */
const LONGEST_ENVIRONMENT_ENTRY = 128_000;
const PORT_POLL_MS = 50;

/** Runs a command, and waits for what `wait_until` names. What it leaves running is stopped when the run ends. */
export function runShell(step: StepOf<"shell">, context: Context): Promise<void> {
  const { variables, run } = context;
  return perform(step, context, async (outcome) => {
    const name = context.fill(step.save);
    let saved: string | undefined;
    try {
      if (run.options.dry) {
        outcome.skipped = DRY_RUN;
        return;
      }
      const wait = step.wait.fill(variables);
      const command = step.command.fill(variables);
      if (wait.until === "port" && (await isOpen(wait.port))) {
        outcome.skipped = { text: `port ${wait.port} is already open`, listed: true };
        return;
      }
      const child = run.processes.start({ command, environment: environmentOf(context) });
      context.announce(step);
      const status = await waitFor(wait, child, context.fill(step.timeout) ?? run.options.timeout, context);
      if (status && !context.fill(step.ignoreError))
        throw child.failure(`The command ended with ${describeStatus(status)}.`);
      saved = child.stdout.trim();
    } finally {
      if (name !== undefined) variables.set(name, run.options.dry ? PENDING : saved);
    }
  });
}

function environmentOf({ variables, state }: Context): Record<string, string> {
  const names = [...variables.names()].filter((name) => !state.store.isFromEnvironment(name));
  const entries = [...variables.snapshot(names)].map(
    ([name, value]) => [environmentName(name), textOf(value)] as const,
  );
  // Node can only put UTF-8 into an environment, and no value is better than a changed one.
  return Object.fromEntries(
    entries.filter(
      ([, text]) => !text.includes("\0") && !holdsBytes(text) && Buffer.byteLength(text) < LONGEST_ENVIRONMENT_ENTRY,
    ),
  );
}

/** Gives the command's status, if it has ended. */
async function waitFor(
  wait: Wait,
  child: Child,
  limit: number | undefined,
  context: Context,
): Promise<ExitStatus | undefined> {
  if (wait.until === "finished") return child.until(child.exited, limit, context.signal, "the command to end");
  if (wait.until === "time") {
    await Promise.all([child.started, context.wait(wait.ms)]);
    return child.status;
  }
  const what = wait.until === "port" ? `port ${wait.port} to open` : `the output "${wait.text}"`;
  let isOver = false;
  const poll = async (): Promise<undefined> => {
    for (await child.started; !isOver; await sleep(wait.until === "port" ? PORT_POLL_MS : 5)) {
      const { status, isClosed } = child;
      if (wait.until === "port" ? await isOpen(wait.port) : child.output.includes(wait.text)) return undefined;
      // A command that starts a daemon ends well before its port opens.
      if (status || (wait.until === "output" && isClosed)) {
        throw child.failure(`The command ended with ${describeStatus(status ?? 0)} while waiting for ${what}.`);
      }
    }
    return undefined;
  };
  return child.until(poll(), limit ?? DEFAULT_TIMEOUT_MS, context.signal, what).finally(() => {
    isOver = true;
  });
}

async function isOpen(port: number): Promise<boolean> {
  const tryHost = (host: string): Promise<boolean> =>
    new Promise((resolve) => {
      const socket = connect(port, host, () => resolve(socket.destroy() && true)).on("error", () => resolve(false));
    });
  return (await tryHost("127.0.0.1")) || tryHost("::1");
}
