import { didYouMean, listed } from "../lang/wording.js";
import type { Workflow } from "../plan/steps.js";
import type { Problems } from "../source/problem.js";
import type { FileRun } from "./events.js";
import type { Loaded } from "./load.js";
import type { RunOptions } from "./options.js";

/** One run of a file, with the runs that it waits for and those that it holds. */
export interface Job {
  readonly workflow: Workflow;
  readonly file: FileRun;
  readonly requires: readonly Job[];
  readonly members: readonly Job[];
}

/** A file as the selection sees it: a suite's tags are its files' too. */
interface Choice {
  readonly loaded: Loaded;
  readonly tags: readonly string[];
  readonly members: readonly Choice[];
}

const leavesOf = (choice: Choice): Choice[] => (choice.members.length ? choice.members.flatMap(leavesOf) : [choice]);

export function everyJob(jobs: readonly Job[]): Job[] {
  return jobs.flatMap((job) => [job, ...everyJob(job.members)]);
}

/** The files that tags and the shard select, each after the files that it requires. */
export function select(roots: readonly Loaded[], options: RunOptions, problems: Problems): Job[] {
  const choose = (loaded: Loaded, inherited: readonly string[]): Choice => {
    const tags = [...inherited, ...loaded.workflow.tags];
    return { loaded, tags, members: loaded.members.map((member) => choose(member, tags)) };
  };
  const choices = roots.map((root) => choose(root, []));
  const leaves = choices.flatMap(leavesOf);
  const chosen = new Set(shardOf(byTags(leaves, options, problems), options));
  const pruned = (all: readonly Choice[]): Loaded[] =>
    all
      .filter((choice) => leavesOf(choice).some((leaf) => chosen.has(leaf)))
      .map(({ loaded, members }) => ({ ...loaded, members: pruned(members) }));
  return new Arranger(problems).arrange(pruned(choices));
}

function byTags(leaves: readonly Choice[], options: RunOptions, problems: Problems): Choice[] {
  const [wanted = [], unwanted = []] = [options.tags, options.excludeTags].map((tags) =>
    tags?.map((tag) => tag.toLowerCase()),
  );
  const chosen = leaves.filter(({ tags }) => {
    const has = (tag: string): boolean => tags.includes(tag);
    return !unwanted.some(has) && (options.tagsOr && wanted.length ? wanted.some(has) : wanted.every(has));
  });
  const known = [...new Set(leaves.flatMap(({ tags }) => tags))];
  const inUse = known.length ? `The tags in use: ${listed(known, 30)}.` : "No file has tags.";
  const unknown = wanted.filter((tag) => !known.includes(tag));
  for (const tag of [...unknown, ...unwanted.filter((other) => !known.includes(other))]) {
    const report = chosen.length === 0 && unknown.includes(tag) ? problems.add : problems.warn;
    report.call(problems, undefined, `No file has the tag "${tag}".`, didYouMean(tag, known) ?? inUse);
  }
  if (chosen.length === 0 && leaves.length > 0 && unknown.length === 0) {
    const asked = [...wanted.map((tag) => `--tag ${tag}`), ...unwanted.map((tag) => `--exclude-tag ${tag}`)].join(" ");
    problems.add(
      undefined,
      `No file is selected by ${asked}.`,
      wanted.length > 1 ? "A file must have every tag, unless you add --tags-or." : inUse,
    );
  }
  return chosen;
}

/** Deals the files out by path, so that every machine makes the same split. */
function shardOf(leaves: readonly Choice[], { shard }: RunOptions): readonly Choice[] {
  if (!shard) return leaves;
  const pathOf = ({ loaded }: Choice): string => loaded.workflow.identity;
  const sorted = leaves.toSorted((a, b) => (pathOf(a) < pathOf(b) ? -1 : pathOf(a) > pathOf(b) ? 1 : 0));
  return sorted.filter((_, index) => index % shard.of === shard.index - 1);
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
    const file = { path: workflow.path, name: workflow.name?.known?.value, order: this.count++ };
    const job = { workflow, file, requires: needed, members: this.arrange(members) };
    this.open.pop();
    this.placed.set(workflow, job);
    jobs.push(job);
    return job;
  }
}
