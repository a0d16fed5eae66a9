import type { Workflow } from "../plan/steps.js";
import type { FileRun } from "../run/events.js";
import type { Job } from "../run/job.js";
import type { Problems } from "../source/problem.js";
import type { Loaded } from "./load.js";

/** Puts each file after those that it requires. */
export function arrange(files: readonly Loaded[], problems: Problems): Job[] {
  return new Arranger(problems).arrange(files);
}

class Arranger {
  private readonly placed = new Map<Workflow, Job>();
  private readonly required = new Set<Workflow>();
  private readonly open: Workflow[] = [];
  private count = 0;

  constructor(private readonly problems: Problems) {}

  arrange(files: readonly Loaded[]): Job[] {
    const jobs: Job[] = [];
    // A file that was pulled forward because another requires it does not run again at its own turn.
    for (const file of files) if (!this.required.has(file.workflow)) this.place(file, jobs);
    return jobs;
  }

  private place({ workflow, members, requires }: Loaded, jobs: Job[]): Job {
    this.open.push(workflow);
    const needed = (workflow.disabled ? [] : requires).flatMap(({ file, place }) => {
      if (this.open.includes(file.workflow)) {
        const circle = [...this.open.slice(this.open.indexOf(file.workflow)), file.workflow].map(({ path }) => path);
        return this.problems.add(place, `These files require each other in a circle: ${circle.join(" → ")}.`) ?? [];
      }
      this.required.add(file.workflow);
      return this.placed.get(file.workflow) ?? this.place(file, jobs);
    });
    const file = this.runOf(workflow);
    const canRun = !workflow.disabled && needed.every((other) => other.canRun);
    const held = canRun ? this.arrange(members) : members.map((member) => this.listOnly(member));
    const job = { workflow, file, requires: needed, members: held, canRun };
    this.open.pop();
    this.placed.set(workflow, job);
    jobs.push(job);
    return job;
  }

  /** A suite that cannot run must not pull in a required file, which would then lose its own turn. */
  private listOnly({ workflow, members }: Loaded): Job {
    const file = this.runOf(workflow);
    return { workflow, file, requires: [], members: members.map((member) => this.listOnly(member)), canRun: false };
  }

  private runOf({ path, name }: Workflow): FileRun {
    return { path, name: name?.known?.value, order: this.count++ };
  }
}
