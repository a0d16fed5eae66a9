import { MAX_CALL_DEPTH } from "../lang/limits.js";
import { didYouMean } from "../lang/wording.js";
import type { Place } from "../source/place.js";
import type { Problems } from "../source/problem.js";
import { tooDeep } from "./planner.js";
import type { Slot } from "./slot.js";
import {
  type AuthSlot,
  type Message,
  nestedSteps,
  type Step,
  type StepOf,
  type Steps,
  stepsOf,
  type Workflow,
} from "./steps.js";

type Callee = Steps | Workflow;

const mayExecute = ({ exec }: StepOf<"include">): boolean => exec !== undefined && exec.known?.value !== false;

/** Follows the files in the order of the run, and finds what one file alone does not show. */
export class Survey {
  readonly commands: Place[] = [];
  /** Relative URLs that come before any base URL. */
  readonly baselessUrls: Place[] = [];
  readonly logFiles: Slot<string>[] = [];
  readonly savedBodies: Slot<string>[] = [];
  /** The identities of the files that a step calls, or would if it were not skipped. */
  readonly called = new Set<string>();
  /** Those of the files that a batch is or includes, called or not. */
  readonly kept = new Set<string>();
  /** Whether any step does something. */
  hasWork = false;
  private readonly batches = new Map<string, Callee>();
  private readonly followed = new Set<Callee>();
  /** The calls under way that no condition can stop. */
  private certain: Callee[] = [];
  private depth = 0;
  private hasBase = false;
  private systemAuth: AuthSlot | undefined;
  private hasUnknownBatches = false;

  constructor(private readonly problems: Problems) {}

  file(workflow: Workflow): void {
    if (workflow.disabled) return;
    this.hasBase ||= workflow.system?.baseUrl !== undefined;
    this.systemAuth = workflow.system?.auth?.value ?? this.systemAuth;
    if (workflow.system?.logFile) this.logFiles.push(workflow.system.logFile);
    this.steps(stepsOf(workflow));
  }

  private steps(steps: Steps): void {
    for (const step of steps) {
      if (step.skip?.known?.value === true) {
        this.hasWork = true;
        this.noteFiles([step], this.kept);
        this.noteCalls([step], new Map(this.batches));
        continue;
      }
      const outer = this.certain;
      if (step.skip || step.kind === "if" || step.kind === "while" || step.kind === "each") this.certain = [];
      this.step(step);
      this.certain = outer;
    }
  }

  private step(step: Step): void {
    this.hasWork ||= !["rem", "section", "batch_set", "batch_exec", "include"].includes(step.kind);
    if (step.kind === "code" || step.kind === "shell") this.commands.push(step.place);
    else if (step.kind === "request") {
      const urls = [step.message, step.compare?.message].flatMap((message) =>
        message ? this.relativeUrlsOf(message) : [],
      );
      if (step.saveBody) this.savedBodies.push(step.saveBody.path);
      if (!this.hasBase) this.baselessUrls.push(...urls);
    } else if (step.kind === "batch_set") this.define(step.name, step.steps);
    else if (step.kind === "batch_exec") this.callBatch(step.name);
    else if (step.kind === "include") {
      const file = step.file.known?.value;
      // Nothing is known of a file whose name is a placeholder, so nothing after it can be ruled out.
      if (!file) [this.hasWork, this.hasBase, this.hasUnknownBatches] = [true, true, true];
      if (file && step.name) this.define(step.name, file);
      if (file && mayExecute(step)) this.call(file, step.file.place, file.path);
    } else this.steps(nestedSteps(step));
  }

  private relativeUrlsOf({ url, isRelative, auth }: Message): Place[] {
    const scheme = !auth || auth.known?.value === true ? this.systemAuth : auth;
    return [isRelative ? url.place : [], scheme?.relativeUrl ?? []].flat();
  }

  /** Notes the files that a callee could lead to, without judging its steps. */
  private noteFiles(callee: Callee, into: Set<string>, seen = new Set<Callee>()): void {
    if (seen.has(callee)) return;
    seen.add(callee);
    if ("path" in callee) into.add(callee.identity);
    for (const step of "path" in callee ? (callee.disabled ? [] : stepsOf(callee)) : callee) {
      const next = this.calleeOf(step);
      if (next) this.noteFiles(next, into, seen);
    }
  }

  /** Notes the files that skipped steps would have called. The batches that they define hold only among them. */
  private noteCalls(callee: Callee | undefined, batches: Map<string, Callee>, seen = new Set<Callee>()): void {
    if (!callee || seen.has(callee)) return;
    seen.add(callee);
    if ("path" in callee) this.called.add(callee.identity);
    for (const step of "path" in callee ? (callee.disabled ? [] : stepsOf(callee)) : callee) {
      const next = this.calleeOf(step, batches);
      const name = step.kind === "include" || step.kind === "batch_set" ? step.name?.known?.value : undefined;
      if (next && name !== undefined) batches.set(name.toLowerCase(), next);
      if (step.kind === "include" ? mayExecute(step) : step.kind !== "batch_set") this.noteCalls(next, batches, seen);
    }
  }

  private calleeOf(step: Step, batches = this.batches): Callee | undefined {
    if (step.kind === "include") return step.name || mayExecute(step) ? step.file.known?.value : undefined;
    if (step.kind === "batch_exec") return step.name.known && batches.get(step.name.known.value.toLowerCase());
    return "steps" in step ? nestedSteps(step) : undefined;
  }

  private define(name: Slot<string>, callee: Callee): void {
    this.noteFiles(callee, this.kept);
    if (name.known) this.batches.set(name.known.value.toLowerCase(), callee);
    else this.hasUnknownBatches = true;
  }

  private callBatch({ known, place }: Slot<string>): void {
    if (!known) {
      this.certain = [];
      for (const [name, callee] of this.batches) if (!this.followed.has(callee)) this.call(callee, place, name);
      this.hasWork = true;
      return;
    }
    const callee = this.batches.get(known.value.toLowerCase());
    if (callee) this.call(callee, place, `The batch "${known.value}"`);
    else if (this.hasUnknownBatches) this.hasWork = true;
    else {
      const hint =
        didYouMean(known.value, this.batches.keys()) ??
        "Define it first, with batch_set or an include that has a name.";
      this.problems.add(place, `No batch "${known.value}" is defined before this step.`, hint);
    }
  }

  private call(callee: Callee, place: Place, name: string): void {
    if (this.certain.includes(callee)) {
      this.problems.add(
        place,
        `${name} calls itself, and would pass the limit of ${MAX_CALL_DEPTH} deep.`,
        "Put the call under an if.",
      );
    } else if (this.depth >= MAX_CALL_DEPTH) this.problems.add(place, tooDeep().message);
    else if (!this.followed.has(callee)) {
      this.followed.add(callee);
      const outer = this.certain;
      this.certain = [...outer, callee];
      this.depth++;
      if ("path" in callee) this.called.add(callee.identity);
      if ("path" in callee) this.file(callee);
      else this.steps(callee);
      this.depth--;
      this.certain = outer;
    }
  }
}
