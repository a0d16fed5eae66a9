// What a row of the table of options says.
import type { FlagKind, Kind } from "./kinds.js";
import type { RunOptions } from "./run-options.js";

/** The options of a run, and those that only the command has. */
export interface Settings extends RunOptions {
  recursive?: boolean;
  watch?: boolean;
  quiet?: boolean;
  verbose?: boolean;
  noColors?: boolean;
  curl?: boolean;
  debugFileName?: boolean;
  step?: boolean;
  noBreak?: boolean;
  config?: string;
  profile?: string;
  serve?: boolean;
  port?: number;
  out?: string;
  yaml?: boolean;
}

/** The headings of `--help`, in its order. sade writes the first itself. */
export const GROUPS = {
  general: "Options",
  variables: "Variables",
  requests: "Requests",
  selection: "Selection",
  tls: "TLS and proxy",
  output: "Output",
  reports: "Reports",
} as const;

interface Row<T> {
  readonly kind: Kind<T>;
  /** The config's value, its profile's and the command line's are joined. Otherwise the last replaces the others. */
  readonly addsUp?: true;
}

export interface FlagRow<T> extends Row<T> {
  readonly kind: FlagKind<T>;
  /** With "_" for "-", it is the key in a config file too. */
  readonly flag: string;
  readonly group: keyof typeof GROUPS;
  readonly about: string;
  /** A better word for the value than its kind has. */
  readonly takes?: string;
  readonly short?: string;
  /** A second name, which help lists and a config file may use. */
  readonly synonym?: string;
  /** A spelling that users bring with them. Only the command line takes it. */
  readonly alias?: string;
  /** An empty value is meant. Otherwise it is refused, as what an unset shell variable leaves. */
  readonly mayBeEmpty?: true;
  /** A file of variables may follow this switch, and is then a value of that option. */
  readonly fileGoesTo?: keyof Settings;
  /** Only another flag's `fileGoesTo` leads here. */
  readonly isHidden?: true;
  /** Only the commands that pick it take it. */
  readonly notForRuns?: true;
  /** Where a config file has no such key. */
  readonly notIn?: "config" | "profile";
  /** Why a config file that sets it is refused. */
  readonly configRefusal?: { readonly message: string; readonly hint: string };
  /** It names a file that the run writes. A later run reads `state`. */
  readonly writes?: "report" | "state";
}

export type Option<T> = FlagRow<T> | (Row<T> & { readonly flag?: never });

/** A row for every setting. The library refuses those that are `commandOnly`. */
export type OptionTable = {
  readonly [Name in keyof Settings]-?: Option<NonNullable<Settings[Name]>> &
    (Name extends keyof RunOptions ? { readonly commandOnly?: never } : { readonly commandOnly: true });
};
