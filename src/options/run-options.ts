// The options of a run, as the library takes them and the command's flags set them. Imports nothing: it is public.

export interface RunOptions {
  /** Files and folders, in order. By default the working folder. */
  files?: readonly string[];
  /** Variables, as `--key` sets them. Any JSON value will do. */
  keys?: Readonly<Record<string, unknown>>;
  /** The same, masked in every result and never saved. */
  secrets?: Readonly<Record<string, unknown>>;
  /** The weakest variables, as a config file's `vars` are. */
  vars?: Readonly<Record<string, unknown>>;
  showSecrets?: boolean;
  /** Loads the process environment as variables. */
  env?: boolean;
  /** Files of variables, weakest first. */
  envLoad?: readonly string[];
  /** Files of variables that are as strong as the process environment, as `--env FILE` loads them. */
  envFiles?: readonly string[];
  envSave?: string;
  /** The encoding of files that are not Unicode, as a label of `TextDecoder`: "windows-1251", "gbk". */
  encoding?: string;
  baseUrl?: string;
  prefix?: string;
  authMode?: "auth" | "no";
  dontStopOnError?: boolean;
  keepGoing?: boolean;
  /** Milliseconds. */
  delay?: number;
  /** Milliseconds. */
  timeout?: number;
  /** Bytes. */
  maxBody?: number;
  /** OpenAPI documents, as paths or URLs, that every exchange is held to. */
  openapi?: readonly string[];
  dry?: boolean;
  allowExec?: boolean;
  seed?: number;
  tags?: readonly string[];
  tagsOr?: boolean;
  excludeTags?: readonly string[];
  jobs?: number;
  /** `index` counts from 1. */
  shard?: { readonly index: number; readonly of: number };
  cacert?: string;
  cert?: string;
  certKey?: string;
  certPassword?: string;
  insecure?: boolean;
  proxy?: string;
  /** The run fails if under this percentage of the operations of `openapi` were called. */
  minCoverage?: number;
  /** Spoils each response that passes, in memory, to find what its checks would miss. */
  audit?: boolean;
  /** The least percentage of those faults that must be caught. It implies `audit`. */
  minScore?: number;
  /** After a run whose steps all passed, writes the missing shape into each `expect.body`. It implies `audit`. */
  auditFix?: boolean;
  junit?: string;
  json?: string;
  html?: string;
  log?: string;
  logClean?: boolean;
  csv?: string;
  postman?: string;
  postmanName?: string;
  postmanBaseUrl?: string;
  postmanAuthName?: string;
  postmanAuthValue?: string;
  /** Aborting it interrupts the run as Ctrl-C does: cleanups run, and files are written. */
  signal?: AbortSignal;
}
