import { type Name, type StepAudit, Tally } from "../checks/audit/tally.js";
import { Trial, type Tried } from "../checks/audit/trial.js";
import type { Judge } from "../checks/judge.js";
import type { Evidence } from "../checks/reading.js";
import type { Response } from "../http/response.js";
import type { Json } from "../lang/value.js";
import type { PathSlot } from "../plan/slot.js";
import type { StepOf } from "../plan/steps.js";
import { secretsInHeaders, secretsInText } from "../secrets/exposed.js";
import { identityOf } from "../source/output.js";
import { Problems } from "../source/problem.js";
import type { Captures, Change } from "../variables/captures.js";
import type { Variables } from "../variables/variables.js";
import type { Attempt } from "./attempt.js";
import type { Exchange, FileRun } from "./events.js";

interface Setting {
  readonly file: FileRun;
  readonly attempt?: Attempt | undefined;
}

/** One run of a request, from its response to the next request. */
interface Hearing {
  readonly step: StepOf<"request">;
  readonly title: Name;
  secrets(): Json[];
  readonly file: FileRun;
  readonly attempt: Attempt | undefined;
  readonly ignored: readonly PathSlot[];
  /** It is only made for a response that passes. */
  trial?: Trial;
}

interface Ended extends Omit<Hearing, "trial" | "ignored" | "file"> {
  readonly tried: readonly Tried[];
  readonly leftOut: number;
}

/** A run of a request that has passed by its checks. */
export interface Pass {
  readonly step: StepOf<"request">;
  readonly response: Response;
  readonly exchanges: readonly Exchange[];
  readonly variables: Variables;
}

/** Follows each response of a run through the checks that read it, and adds up what they would have caught. */
export class Auditor {
  private readonly open = new Map<Response, Hearing>();
  /** Those whose attempt may yet be forgotten. */
  private waiting: Ended[] = [];
  private readonly tallies = new Map<string, Tally>();

  /** `onPass` also hears of the runs that are not counted: those in a forgotten attempt, or an unaudited section. */
  constructor(readonly onPass?: ((pass: Pass) => void) | undefined) {}

  begin(
    response: Response,
    step: StepOf<"request">,
    request: Exchange["request"],
    given: string,
    { file, attempt }: Setting,
  ): void {
    if (step.audit === false) return;
    const { method, url, baseUrl, headers, body } = request;
    const title = step.title === undefined ? { method, url, baseUrl } : given;
    const secrets = (): Json[] => [
      ...[url, body && "text" in body ? body.text : "", response.text].flatMap(secretsInText),
      ...secretsInHeaders([...headers, ...response.reply.headers]),
    ];
    this.open.set(response, { step, title, secrets, file, attempt, ignored: step.audit.ignore });
  }

  /** Call it with a judge that has passed the evidence, before its captures are applied. */
  rejudge(judge: Judge, evidence: Evidence, captures: Captures): void {
    const { response } = evidence;
    const hearing = response && this.open.get(response);
    if (!hearing) return;
    if (!hearing.trial) {
      const { variables } = evidence.variables.through(captures).capturing();
      // A path that cannot be filled leaves nothing out: the audit must not change the verdict.
      const ignored = hearing.ignored.flatMap(
        (path) => new Problems().attempt(path.place, () => path.fill(variables)) ?? [],
      );
      hearing.trial = new Trial(response, ignored);
    }
    hearing.trial.rejudge(judge, evidence);
  }

  /** Hears of a variable that was set. `source` is the response that it was captured from, in a step that passed. */
  readonly noteChange = (change: Omit<Change, "value">, source?: Response): void => {
    for (const [response, { trial }] of this.open) if (response !== source) trial?.forget(change);
  };

  /** The request has failed. */
  drop(response: Response): void {
    this.open.delete(response);
  }

  /** No later step reads this response. */
  end(response: Response): void {
    const hearing = this.open.get(response);
    this.open.delete(response);
    if (!hearing?.trial) return;
    const { step, title, secrets, attempt, trial } = hearing;
    const ended = [...this.waiting, { step, title, secrets, attempt, tried: trial.tried, leftOut: trial.leftOut }];
    this.waiting = ended.filter((one) => one.attempt?.isOpen);
    for (const one of ended) if (!one.attempt?.isOpen) this.count(one);
  }

  endFile(file: FileRun): void {
    for (const [response, hearing] of this.open) if (hearing.file === file) this.end(response);
  }

  private count({ step: { place, label }, title, secrets, attempt, tried, leftOut }: Ended): void {
    if (attempt?.isForgotten) return;
    // An include whose name holds a placeholder is compiled anew at each call.
    const key = `${identityOf(place.file.path)}:${place.start}:${label}`;
    const tally = this.tallies.get(key) ?? new Tally(place, title);
    this.tallies.set(key, tally);
    tally.add(tried, leftOut, secrets);
  }

  finish(): StepAudit[] {
    for (const response of [...this.open.keys()]) this.end(response);
    for (const one of this.waiting.splice(0)) this.count(one);
    return [...this.tallies.values()].map((tally) => tally.result());
  }
}
