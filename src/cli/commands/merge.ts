import { checkOutputs, outputFiles } from "../../prepare/outputs.js";
import { wantedReports } from "../../report/files/reports.js";
import { VerdictFiles } from "../../report/files/write.js";
import { BODY_EXCERPT } from "../../report/live.js";
import { checkComplete } from "../../report/merge/complete.js";
import { joinReports } from "../../report/merge/join.js";
import type { Part } from "../../report/merge/part.js";
import { parseReport } from "../../report/merge/read.js";
import { redactProblem } from "../../report/redact.js";
import type { Report, StepReport } from "../../report/results.js";
import { ConsoleReporter } from "../../report/terminal/console.js";
import { cut } from "../../report/terminal/text.js";
import { exitCodeOf } from "../../report/verdict.js";
import { Mask } from "../../secrets/mask.js";
import { Secrets } from "../../secrets/secrets.js";
import { identityOf } from "../../source/output.js";
import { readSource } from "../../source/read.js";
import { type Call, printProblems } from "../command.js";

export async function mergeCommand(call: Call): Promise<number> {
  const { settings, problems, terminal } = call;
  const joined = joinReports(readParts(call), settings);
  // An output that cannot be written is a part of the verdict, as in a run.
  const report = (): Report => {
    const own = problems.errors.map((problem) => redactProblem(problem, new Mask([new Secrets()])));
    const whole = { ...joined, problems: [...joined.problems, ...own] };
    return { ...whole, exitCode: exitCodeOf(whole, joined.exitCode === 130) };
  };
  const files = await VerdictFiles.for(wantedReports(settings), problems);
  files.write(report);

  const reporter = new ConsoleReporter(terminal, { quiet: settings.quiet, isRecap: true });
  for (const problem of joined.warnings) reporter.hear({ type: "warning", problem });
  for (const step of joined.files.flatMap(({ steps }) => steps))
    reporter.hear({ type: "step", step: withExcerpt(step), isListed: false });
  reporter.finish(report());
  const failure = await terminal.drain();
  if (failure) {
    problems.errors.push(failure);
    files.write(report);
    printProblems([failure], terminal);
  }
  return report().exitCode;
}

/** Throws all faults of the reports and the outputs together. */
function readParts({ operands, settings, problems }: Call): Part[] {
  if (operands.length === 0) problems.add(undefined, "No report is given.", "Write restest merge REPORT.json...");
  const inputs = new Set<string>();
  const parts = operands.flatMap((path) => {
    const identity = identityOf(path);
    if (inputs.has(identity)) return problems.add(undefined, `${path} is repeated.`, "Give each report once.") ?? [];
    inputs.add(identity);
    return (
      problems.attempt(undefined, () => ({ path, report: parseReport(readSource(path, settings.encoding)) })) ?? []
    );
  });
  // A report that could not be read may be the shard that would seem to be missing.
  if (parts.length === inputs.size) checkComplete(parts, problems);
  checkOutputs(outputFiles(settings), inputs, settings, problems);
  problems.throwIfAny();
  return parts;
}

function withExcerpt(step: StepReport): StepReport {
  const { response } = step;
  return response?.body ? { ...step, response: { ...response, body: cut(response.body, BODY_EXCERPT) } } : step;
}
