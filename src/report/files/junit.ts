import type { FileReport, GateReport, ProblemReport, Report, StepReport } from "../results.js";
import { drawFailures, locationOf } from "../terminal/problem.js";
import { colorsFor, printable } from "../terminal/text.js";
import { missedGates } from "../verdict.js";

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\n": "&#10;",
  "\t": "&#9;",
};

/** XML 1.0 cannot hold control characters even escaped, so they are spelt out. */
function escaped(text: string, signs: RegExp): string {
  return printable(text.toWellFormed().replace(/[\ufffe\uffff]/g, "\ufffd")).replace(
    signs,
    (sign) => ENTITIES[sign] ?? sign,
  );
}

function element(
  name: string,
  attributes: Readonly<Record<string, string | number | undefined>>,
  content = "",
): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${escaped(String(value), /[&<>"\n\t]/g)}"`,
  );
  return `<${name}${written.join("")}${content ? `>${content}</${name}>` : "/>"}`;
}

const text = (content: string): string => escaped(content, /[&<>]/g);
const seconds = (ms: number): string => (ms / 1000).toFixed(3);
const block = (lines: readonly string[], indent: string): string =>
  lines.length ? `${lines.map((line) => `\n${indent}  ${line}`).join("")}\n${indent}` : "";

function isTestCase({ action, failures }: StepReport): boolean {
  return action === "request" || action === "checks" || failures.length > 0;
}

function countsOf(steps: readonly StepReport[]): Record<"tests" | "failures" | "errors" | "skipped", number> {
  const count = (status: StepReport["status"]): number => steps.filter((step) => step.status === status).length;
  return { tests: steps.length, failures: count("failed"), errors: count("error"), skipped: count("skipped") };
}

/** What is wrong with the run and with none of its steps. A CI server reads no exit code, so each is a test case. */
function runSuite(faults: readonly ProblemReport[], gates: readonly GateReport[]): string {
  const cases = faults.map(({ message, hint }, index) => {
    const error = element("error", { message, type: "run" }, text([message, hint].filter(Boolean).join("\n")));
    const name = index > 0 ? `The run (${index + 1})` : "The run";
    return element("testcase", { name, classname: "restest", time: seconds(0) }, block([error], "    "));
  });
  for (const { flag, message, hint } of gates) {
    const failure = element("failure", { message, type: "gate" }, text([message, hint].filter(Boolean).join("\n")));
    const attributes = { name: flag, classname: "restest", time: seconds(0) };
    cases.push(element("testcase", attributes, block([failure], "    ")));
  }
  const counts = { tests: cases.length, failures: gates.length, errors: faults.length, skipped: 0 };
  return element("testsuite", { name: "restest", ...counts, time: seconds(0) }, block(cases, "  "));
}

/** Jenkins takes what follows the last dot as the class, and what precedes it as the package. */
function classOf({ path }: FileReport): string {
  const parts = path.split(/[/\\]/).filter((part) => part !== "" && part !== ".");
  return parts.map((part) => part.replaceAll(".", "_")).join(".");
}

export function junitReport({ files, ms, problems, exitCode, gates }: Report): string {
  // GitLab and Jenkins keep only one of the cases that share a class and a name.
  const seen = new Map<string, number>();
  const testCase = (step: StepReport, file: FileReport): string => {
    const title = [...step.within, step.title].join(" › ");
    const classname = classOf(file);
    const count = (seen.get(`${classname}\n${title}`) ?? 0) + 1;
    seen.set(`${classname}\n${title}`, count);
    const attributes = {
      name: count > 1 ? `${title} (${count})` : title,
      classname,
      file: step.path,
      line: step.line,
      time: seconds(step.ms),
    };
    return element("testcase", attributes, block(contentOf(step), "    "));
  };
  const suites = files.map((file) => {
    const steps = file.steps.filter(isTestCase);
    const time = seconds(file.steps.reduce((sum, step) => sum + step.ms, 0));
    const timestamp = file.steps[0] && new Date(file.steps[0].startedAt).toISOString().slice(0, 19);
    const attributes = { name: file.name ?? file.path, file: file.path, ...countsOf(steps), time, timestamp };
    return element(
      "testsuite",
      attributes,
      block(
        steps.map((step) => testCase(step, file)),
        "  ",
      ),
    );
  });
  const faults = [...(exitCode === 130 ? [{ message: "The run was interrupted." }] : []), ...problems];
  const missed = missedGates({ gates });
  if (faults.length + missed.length > 0) suites.push(runSuite(faults, missed));
  const ofSteps = countsOf(files.flatMap(({ steps }) => steps.filter(isTestCase)));
  const totals = {
    ...ofSteps,
    tests: ofSteps.tests + faults.length + missed.length,
    failures: ofSteps.failures + missed.length,
    errors: ofSteps.errors + faults.length,
  };
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element("testsuites", { name: "restest", ...totals, time: seconds(ms) }, block(suites, ""))}\n`;
}

function contentOf(step: StepReport): string[] {
  const [first] = step.failures;
  const output = step.output.length ? [element("system-out", {}, text(step.output.join("\n")))] : [];
  if (!first) return step.status === "skipped" ? [element("skipped", { message: step.reason })] : output;
  const details = [
    locationOf(first),
    drawFailures(step, colorsFor(false), { bodyLines: 40 }),
    step.request?.curl && `\n${step.request.curl}`,
  ];
  const kind = step.status === "failed" ? "failure" : "error";
  return [
    element(kind, { message: first.message, type: first.kind }, text(details.filter(Boolean).join("\n"))),
    ...output,
  ];
}
