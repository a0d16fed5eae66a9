import { MAX_CALL_DEPTH } from "../lang/limits.js";
import { identityOf } from "../source/output.js";
import type { Place } from "../source/place.js";
import { ProblemError, problem } from "../source/problem.js";
import { parseSource, readSource } from "../source/read.js";
import type { Parsed, Tree } from "../source/tree.js";
import { Compiler, type FileCompiler } from "./compiler.js";
import type { Slot } from "./slot.js";
import type { Workflow } from "./steps.js";
import { compileWorkflow } from "./workflow.js";

/** Compiles the files of one run, each once, and those that they include. */
export class Planner extends Compiler implements FileCompiler {
  /** The files that an include names. */
  readonly includes = new Set<string>();
  readonly todos: Place[] = [];
  private readonly compiled = new Map<string, Workflow>();
  private readonly open = new Map<string, string>();

  /** `onLoad` hears of each file that an include reads. */
  constructor(
    encoding: string | undefined,
    private readonly onLoad: (path: string) => void = () => {},
    named?: Set<string>,
  ) {
    super(encoding, named);
  }

  workflow({ tree, faults }: Parsed): Workflow {
    const identity = identityOf(tree.file.path);
    this.problems.note(new ProblemError(faults));
    this.open.set(identity, tree.file.path);
    try {
      const workflow = this.lookalikes.inFile(() => compileWorkflow(tree, this));
      this.compiled.set(identity, workflow);
      return workflow;
    } finally {
      this.open.delete(identity);
    }
  }

  include(filename: Tree): Slot<Workflow> {
    const path = this.filePath(filename);
    if (path.known) return this.map(path, (known) => this.included(known));
    // A name that depends on a variable can only be read, and checked, when its step runs.
    return this.map(path, (filled) => {
      const late = new Planner(this.encoding, this.onLoad, this.named);
      const workflow = late.included(filled);
      late.problems.throwIfAny();
      return workflow;
    });
  }

  private included(path: string): Workflow {
    const identity = identityOf(path);
    if (this.open.has(identity)) {
      const circle = [...this.open.values()].slice([...this.open.keys()].indexOf(identity));
      throw problem(undefined, `These files include each other in a circle: ${[...circle, path].join(" → ")}.`);
    }
    if (this.open.size > MAX_CALL_DEPTH) throw tooDeep();
    this.includes.add(identity);
    let workflow = this.compiled.get(identity);
    if (!workflow) {
      this.onLoad(path);
      workflow = this.workflow(parseSource(readSource(path, this.encoding)));
    }
    if (workflow.members.length > 0)
      throw problem(undefined, `${path} is a suite, and cannot be included.`, 'Name it under "workflows".');
    return workflow;
  }
}

export function tooDeep(): ProblemError {
  return problem(undefined, `Includes and batches are nested more than ${MAX_CALL_DEPTH} deep, which is the limit.`);
}
