import { Execution } from "../../execute.js";
import { plural } from "../../lang/wording.js";
import { ConsoleReporter } from "../../report/terminal/console.js";
import { oneLine } from "../../report/terminal/text.js";
import { everyJob, type Job } from "../../run/job.js";
import type { Call } from "../command.js";

/** Checks the files, and lets `show` speak of them if they are sound. */
async function inspect(
  { operands, settings, problems, terminal }: Call,
  show: (jobs: readonly Job[]) => void,
): Promise<number> {
  const reporter = new ConsoleReporter(terminal, settings);
  const execution = new Execution({ ...settings, files: operands }, { reporter, namesFiles: settings.debugFileName });
  execution.problems.errors.push(...problems.errors);
  const prepared = await execution.check();
  if (prepared) show(prepared.jobs);
  else reporter.finish(execution.verdict());
  return prepared ? 0 : 2;
}

export function checkCommand(call: Call): Promise<number> {
  const { terminal, settings } = call;
  return inspect(call, (jobs) => {
    if (!settings.quiet)
      terminal.print(`${terminal.paint.green("✓")} No problems in ${plural(everyJob(jobs).length, "file")}.`);
  });
}

export function listCommand(call: Call): Promise<number> {
  const { terminal } = call;
  const { paint } = terminal;
  const rowsOf = (jobs: readonly Job[], indent: string): [path: string, about: string][] =>
    jobs.flatMap(({ workflow, file, members }) => {
      const facts = [
        workflow.id && `id: ${workflow.id}`,
        workflow.tags.length > 0 && `tags: ${workflow.tags.join(" ")}`,
        workflow.requires.length > 0 && `requires: ${workflow.requires.map(({ id }) => id).join(" ")}`,
        workflow.disabled && "disabled",
      ];
      const about = [
        file.name && oneLine(file.name),
        facts.some(Boolean) && paint.dim(oneLine(facts.filter(Boolean).join(" · "))),
      ];
      return [[indent + oneLine(file.path), about.filter(Boolean).join("  ")], ...rowsOf(members, `${indent}  `)];
    });
  return inspect(call, (jobs) => {
    const rows = rowsOf(jobs, "");
    const width = rows.reduce((widest, [path]) => Math.max(widest, path.length), 0);
    for (const [path, about] of rows) terminal.print(`${path.padEnd(width)}  ${about}`.trimEnd());
  });
}
