import { didYouMean, listed } from "../lang/wording.js";
import type { RunOptions } from "../options/run-options.js";
import { Survey } from "../plan/survey.js";
import { everyJob, type Job } from "../run/job.js";
import { Problems } from "../source/problem.js";
import { arrange } from "./arrange.js";
import type { Loaded } from "./load.js";

export interface Selection {
  readonly jobs: readonly Job[];
  /** The jobs of all shards together. */
  readonly whole: readonly Job[];
  /** The paths of the files that are left out for being batches, although no step calls them. */
  readonly uncalled: readonly string[];
}

/** A file as the selection sees it: a suite's tags are its files' too. */
interface Choice {
  readonly loaded: Loaded;
  readonly tags: readonly string[];
  readonly members: readonly Choice[];
}

const leavesOf = (choice: Choice): Choice[] => (choice.members.length ? choice.members.flatMap(leavesOf) : [choice]);

/** Follows the files that can run, in their order. */
export function surveyOf(jobs: readonly Job[], problems = new Problems()): Survey {
  const survey = new Survey(problems);
  for (const { workflow, canRun } of everyJob(jobs)) if (canRun) survey.file(workflow);
  return survey;
}

/** The files that tags and the shard select, each after the files that it requires. `helpers` are among `roots`. */
export function select(
  roots: readonly Loaded[],
  helpers: ReadonlySet<Loaded>,
  options: RunOptions,
  problems: Problems,
): Selection {
  const choose = (loaded: Loaded, inherited: readonly string[]): Choice => {
    const tags = [...inherited, ...loaded.workflow.tags];
    return { loaded, tags, members: loaded.members.map((member) => choose(member, tags)) };
  };
  const choices = roots.map((root) => choose(root, []));
  const tagged = byTags(choices.flatMap(leavesOf), options, problems);
  const jobsOf = (leaves: readonly Choice[], faults = new Problems()): Job[] =>
    arrange(pruned(choices, withTwins(choices, leaves)), faults);

  // Helpers are settled before the files are dealt out, so that one does not run in its own shard and its includer's.
  const helping = choices.filter(({ loaded }) => helpers.has(loaded));
  const { own, uncalled } = withoutIncluded(tagged, helping, jobsOf, options);
  const jobs = jobsOf(shardOf(own, options), problems);
  return { jobs, whole: options.shard ? jobsOf(own) : jobs, uncalled };
}

/** Leaves a helper to the selected files that run it. If none does, it runs by itself. */
function withoutIncluded(
  tagged: readonly Choice[],
  helpers: readonly Choice[],
  jobsOf: (leaves: readonly Choice[]) => Job[],
  { tags = [] }: RunOptions,
): { own: readonly Choice[]; uncalled: string[] } {
  const leftOut = new Set(helpers.filter((helper) => leavesOf(helper).some((leaf) => tagged.includes(leaf))));
  // All run at first, so that a helper's own helpers are left to it. Later rounds make sure that their includers stay.
  let own = tagged;
  while (leftOut.size > 0) {
    const jobs = jobsOf(own);
    const { called, kept } = surveyOf(jobs);
    for (const { members, canRun } of everyJob(jobs))
      if (canRun) for (const { workflow } of members) called.add(workflow.identity);
    const uncalled: string[] = [];
    for (const helper of leftOut) {
      const { identity, path } = helper.loaded.workflow;
      if (called.has(identity)) continue;
      // A batch may need what only a call gives it, so it runs alone only if a tag asks for it.
      if (kept.has(identity) && tags.length === 0) uncalled.push(path);
      else leftOut.delete(helper);
    }
    const dropped = new Set([...leftOut].flatMap(leavesOf));
    const next = tagged.filter((leaf) => !dropped.has(leaf));
    if (next.length === own.length) return { own, uncalled };
    own = next;
  }
  return { own, uncalled: [] };
}

function pruned(choices: readonly Choice[], chosen: ReadonlySet<Choice>): Loaded[] {
  return choices
    .filter((choice) => leavesOf(choice).some((leaf) => chosen.has(leaf)))
    .map(({ loaded, members }) => ({ ...loaded, members: pruned(members, chosen) }));
}

/** A suite that is named twice may run only once, being `run-once` or required. That run has the files of both. */
function withTwins(choices: readonly Choice[], leaves: readonly Choice[]): Set<Choice> {
  const chosen = new Set(leaves);
  const suitesIn = (all: readonly Choice[]): Choice[] =>
    all.flatMap((choice) => (choice.members.length ? [choice, ...suitesIn(choice.members)] : []));
  const suites = suitesIn(choices).filter((suite) => leavesOf(suite).some((leaf) => chosen.has(leaf)));
  for (const suite of suites) {
    const { runOnce, id } = suite.loaded.workflow;
    if (!runOnce && id === undefined) continue;
    const twins = suites.filter(({ loaded }) => loaded === suite.loaded).flatMap(leavesOf);
    const wanted = new Set(twins.filter((leaf) => chosen.has(leaf)).map(({ loaded }) => loaded));
    for (const leaf of leavesOf(suite)) if (wanted.has(leaf.loaded)) chosen.add(leaf);
  }
  return chosen;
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
