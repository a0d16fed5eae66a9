import { listed } from "../../lang/wording.js";
import type { RunOptions } from "../../options/run-options.js";
import { problem } from "../../source/problem.js";
import { GATES, judgeGates, percentOf } from "../gates.js";
import { doesWork, idleProblem, MOST_SKIP_REASONS } from "../idle.js";
import type { Measures, ProblemReport, Report, RunProblem, Summary } from "../results.js";
import { exitCodeOf } from "../verdict.js";
import { joinMeasures } from "./measures.js";
import type { Part, Warn } from "./part.js";

/** The report of one run of them all. What a part concluded from its own share, a gate or idleness, is judged anew. */
export function joinReports(given: readonly Part[], options: RunOptions): Report {
  const rank = ({ report }: Part): number => report.shard?.index ?? Number.MAX_SAFE_INTEGER;
  const parts = given.toSorted((a, b) => rank(a) - rank(b));
  const reports = parts.map(({ report }) => report);
  const warnings = distinct(reports.flatMap((report) => report.warnings));
  const warn: Warn = (message, hint) => void warnings.push({ message, hint });
  const unsharded = parts.filter(({ report }) => !report.shard).map(({ path }) => path);
  if (unsharded.length > 0 && unsharded.length < parts.length)
    warn(`Counted beside the shards, being of no shard: ${listed(unsharded)}.`);
  const measures = joinMeasures(parts, warn);
  checkGates(reports, measures, options, warn);

  const wasInterrupted = reports.some(({ exitCode }) => exitCode === 130);
  const total = (key: keyof Summary): number => reports.reduce((sum, { summary }) => sum + summary[key], 0);
  const summary = {
    passed: total("passed"),
    failed: total("failed"),
    errors: total("errors"),
    skipped: total("skipped"),
  };
  const problems = reports.flatMap((report) => report.problems).filter(({ idle }) => !idle);
  const idle = !wasInterrupted && problems.length === 0 && idleTogether(reports, summary);
  if (idle) problems.push(idle);
  const gates = wasInterrupted ? undefined : judgeGates(options, measures);
  const startedAt = Math.min(...reports.map((report) => report.startedAt));
  return {
    version: 1,
    exitCode: exitCodeOf({ summary, problems, gates }, wasInterrupted),
    summary,
    problems,
    warnings,
    seed: seedOf(reports),
    startedAt,
    ms: Math.max(...reports.map((report) => report.startedAt + report.ms)) - startedAt,
    ...measures,
    gates,
    files: reports.flatMap(({ files }) => files),
  };
}

/** Every shard reads all the files, and so warns of the same things. */
function distinct(warnings: readonly ProblemReport[]): ProblemReport[] {
  return [...new Map(warnings.map((warning) => [JSON.stringify(warning), warning])).values()];
}

function checkGates(reports: readonly Report[], measures: Measures, options: RunOptions, warn: Warn): void {
  for (const { option, flag, needs, share } of GATES) {
    const measured = share(measures);
    if (options[option] !== undefined) {
      if (measured) continue;
      throw problem(undefined, `${flag} has nothing to judge in these reports.`, `Give each run ${needs}.`);
    }
    const asked = reports.flatMap(({ gates = [] }) => gates.filter((gate) => gate.flag === flag));
    const highest = asked.reduce((most, { minimum }) => Math.max(most, minimum), 0);
    if (measured && percentOf(measured) < highest)
      warn(`A run had ${flag} ${highest}, which all together miss too.`, `Give ${flag} to merge to fail for that.`);
  }
}

function idleTogether(reports: readonly Report[], summary: Summary): RunProblem | undefined {
  const steps = reports.flatMap(({ files }) => files.flatMap((file) => file.steps));
  const metEmptyList = reports.some(({ problems }) => problems.some(({ idle }) => idle === "empty-list"));
  const skipReasons = [...new Set(steps.flatMap(({ reason }) => reason ?? []))].slice(0, MOST_SKIP_REASONS);
  return idleProblem({ summary, loopedOverNothing: metEmptyList && !steps.some(doesWork), skipReasons });
}

/** The seed that repeats what went wrong, if one does. */
function seedOf(reports: readonly Report[]): number | undefined {
  const wrong = reports.filter(({ summary }) => summary.failed + summary.errors > 0);
  const seeds = new Set((wrong.length > 0 ? wrong : reports).flatMap(({ seed }) => seed ?? []));
  return seeds.size === 1 ? [...seeds][0] : undefined;
}
