// The one table of reports. Each loads only when it is asked for.
import type { RunOptions } from "../../options/run-options.js";
import type { Report } from "../results.js";
import type { Traffic } from "../traffic.js";

export type VerdictReporter = (report: Report) => string;
export type RequestReporter = (traffic: Traffic, options: RunOptions) => Iterable<string>;

type TextOption = { [Name in keyof RunOptions]-?: string extends RunOptions[Name] ? Name : never }[keyof RunOptions];

/** A report states the verdict, or lists the requests. */
type Source =
  | { readonly of: "verdict"; load(): Promise<VerdictReporter> }
  | { readonly of: "requests"; load(): Promise<RequestReporter> };

/** `option` names the file. */
const REPORTS: readonly (Source & { readonly option: TextOption })[] = [
  { option: "json", of: "verdict", load: async () => (report) => `${JSON.stringify(report, null, 2)}\n` },
  { option: "junit", of: "verdict", load: async () => (await import("./junit.js")).junitReport },
  { option: "html", of: "verdict", load: async () => (await import("./html.js")).htmlReport },
  { option: "csv", of: "requests", load: async () => (await import("./csv.js")).csvReport },
  { option: "postman", of: "requests", load: async () => (await import("./postman/collection.js")).postmanReport },
];

export type WantedReport = Source & { readonly path: string };

export function wantedReports(options: RunOptions): WantedReport[] {
  const wanted: WantedReport[] = [];
  for (const report of REPORTS) {
    const path = options[report.option];
    if (path !== undefined) wanted.push({ ...report, path });
  }
  return wanted;
}
