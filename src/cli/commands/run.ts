import { Execution } from "../../execute.js";
import { ConsoleReporter } from "../../report/terminal/console.js";
import type { Pause } from "../../run/context.js";
import { statOf } from "../../source/read.js";
import { type Call, printProblems, refuse } from "../command.js";
import { listenForInterrupts } from "../interrupts.js";
import type { Prompt } from "../prompt.js";

export async function runCommand({ operands, settings, problems, terminal }: Call): Promise<number> {
  const hasBadFlags = problems.errors.length > 0;
  // After a bad flag, a word that is no path may be that flag's value, which may be a secret.
  const files = hasBadFlags ? operands.filter((path) => statOf(path)) : operands;
  if (hasBadFlags && files.length === 0) return refuse(problems.errors, terminal);

  const { signal, lastResort, release } = listenForInterrupts();
  const reporter = new ConsoleReporter(terminal, settings);
  const canPause = terminal.columns !== undefined && process.stdin.isTTY && (settings.step || !settings.noBreak);
  let prompt: Promise<Prompt> | undefined;
  const pause = async (paused: Pause): Promise<void> => {
    prompt ??= import("../prompt.js").then(({ Prompt }) => new Prompt(terminal, execution.mask, signal));
    await (await prompt).pause(paused);
  };
  const execution: Execution = new Execution(
    { ...settings, files, signal },
    {
      reporter,
      lastResort,
      drain: () => terminal.drain(),
      namesFiles: settings.debugFileName,
      pause: canPause ? pause : undefined,
      pausesAtEveryRequest: settings.step,
    },
  );
  execution.problems.errors.push(...problems.errors);
  await (hasBadFlags ? execution.check() : execution.run()).finally(release);
  reporter.finish(execution.verdict());
  const failure = await execution.confirmPrinted();
  if (failure) printProblems([failure], terminal);
  return execution.verdict().exitCode;
}
