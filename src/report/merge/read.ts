import { parseJsonFile } from "../../source/json.js";
import type { SourceFile } from "../../source/place.js";
import { problem } from "../../source/problem.js";
import { faultless } from "../../source/read.js";
import { child, spellingOf } from "../../source/tree.js";
import type { FileReport, GateReport, Report, RunProblem, Summary } from "../results.js";
import { exitCodeOf } from "../verdict.js";
import { measureFields } from "./measures.js";
import { amount, count, flag, integer, listOf, object, oneOf, REPORT_HINT, text } from "./shape.js";
import { problemFields, STEP, type Whole } from "./step-shape.js";

const summary = object(
  ({ need }): Whole<Summary> => ({
    passed: need("passed", count),
    failed: need("failed", count),
    errors: need("errors", count),
    skipped: need("skipped", count),
  }),
);

const runProblem = object(
  (fields): Whole<RunProblem> => ({
    ...problemFields(fields),
    idle: fields.may("idle", oneOf("no-step", "empty-list")),
  }),
);

const gate = object(
  ({ need, may }): Whole<GateReport> => ({
    flag: need("flag", text),
    subject: need("subject", text),
    minimum: need("minimum", amount),
    passed: need("passed", flag),
    message: need("message", text),
    hint: may("hint", text),
  }),
);

const file = object(
  ({ need, may }): Whole<FileReport> => ({
    path: need("path", text),
    name: may("name", text),
    steps: need("steps", listOf(STEP)),
  }),
);

const shard = object(({ need }) => ({ index: need("index", count), of: need("of", count) }));

const REPORT = object(
  // What one run did to its files is no part of a merged report.
  ({ need, may }): Whole<Omit<Report, "mending">> => ({
    version: need("version", oneOf(1)),
    exitCode: need("exitCode", oneOf(0, 1, 2, 3, 130)),
    summary: need("summary", summary),
    problems: need("problems", listOf(runProblem)),
    warnings: need("warnings", listOf(object(problemFields))),
    seed: may("seed", integer),
    startedAt: need("startedAt", amount),
    ms: need("ms", amount),
    shard: may("shard", shard),
    ...measureFields({ need, may }),
    gates: may("gates", listOf(gate)),
    files: need("files", listOf(file)),
  }),
);

/** The JSON report that a file holds, validated. */
export function parseReport(source: SourceFile): Report {
  const refusal = (why: string, hint = REPORT_HINT): Error => problem(undefined, `${source.path} ${why}.`, hint);
  if (source.text.trim() === "") throw refusal("is empty");
  const tree = /^\s*\{/.test(source.text) ? faultless(parseJsonFile(source)) : undefined;
  if (!tree || !child(tree, "exitCode")) throw refusal("is not a JSON report of restest");
  if (Number(spellingOf(child(tree, "version"))) > 1)
    throw refusal("is a report of a later restest", "Merge with the restest that wrote it.");
  const report = REPORT(tree, "");
  if (report.exitCode === 2) throw refusal("is of a run that was refused", "Mend that run, and merge its new report.");
  const contradiction = contradictionIn(report);
  if (contradiction) throw refusal(`contradicts itself: ${contradiction}`);
  return report;
}

/** A merge works its verdict out anew, which must not lose a failure that only one part of a report tells of. */
function contradictionIn(report: Report): string | undefined {
  const { summary, exitCode, shard } = report;
  const steps = report.files.flatMap((file) => file.steps);
  const counted = (wanted: string): number => steps.filter(({ status }) => status === wanted).length;
  if (counted("failed") > summary.failed || counted("error") > summary.errors)
    return "more steps failed than its summary counts";
  if (steps.some(({ status, failures }) => status === "passed" && failures.length > 0))
    return "a step that passed has failures";
  if (exitCodeOf(report, exitCode === 130) !== exitCode) return `its results do not give exit code ${exitCode}`;
  if (shard && (shard.index < 1 || shard.index > shard.of)) return `there is no shard ${shard.index}/${shard.of}`;
  return undefined;
}
