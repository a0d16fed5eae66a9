// The results of a run as plain data: what `--json` writes and `run()` gives. Imports nothing: it is public.
// Every text here is masked, and a long one is shortened.

export type StepStatus = "passed" | "failed" | "error" | "skipped";

export interface Summary {
  passed: number;
  failed: number;
  errors: number;
  skipped: number;
}

/** Something wrong: where, why, and what to do. */
export interface ProblemReport {
  message: string;
  hint?: string;
  path?: string;
  line?: number;
  column?: number;
  /** The line of the file, and the stretch of it that is meant. */
  source?: { text: string; start: number; end: number };
}

export interface FailureReport extends ProblemReport {
  /** A check did not hold, or the step could not be carried out. */
  kind: "check" | "error";
  /** As JSON text. */
  expected?: string;
  /** As JSON text; absent if the value was missing. */
  actual?: string;
  /** What the check asks about `expected`, such as "be greater than"; absent for equality. */
  relation?: string;
  /** The check asks for anything but `expected`. */
  negated?: boolean;
  /** The message names a list or an object only by its kind, so `expected` and `actual` say more. */
  abridged?: boolean;
}

export interface RequestReport {
  method: string;
  url: string;
  baseUrl?: string;
  headers: Record<string, string>;
  /** The body, if it is text. */
  body?: string;
  /** The path of the file that is the body. */
  bodyFile?: string;
  /** The fields of an upload. */
  parts?: ({ name: string; text: string } | { name: string; file: string; type?: string; filename?: string })[];
  curl?: string;
}

export interface ResponseReport {
  status: number;
  statusText: string;
  /** After any redirects. */
  url: string;
  headers: Record<string, string>;
  /** Bytes, once decoded. */
  size: number;
  /** Its start; absent if it is not text. */
  body?: string;
  /** The body did not end, or could not be decoded. `size` and `body` are what had come. */
  unfinished?: boolean;
}

export interface RedirectReport {
  status: number;
  /** The URL that gave it. */
  url: string;
  /** Where it led, as a whole URL, and the method that was used there. */
  location: string;
  method: string;
}

export interface ExchangeReport {
  request: RequestReport;
  /** Those that were followed; absent if there were none. */
  redirects?: RedirectReport[];
  /** Absent if none came. */
  response?: ResponseReport;
  /** Unix milliseconds. */
  startedAt: number;
  ms: number;
}

export interface StepReport {
  title: string;
  /** False if `title` was made from the step itself. */
  titled: boolean;
  action: string;
  /** The headings of the sections that it is in. */
  within: string[];
  /** The file that it is written in, which may be an included one. */
  path: string;
  line: number;
  /** Absent in reports of older releases. */
  column?: number;
  status: StepStatus;
  /** Why it was skipped. */
  reason?: string;
  request?: RequestReport;
  redirects?: RedirectReport[];
  response?: ResponseReport;
  /** The second exchange of a `compare`. */
  compared?: ExchangeReport;
  failures: FailureReport[];
  warnings: ProblemReport[];
  /** What it printed. */
  output: string[];
  attempts: number;
  /** Unix milliseconds. */
  startedAt: number;
  ms: number;
}

export interface FileReport {
  path: string;
  name?: string;
  steps: StepReport[];
}

export interface Share {
  covered: number;
  total: number;
}

export interface OperationCoverage {
  method: string;
  /** As the document writes it, such as `/orders/{id}`. */
  path: string;
  calls: number;
  /** How often each described status came, such as `200` or `4XX`. `default` is not counted. */
  responses: Record<string, number>;
}

/** What a run touched of its OpenAPI documents. */
export interface Coverage {
  operations: Share;
  responses: Share;
  /** Every operation, called or not. */
  details: OperationCoverage[];
}

/** What is measured over a whole run. Each is there only if it was asked for. */
export interface Measures {
  coverage?: Coverage;
  audit?: Audit;
}

export type Fault = "status" | "missing" | "type" | "value" | "emptied";

/** Another tool, and where its files check a status and a body. */
export interface ForeignFormat {
  name: string;
  status: string;
  body: string;
}

/** How many of the faults that its responses could have had a request's checks would catch. */
export interface AuditedStep {
  path: string;
  line: number;
  column: number;
  title: string;
  /** Absent for a native file. */
  format?: ForeignFormat;
  caught: number;
  total: number;
  /** A place is `rt:status`, `$` for the whole body, or a path with each list position written `[*]`. */
  missed: { place: string; faults: Fault[] }[];
  /** The places of a body that were past the limit; absent if there were none. */
  leftOut?: number;
}

export interface Audit {
  caught: number;
  total: number;
  steps: AuditedStep[];
}

export interface MendedStep {
  path: string;
  /** In the file as it is after mending. */
  line: number;
  title: string;
  /** How many places got a check. */
  places: number;
}

/** What `--audit-fix` did. */
export interface Mending {
  mended: MendedStep[];
  /** The steps that miss a part of their shape, and were not changed. */
  left: (Omit<MendedStep, "places"> & { reason: string })[];
  /** Why no file was touched, if the run did not allow it. */
  withheld?: string;
}

/** A least percentage that a measure was held to. One that is missed fails the run as a check does. */
export interface GateReport {
  /** Such as `--min-coverage`. */
  flag: string;
  /** What it measures, such as "Coverage". */
  subject: string;
  minimum: number;
  passed: boolean;
  message: string;
  hint?: string;
}

export interface RunProblem extends ProblemReport {
  /** The problem is that nothing was judged, which other shards may make up for. */
  idle?: "no-step" | "empty-list";
}

export interface Verdict extends Measures {
  /** 0 passed, 1 a check or a gate failed, 2 bad input and nothing sent, 3 a step could not be carried out, 130 interrupted. */
  exitCode: 0 | 1 | 2 | 3 | 130;
  summary: Summary;
  /** Faults in the files or options, files that could not be written, and that nothing passed or failed. */
  problems: RunProblem[];
  warnings: ProblemReport[];
  /** Present if a random value was drawn; the option `seed` repeats it. */
  seed?: number;
  /** Unix milliseconds. */
  startedAt: number;
  ms: number;
  /** The part of the files that this run had; `index` counts from 1. */
  shard?: { index: number; of: number };
  gates?: GateReport[];
  mending?: Mending;
}

export interface Report extends Verdict {
  version: 1;
  files: FileReport[];
}

export interface RunResult extends Report {
  /** Whether the exit code is 0. */
  ok: boolean;
  /** The variables at the end, as `--env-save` would keep them, but masked. A long integer is a BigInt. */
  variables: Record<string, unknown>;
}
