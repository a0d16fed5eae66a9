// The plan: a workflow as it is run. Aliases are gone, and every template and path is compiled.
import type { Scheme } from "../http/auth/scheme.js";
import type { Pattern } from "../lang/check/pattern.js";
import type { SchemaCheck } from "../lang/check/schema.js";
import type { Condition } from "../lang/check/test.js";
import type { Json, JsonObject } from "../lang/value.js";
import type { Place } from "../source/place.js";
import type { Lookalike } from "./lookalikes.js";
import type { PathSlot, Slot, Use } from "./slot.js";

/** Headers or cookies, each with its values; one with none is removed. Each is a slot of its own, so one that is overridden is never filled. */
export type Pairs = Slot<ReadonlyMap<string, Slot<readonly string[]>>>;
export type Definitions = ReadonlyMap<string, Slot<Json>>;
export type PatternSlot = Slot<Pattern<Place>>;

export interface Retry {
  readonly retries?: Slot<number>;
  readonly deadline?: Slot<number>;
  readonly interval?: Slot<number>;
}

export interface Field {
  readonly path: PathSlot;
  readonly name: Slot<string>;
  readonly from?: PathSlot;
  readonly mode?: "value" | "length" | "type" | "keys";
  readonly regex?: Slot<RegExp>;
  readonly optional?: boolean;
  readonly secret?: boolean;
  readonly append?: boolean;
  readonly throughLists?: boolean;
  readonly each?: boolean;
  readonly unwrap?: boolean;
}

export interface Test {
  readonly title?: Slot<string>;
  /** A path; or for EXPR, arithmetic and how it was written. */
  readonly subject: PathSlot | { readonly arithmetic: Slot<Json>; readonly text: string; readonly place: Place };
  readonly condition: Slot<Condition>;
  readonly save?: Slot<string>;
}

export interface Checks {
  readonly fields: readonly Field[];
  readonly tests: readonly Test[];
  readonly dumps: readonly PathSlot[];
}

export interface Expectation {
  readonly headers?: Slot<ReadonlyMap<string, Pattern<Place>>>;
  readonly body?: PatternSlot;
  readonly schema?: Slot<SchemaCheck>;
  readonly strict: boolean;
  readonly openLists: boolean;
  readonly ignore: readonly PathSlot[];
}

export interface Upload {
  readonly file: string;
  readonly type?: string | undefined;
  readonly filename?: string | undefined;
}

export type FilledTemplate = { readonly json: Json } | { readonly text: string; readonly type: string };

export interface SaveBody {
  readonly path: Slot<string>;
  /** The folder that is written before the first placeholder. */
  readonly folder: string;
  readonly uses: readonly Use[];
}

export interface Payload {
  readonly body?: Slot<Json>;
  readonly bodyFile?: Slot<string>;
  readonly template?: Slot<FilledTemplate>;
  readonly graphql?: Slot<JsonObject>;
  readonly content?: Slot<"json" | "form" | "multipart" | "none">;
  readonly files?: Slot<ReadonlyMap<string, readonly Upload[]>>;
}

/** Text is the value of the Authorization header. */
export type Auth = string | Scheme;

/** `relativeUrl` is the place of a `token_url` that is known to need a base URL. */
export type AuthSlot<T = Auth> = Slot<T> & { readonly relativeUrl?: Place | undefined };

/** What a request sends. */
export interface Message {
  readonly method: Slot<string>;
  readonly url: Slot<string>;
  /** The URL is known to need a base URL. */
  readonly isRelative: boolean;
  readonly query?: Slot<JsonObject>;
  readonly payload: Payload;
  readonly sendBody?: Slot<boolean>;
  readonly headers?: Pairs;
  readonly cookies?: Pairs;
  readonly noCookies?: Slot<boolean>;
  readonly auth?: AuthSlot<boolean | Auth>;
  readonly timeout?: Slot<number>;
  readonly followRedirects?: Slot<boolean>;
  readonly insecure?: Slot<boolean>;
}

export interface Comparison {
  readonly place: Place;
  readonly message: Message;
  readonly strict: boolean;
  readonly ignore: readonly PathSlot[];
  readonly headers?: Expectation["headers"];
}

/** Codes and classes such as "2xx", or a matcher. */
export type StatusRule = readonly string[] | Pattern<Place>;

export interface Stream {
  readonly place: Place;
  readonly count?: Slot<number>;
  readonly duration?: Slot<number>;
  readonly until?: PatternSlot;
}

export interface RequestAction extends Checks {
  readonly kind: "request";
  readonly message: Message;
  readonly status?: Slot<StatusRule>;
  readonly ignoreError?: Slot<boolean>;
  readonly maxTime?: Slot<number>;
  readonly repeat?: Slot<number>;
  readonly expect?: Expectation;
  readonly stream?: Stream;
  readonly compare?: Comparison;
  readonly audit: false | { readonly ignore: readonly PathSlot[] };
  readonly shouldFail?: Slot<boolean>;
  readonly openapi?: Slot<boolean>;
  readonly saveBody?: SaveBody;
  readonly printResponse?: Slot<boolean>;
  readonly retry?: Retry;
  /** The variables that its checks need, so that an unset one stops it before it is sent. */
  readonly checksUse: readonly Use[];
}

export interface Guard {
  readonly field: PathSlot;
  readonly condition: Slot<Condition>;
}

export type Wait =
  | { readonly until: "finished" }
  | { readonly until: "time"; readonly ms: number }
  | { readonly until: "port"; readonly port: number }
  | { readonly until: "output"; readonly text: string };

export type Action =
  | RequestAction
  | ({ readonly kind: "checks" } & Checks)
  | {
      readonly kind: "set";
      readonly name: Slot<string>;
      readonly value: Slot<Json>;
      readonly secret: boolean;
      readonly append: boolean;
    }
  | { readonly kind: "copy"; readonly from: Slot<string>; readonly to: Slot<string> }
  | { readonly kind: "dump"; readonly names?: Slot<string[]>; readonly print?: Slot<boolean> }
  | {
      readonly kind: "section";
      readonly steps: Steps;
      readonly vars: Definitions;
      readonly parallel: boolean;
      readonly openapi?: Slot<boolean>;
      readonly isUnaudited: boolean;
      readonly retry?: Retry;
    }
  | {
      readonly kind: "include";
      readonly file: Slot<Workflow>;
      readonly exec?: Slot<boolean>;
      readonly name?: Slot<string>;
      readonly showName?: Slot<boolean>;
      readonly with: Definitions;
    }
  | { readonly kind: "batch_set"; readonly name: Slot<string>; readonly steps: Steps }
  | { readonly kind: "batch_exec"; readonly name: Slot<string>; readonly with: Definitions }
  | { readonly kind: "if"; readonly guard: Guard; readonly steps: Steps; readonly otherwise: Steps }
  | { readonly kind: "each"; readonly items: Slot<readonly Json[]>; readonly as: Slot<string>; readonly steps: Steps }
  | { readonly kind: "while"; readonly guard: Guard; readonly steps: Steps; readonly max?: Slot<number> }
  | { readonly kind: "sleep"; readonly ms: Slot<number> }
  | {
      readonly kind: "code";
      readonly code: Slot<string>;
      readonly language: "python" | "js";
      readonly timeout?: Slot<number>;
    }
  | {
      readonly kind: "shell";
      readonly command: Slot<string>;
      readonly wait: Slot<Wait>;
      readonly save?: Slot<string>;
      readonly timeout?: Slot<number>;
      readonly ignoreError?: Slot<boolean>;
    }
  | { readonly kind: "todo"; readonly text: string }
  | { readonly kind: "rem"; readonly isHeading: boolean };

export type Step = Action & {
  readonly place: Place;
  readonly title?: Slot<string>;
  /** What reports call it when it has no title, as it was written. */
  readonly label: string;
  readonly lookalikes: readonly Lookalike[];
  readonly skip?: Slot<boolean>;
  readonly pauses?: Slot<boolean>;
};

export type Steps = readonly Step[];
export type ActionOf<Kind extends Action["kind"]> = Extract<Action, { kind: Kind }>;
export type StepOf<Kind extends Action["kind"]> = Extract<Step, { kind: Kind }>;

export interface System {
  readonly baseUrl?: Slot<string>;
  readonly headers: readonly Pairs[];
  readonly cookies: readonly Pairs[];
  readonly logFile?: Slot<string>;
  readonly status?: Slot<StatusRule>;
  readonly stopOnError?: Slot<boolean>;
  /** A step that states no `auth` goes without it until the variables of `waitsFor` are set. */
  readonly auth?: { readonly value: AuthSlot; readonly waitsFor: readonly Use[] };
  readonly authorizationHeader?: Slot<string>;
  readonly authorization?: { readonly value: Slot<string>; readonly uses: readonly Use[] };
  readonly insecure?: Slot<boolean>;
}

export type FailurePolicy = "stop" | "next_file" | "next_step";

export interface Workflow {
  readonly path: string;
  readonly identity: string;
  readonly place: Place;
  readonly name?: Slot<string>;
  readonly id?: string;
  readonly tags: readonly string[];
  readonly disabled: boolean;
  readonly requires: readonly { readonly id: string; readonly place: Place }[];
  /** The paths of its `workflows`. */
  readonly members: readonly Slot<string>[];
  readonly system?: System;
  readonly vars: Definitions;
  /** Which of `vars` are its `parameters`. */
  readonly parameters: readonly string[];
  readonly locals: readonly string[];
  readonly defaults: Definitions;
  readonly setup: Steps;
  readonly steps: Steps;
  readonly cleanup: { readonly onSuccess: Steps; readonly onFailure: Steps; readonly always: Steps };
  readonly iterations?: Slot<number>;
  readonly retry?: Retry;
  readonly onFailure?: FailurePolicy;
  readonly isolated: boolean;
  readonly parallel: boolean;
  readonly runOnce: boolean;
}

/** The lists of steps that a step holds itself. */
export function nestedSteps(step: Step): Steps {
  if (step.kind === "if") return [...step.steps, ...step.otherwise];
  return "steps" in step ? step.steps : [];
}

/** Every step of a file's own, in the order of a run in which everything happens. */
export function stepsOf({ setup, steps, cleanup }: Workflow): Steps {
  return [...setup, ...steps, ...cleanup.onSuccess, ...cleanup.onFailure, ...cleanup.always];
}
