import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { formatOf, formatsThatIgnore } from "../formats/formats.js";
import type { Translators } from "../formats/translators.js";
import { didYouMean } from "../lang/wording.js";
import type { Planner } from "../plan/planner.js";
import type { Workflow } from "../plan/steps.js";
import { looksLikeWorkflow } from "../plan/workflow.js";
import { announceAccess } from "../source/access.js";
import { type Candidate, couldBeWorkflow, listFolder } from "../source/folder.js";
import { identityOf } from "../source/output.js";
import type { Place, SourceFile } from "../source/place.js";
import { at, ProblemError, type Problems } from "../source/problem.js";
import { parseSource, readSource, statOf } from "../source/read.js";
import { child, type Parsed, spellingOf } from "../source/tree.js";

/** A compiled file, with the files of its `workflows` and those that it requires. */
export interface Loaded {
  readonly workflow: Workflow;
  readonly members: Loaded[];
  readonly requires: { readonly file: Loaded; readonly place: Place }[];
}

/** Finds, reads and compiles the files of a run. */
export class Loader {
  /** Well-formed files in the folders that are no workflows. */
  readonly dataFiles: string[] = [];
  /** Workflows in the folders that another file names. The selection decides whether they run by themselves. */
  readonly helpers = new Set<Loaded>();
  /** The texts of pipes that the caller has read, since a pipe can be read only once. */
  readonly drained = new Map<string, SourceFile>();
  private readonly loaded = new Map<string, Loaded>();
  private readonly problems: Problems;
  private translators: Translators | undefined;

  /** What each file was before it was translated. */
  readonly sources = new Map<Loaded, Parsed>();

  constructor(
    private readonly planner: Planner,
    private readonly onLoad: (path: string) => void = () => {},
    /** The identities of files that a folder's workflows need not be sought among. */
    private readonly knownData?: ReadonlySet<string>,
  ) {
    this.problems = planner.problems;
  }

  /** The files at these paths that no other names. */
  async load(paths: readonly string[]): Promise<Loaded[]> {
    return (await this.loadWithHelpers(paths)).filter((file) => !this.helpers.has(file));
  }

  async loadWithHelpers(paths: readonly string[]): Promise<Loaded[]> {
    let candidates: Candidate[] = [];
    for (const path of paths) candidates.push(...(await this.candidatesAt(path)));
    if (candidates.some(({ parsed }) => "tree" in parsed && formatOf(parsed.tree)))
      candidates = await (await this.foreign()).group(candidates);

    const files = new Map<Candidate, Loaded>();
    for (const candidate of candidates) {
      const { parsed, isGiven } = candidate;
      if ("tree" in parsed && (isGiven || isWorkflow(parsed))) files.set(candidate, await this.compile(parsed, []));
    }
    // The list grows as required files are found.
    for (const file of this.loaded.values()) await this.findRequired(file);

    const given = [...files].flatMap(([{ isGiven }, file]) => (isGiven ? file : []));
    const haveTurn = new Set([...given, ...membersOf([...files.values()])]);
    const members = membersOf([...this.loaded.values()]);
    return candidates.flatMap((candidate) => {
      const { path, parsed, isGiven } = candidate;
      const identity = identityOf(path);
      if (!isGiven && this.planner.named.has(identity)) {
        const file = files.get(candidate);
        // A file that is only named as a body, a schema or a table is data, whatever it looks like.
        if (!file || haveTurn.has(file) || !(this.planner.includes.has(identity) || members.has(file))) return [];
        this.helpers.add(file);
      }
      if (!isGiven && !files.has(candidate) && this.planner.written.has(identity)) return [];
      if (parsed instanceof ProblemError) return this.problems.note(parsed) ?? [];
      if (!files.has(candidate) && !path.endsWith("restest.config.json")) this.dataFiles.push(path);
      return files.get(candidate) ?? [];
    });
  }

  async foreign(): Promise<Translators> {
    this.translators ??= new (await import("../formats/translators.js")).Translators(
      this.problems,
      this.planner.encoding,
    );
    return this.translators;
  }

  private async candidatesAt(path: string): Promise<Candidate[]> {
    if (!statOf(path)?.isDirectory()) return [{ path, isGiven: true, parsed: this.read(path) }];
    announceAccess("list", path);
    let found = this.problems.attempt(undefined, () => listFolder(path)) ?? [];
    for (const format of formatsThatIgnore(found))
      found = await (await this.foreign()).withoutIgnored(format, path, found);
    const { knownData } = this;
    if (knownData) found = found.filter((file) => !knownData.has(identityOf(file)));
    return found.map((file) => ({ path: file, isGiven: false, parsed: this.read(file) }));
  }

  private read(path: string, place?: Place): Parsed | ProblemError {
    this.onLoad(path);
    try {
      return at(place, () => parseSource(this.drained.get(path) ?? readSource(path, this.planner.encoding)));
    } catch (error) {
      if (error instanceof ProblemError) return error;
      throw error;
    }
  }

  /** `suites` are the files whose `workflows` led here. */
  private async compile(parsed: Parsed, suites: readonly Workflow[]): Promise<Loaded> {
    const known = this.loaded.get(identityOf(parsed.tree.file.path));
    if (known) return known;
    const format = formatOf(parsed.tree);
    const document = format ? { ...parsed, tree: await (await this.foreign()).translate(format, parsed.tree) } : parsed;
    const workflow = this.planner.workflow(document);
    const file: Loaded = { workflow, members: [], requires: [] };
    this.loaded.set(workflow.identity, file);
    this.sources.set(file, parsed);
    const trail = [...suites, workflow];
    for (const { known: path, place } of workflow.members) {
      if (!path) continue;
      const identity = identityOf(path.value);
      if (trail.some((suite) => suite.identity === identity)) {
        this.problems.add(
          place,
          `These suites name each other in a circle: ${[...trail.map((suite) => suite.path), path.value].join(" → ")}.`,
        );
        continue;
      }
      const member = this.read(path.value, place);
      if (member instanceof ProblemError) this.problems.note(member);
      else file.members.push(await this.compile(member, trail));
    }
    return file;
  }

  private async findRequired({ workflow, requires }: Loaded): Promise<void> {
    const folder = dirname(workflow.path);
    for (const { id, place } of workflow.requires) {
      const hasId = (other: string | undefined): boolean => other?.toLowerCase() === id.toLowerCase();
      let found = [...this.loaded.values()].filter((other) => hasId(other.workflow.id));
      if (found.length > 1) {
        const near = found.filter((other) => dirname(other.workflow.identity) === dirname(workflow.identity));
        if (near.length === 1) found = near;
      }
      const neighbours = found.length ? [] : this.neighbours(folder);
      for (const parsed of neighbours)
        if (hasId(spellingOf(child(parsed.tree, "id")))) found.push(await this.compile(parsed, []));
      const [file, second] = found;
      if (file && second)
        this.problems.add(place, `Both ${file.workflow.path} and ${second.workflow.path} have the id "${id}".`);
      else if (file) requires.push({ file, place });
      else {
        const ids = [
          ...[...this.loaded.values()].map((other) => other.workflow.id),
          ...neighbours.map(({ tree }) => spellingOf(child(tree, "id"))),
        ];
        const hint =
          didYouMean(
            id,
            ids.flatMap((other) => other ?? []),
          ) ?? `It is sought among the given files, and then in ${folder}.`;
        this.problems.add(place, `No file has the id "${id}".`, hint);
      }
    }
  }

  private neighbours(folder: string): Parsed[] {
    announceAccess("list", folder);
    const paths = readdirSync(folder).filter(couldBeWorkflow).sort();
    return paths
      .map((name) => this.read(join(folder, name)))
      .filter((parsed): parsed is Parsed => "tree" in parsed && isWorkflow(parsed));
  }
}

/** The files of these suites, at any depth. */
function membersOf(suites: readonly Loaded[]): Set<Loaded> {
  const found = new Set(suites.flatMap(({ members }) => members));
  for (const { members } of found) for (const member of members) found.add(member);
  return found;
}

export function isWorkflow({ tree }: Parsed): boolean {
  return looksLikeWorkflow(tree) || formatOf(tree) !== undefined;
}
