import type { RunOptions } from "../run/options.js";
import { writeOutput } from "../source/output.js";
import type { Problems } from "../source/problem.js";
import type { Traffic } from "./record.js";
import type { Report } from "./results.js";

/** What a report is made from. Each part is masked when it is first asked for. */
export interface RunRecord {
  report(): Report;
  traffic(): readonly Traffic[];
}

type Reporter = (record: RunRecord, options: RunOptions) => Promise<string>;

const sentIn = (record: RunRecord): Extract<Traffic, { title: string }>[] =>
  record.traffic().filter((entry) => "exchange" in entry);

/** By the option that names its file. Each loads only when it is asked for. */
const REPORTERS: readonly (readonly [option: "json" | "junit" | "html" | "csv" | "postman", Reporter])[] = [
  ["json", async (record) => `${JSON.stringify(record.report(), null, 2)}\n`],
  ["junit", async (record) => (await import("./junit.js")).junitReport(record.report())],
  ["html", async (record) => (await import("./html.js")).htmlReport(record.report())],
  ["csv", async (record) => (await import("./csv.js")).csvReport(sentIn(record).map(({ exchange }) => exchange))],
  ["postman", async (record, options) => (await import("./postman.js")).postmanReport(sentIn(record), options)],
];

/** A report that cannot be written does not keep the others from it. */
export async function writeReports(record: RunRecord, options: RunOptions, problems: Problems): Promise<void> {
  for (const [option, reporter] of REPORTERS) {
    const path = options[option];
    if (path === undefined) continue;
    const text = await reporter(record, options);
    problems.attempt(undefined, () => writeOutput(path, text));
  }
  const logOf = ({ logFile }: Partial<Traffic>): string | undefined => options.log ?? logFile;
  for (const path of new Set([{}, ...record.traffic()].map(logOf))) {
    if (path === undefined) continue;
    const text = (await import("./log.js")).logReport(record.traffic().filter((entry) => logOf(entry) === path));
    problems.attempt(undefined, () => writeOutput(path, text, { append: !options.logClean }));
  }
}
