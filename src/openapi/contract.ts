// The documents of a run: what each exchange is held to, and what the run has covered.

import type { Hop } from "../http/outgoing.js";
import type { Response } from "../http/response.js";
import { say } from "../lang/sentence.js";
import { listed } from "../lang/wording.js";
import type { Place } from "../source/place.js";
import { type Problem, ProblemError } from "../source/problem.js";
import { type Coverage, Tally } from "./coverage.js";
import type { ApiDocument, Violation } from "./document.js";
import { bestMatch, holdersOf, type Match } from "./match.js";
import { type Api, apiOf, nameOf, type Operation } from "./operations.js";
import { segmentsOf } from "./path-template.js";
import { RequestRules } from "./request-rules.js";
import { ResponseRules } from "./response-rules.js";
import { lineOf, type Notes } from "./rule.js";
import { undescribed } from "./undescribed.js";

const MOST_WARNINGS_OF_A_REQUEST = 10;

/** One request on the wire. */
export interface Call {
  readonly request: Hop;
  readonly baseUrl: string | undefined;
  /** Where the workflow wrote it. */
  readonly place: Place;
}

/** A call that a document has a say in. */
export interface Held {
  /** Absent if it is not described. */
  readonly operation?: Operation;
  /** It changes nothing, so it can be given any number of responses. */
  verify(response: Response, notes: Notes): void;
}

export class Contract {
  private readonly apis: readonly Api[];
  private readonly tally: Tally;
  private readonly requestRules = new Map<Operation, RequestRules>();
  private readonly responseRules = new Map<Operation, ResponseRules>();
  private readonly otherOrigins = new Set<string>();
  private hasHeldAny = false;

  constructor(documents: readonly ApiDocument[]) {
    this.apis = documents.map(apiOf);
    this.tally = new Tally(this.apis.flatMap(({ operations }) => operations));
  }

  /** Undefined if it goes to none of the documents' origins. Nothing is counted. */
  hold(call: Call): Held | undefined {
    const { method, url } = call.request;
    const base = call.baseUrl !== undefined && URL.canParse(call.baseUrl) ? new URL(call.baseUrl) : undefined;
    const apis = holdersOf(this.apis, url, base);
    if (apis.length === 0) return undefined;
    const segments = segmentsOf(url.pathname);
    const routes = apis.flatMap((api) => api.routesOf(method).candidatesFor(segments));
    const { target, values } = bestMatch(routes, segments, base) ?? {};
    if (target && "faults" in target) {
      const refuse = (): never => {
        throw new ProblemError(target.faults);
      };
      return { verify: (_, notes) => notes.guard(call.place, refuse) };
    }
    if (target && values) return { operation: target, verify: this.verifier({ target, values }, call) };
    const violation = { ...undescribed(apis, method, url, base), rule: call.place };
    return { verify: (_, notes) => notes.fail([violation]) };
  }

  private verifier({ target: operation, values }: Match, { request, place }: Call): Held["verify"] {
    const ofResponse = this.responseRules.get(operation) ?? new ResponseRules(operation);
    this.responseRules.set(operation, ofResponse);
    let ofRequest: readonly Violation[] | undefined;
    return (response, notes) => {
      ofResponse.verify(response, notes);
      const { status } = response.reply;
      if (status < 200 || status > 299) return;
      notes.guard(operation.place, () => {
        ofRequest ??= this.requestRulesOf(operation).violations(request, values).slice(0, MOST_WARNINGS_OF_A_REQUEST);
        for (const { message, rule } of ofRequest)
          notes.warn({
            place,
            message: say`${nameOf(operation)} answered ${status} to a request that breaks the document: ${message}`,
            hint: say`The rule is at ${lineOf(rule)}.`,
          });
      });
    };
  }

  private requestRulesOf(operation: Operation): RequestRules {
    const rules = this.requestRules.get(operation) ?? new RequestRules(operation);
    this.requestRules.set(operation, rules);
    return rules;
  }

  /** Notes that a call was answered, with what `hold` gave for it. */
  count({ request }: Call, found: Held | undefined, status: number): void {
    if (found) this.hasHeldAny = true;
    else this.otherOrigins.add(request.url.origin);
    if (found?.operation) this.tally.count(found.operation, status);
  }

  coverage(): Coverage {
    return this.tally.coverage();
  }

  /** A run whose every request went elsewhere must not look as if the document had been kept. */
  get idleWarning(): Problem | undefined {
    if (this.hasHeldAny || this.otherOrigins.size === 0) return undefined;
    return {
      message: say`No request was held to the OpenAPI document: all went to ${listed([...this.otherOrigins])}.`,
      hint: "Give the API's origin as --base-url, or add it to the document's \"servers\".",
    };
  }
}
