import { rmSync } from "node:fs";
import type { RunOptions } from "../../options/run-options.js";
import { type Draft, draftOutput, identityOf, isStream, writeOutput, writing } from "../../source/output.js";
import type { Problems } from "../../source/problem.js";
import type { Report } from "../results.js";
import type { Traffic } from "../traffic.js";
import type { VerdictReporter, WantedReport } from "./reports.js";

/** The reports that list the requests. */
export async function writeRequests(
  reports: readonly WantedReport[],
  traffic: Traffic,
  options: RunOptions,
  problems: Problems,
): Promise<void> {
  for (const report of reports) {
    if (report.of !== "requests") continue;
    const reporter = await report.load();
    problems.attempt(undefined, () => writeOutput(report.path, reporter(traffic, options)));
  }
}

interface Wanted {
  readonly path: string;
  readonly reporter: VerdictReporter;
  isWritten?: boolean;
}

/** The reports that state the verdict. One that cannot be written changes it, and so all the others. */
export class VerdictFiles {
  private readonly files: Set<Wanted>;
  private readonly streams: Wanted[];

  private constructor(
    wanted: readonly Wanted[],
    private readonly problems: Problems,
  ) {
    this.files = new Set(wanted.filter(({ path }) => !isStream(path)));
    // A stream cannot be written again, so the one that is most likely to be read goes last.
    const rank = ({ path }: Wanted): number => Number(identityOf(path) === identityOf("/dev/stdout"));
    this.streams = wanted.filter(({ path }) => isStream(path)).sort((a, b) => rank(a) - rank(b));
  }

  static async for(reports: readonly WantedReport[], problems: Problems): Promise<VerdictFiles> {
    const wanted: Wanted[] = [];
    for (const report of reports)
      if (report.of === "verdict") wanted.push({ path: report.path, reporter: await report.load() });
    return new VerdictFiles(wanted, problems);
  }

  /** `report` gives the results with the problems so far. Call it again if there is a new one. */
  write(report: () => Report): void {
    this.writeFiles(report);
    for (const { path, reporter } of this.streams.splice(0))
      if (
        !this.succeeds(() =>
          writeOutput(
            path,
            writing(path, () => reporter(report())),
          ),
        )
      )
        this.writeFiles(report);
  }

  /** None takes an earlier file's place until all are whole, so that no verdict is seen that is then taken back. */
  private writeFiles(report: () => Report): void {
    for (let isSettled = false; !isSettled; ) {
      const drafts = new Map<Wanted, Draft>();
      const draft = (file: Wanted): void => {
        const text = writing(file.path, () => file.reporter(report()));
        drafts.set(file, draftOutput(file.path, text));
      };
      const commit = (file: Wanted): void => {
        drafts.get(file)?.commit();
        file.isWritten = true;
      };
      const firstToFail = (work: (file: Wanted) => void): Wanted | undefined =>
        [...this.files].find((file) => !this.succeeds(() => work(file)));
      const failed = firstToFail(draft) ?? firstToFail(commit);
      for (const one of drafts.values()) one.discard();
      if (failed) this.giveUp(failed);
      isSettled = !failed;
    }
  }

  private giveUp(file: Wanted): void {
    this.files.delete(file);
    // What this run wrote there before states a verdict that no longer holds.
    if (file.isWritten) this.succeeds(() => writing(file.path, () => rmSync(identityOf(file.path), { force: true })));
  }

  private succeeds(work: () => void): boolean {
    const before = this.problems.errors.length;
    this.problems.attempt(undefined, work);
    return this.problems.errors.length === before;
  }
}
