// What the interpreter says. Nothing here is masked or shortened yet; report/ does both, in that order.

import type { Failure } from "../checks/findings.js";
import type { Scheme } from "../http/auth/scheme.js";
import type { SentHop } from "../http/client.js";
import type { Part } from "../http/multipart.js";
import type { HeaderList, Redirect, Reply } from "../http/response.js";
import type { TlsFiles } from "../http/tls.js";
import type { Json } from "../lang/value.js";
import type { Place } from "../source/place.js";
import type { Problem } from "../source/problem.js";

export type Status = "passed" | "failed" | "error" | "skipped";

export type SentBody =
  /** `bytes` is what was sent, if that is not the text in UTF-8. */
  | { readonly text: string; readonly bytes?: Buffer | undefined }
  | { readonly file: string }
  | { readonly parts: readonly Part[] };

/** What decides how a URL is reached, that of a redirect too. */
export interface Connection extends TlsFiles {
  readonly isPkcs12: boolean;
  readonly proxy?: string | undefined;
  /** The variables that choose a proxy, and NODE_EXTRA_CA_CERTS. */
  readonly environment: Readonly<Record<string, string>>;
}

export interface SentRequest {
  readonly method: string;
  readonly url: string;
  readonly baseUrl?: string | undefined;
  /** A line for each value, with its name in the case that it was sent in. */
  readonly headers: HeaderList;
  /** In lower case: those that no client may add. */
  readonly removedHeaders: readonly string[];
  readonly body?: SentBody | undefined;
  readonly bodySize: number;
  readonly followRedirects: boolean;
  /** For a stream: the milliseconds after which it is closed at the latest. */
  readonly streamsFor?: number;
  readonly insecure: boolean;
  /** In lower case: those that a redirect to another origin drops. */
  readonly homeHeaders: readonly string[];
  readonly keepsCookies: boolean;
  /** The names of the cookies that the workflow gives or leaves out. The others came from the jar. */
  readonly ownCookies: readonly string[];
  readonly connection: Connection;
  /** What signed it, and its redirects to the same origin. */
  readonly scheme?: Scheme | undefined;
}

export interface Exchange {
  readonly request: SentRequest;
  /** `bytes` is only the start of a long body. */
  readonly response?:
    | (Reply & { readonly url: string; readonly size: number; readonly isUnfinished: boolean })
    | undefined;
  readonly redirects: readonly Redirect[];
  /** The requests that they led to. */
  readonly hops?: readonly SentHop[];
  /** Unix milliseconds. */
  readonly startedAt: number;
  readonly ms: number;
}

/** Something that a step prints, with the secrets of the exchange that it read. */
export type Output = { readonly secrets?: readonly Json[] } & (
  | { readonly text: string }
  | { readonly name: string; readonly value: Json | undefined; readonly secret?: boolean; readonly logOnly?: boolean }
  | { readonly response: Reply }
);

/** One run of a file. Its steps share the object. */
export interface FileRun {
  readonly path: string;
  readonly name?: string | undefined;
  readonly order: number;
}

export interface StepResult {
  readonly file: FileRun;
  readonly action: string;
  /** Undefined if the step has none; `label` then stands in. */
  readonly title: string | undefined;
  readonly label: string;
  /** The headings of the sections that it is in. */
  readonly within: readonly string[];
  readonly place: Place;
  readonly status: Status;
  readonly skipped?: SkipReason | undefined;
  readonly failures: readonly Failure[];
  readonly warnings: readonly Problem[];
  readonly exchanges: readonly Exchange[];
  readonly output: readonly Output[];
  /** Those of the exchange that it read, if it has anything to say. */
  readonly secrets: readonly Json[];
  readonly attempts: number;
  readonly startedAt: number;
  readonly ms: number;
}

export interface SkipReason {
  readonly text: string;
  /** The terminal lists only the skips that the user asked for or must hear of. */
  readonly listed?: boolean;
  readonly isEmptyList?: boolean;
}

export type Event =
  /** The verdict of a step. Of a step that was tried again, only the last attempt's. */
  | { readonly type: "step"; readonly step: StepResult }
  /** A step that printed something has ended, and its verdict is kept back. The log does not wait for that. */
  | { readonly type: "held"; readonly step: StepResult }
  | { readonly type: "heading"; readonly file: FileRun; readonly title: string; readonly depth: number }
  /** Every request that was sent, as soon as its step has made its captures. */
  | {
      readonly type: "exchange";
      readonly file: FileRun;
      readonly title: string;
      readonly exchange: Exchange;
      readonly logFile?: string | undefined;
    }
  /** A token request, or a request whose token was refused and renewed. No report keeps it. */
  | { readonly type: "preliminary"; readonly file: FileRun; readonly exchange: Exchange }
  /** What a file is doing now; nothing, once it has ended. */
  | { readonly type: "activity"; readonly file: FileRun; readonly text?: string; readonly attempt?: number }
  | { readonly type: "notice"; readonly text: string }
  | { readonly type: "warning"; readonly problem: Problem };

export type Emit = (event: Event) => void;

export function withBodiesCut(step: StepResult, most: number): StepResult {
  const cut = (exchange: Exchange): Exchange => {
    const { response } = exchange;
    if (!response || response.bytes.length <= most) return exchange;
    return { ...exchange, response: { ...response, bytes: Buffer.copyBytesFrom(response.bytes, 0, most) } };
  };
  return { ...step, exchanges: step.exchanges.map(cut) };
}

/** What a step prints is masked with the secrets in its body, so only a silent pass can do without it. */
const isSilentPass = ({ status, output, warnings }: StepResult): boolean =>
  status === "passed" && output.length + warnings.length === 0;

/** Keeps back the events that make up the record of a run, until they are released or dropped. */
export function holding(
  emit: Emit,
  keptOfAPass: number,
): { emit: Emit; release(change?: (event: Event) => Event): void } {
  const held: Event[] = [];
  return {
    emit(event): void {
      if (event.type === "step" && isSilentPass(event.step))
        held.push({ ...event, step: withBodiesCut(event.step, keptOfAPass) });
      else if (event.type === "step" || event.type === "heading") held.push(event);
      else emit(event);
      if (event.type === "step" && event.step.output.length > 0) emit({ type: "held", step: event.step });
    },
    release(change = (event) => event): void {
      for (const event of held.splice(0)) emit(change(event));
    },
  };
}
