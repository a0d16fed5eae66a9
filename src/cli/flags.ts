// The one table of flags. Parsing, --help and the config file all read it.
import { toBoolean, toCount, toDuration, toSize, toText, toTimeLimit, toWord } from "../lang/convert.js";
import { LangError } from "../lang/error.js";
import { describe, type Json } from "../lang/value.js";
import type { RunOptions } from "../options/run-options.js";
import { isEncoding } from "../source/encoding.js";

export interface Settings extends RunOptions {
  quiet?: boolean;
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
}

export interface Flag {
  readonly name: string;
  readonly short?: string;
  /** What follows the flag, as help names it. Absent for a switch. */
  readonly takes?: string;
  readonly about: string;
  /** Every use counts, not only the last. */
  readonly repeats?: boolean;
  /** What the flag sets, given what the earlier ones have set. */
  read(value: Json, before: Settings): Settings;
}

type NameFor<T> = { [Name in keyof Settings]-?: T extends Settings[Name] ? Name : never }[keyof Settings];

function toggle(name: string, setting: NameFor<boolean>, about: string): Flag {
  return { name, about, read: (value) => ({ [setting]: toBoolean(value) }) };
}

function valued<Name extends keyof Settings>(
  name: string,
  takes: string,
  setting: Name,
  convert: (value: Json) => Settings[Name],
  about: string,
): Flag {
  return { name, takes, about, read: (value) => ({ [setting]: convert(value) }) };
}

function text(name: string, takes: string, setting: NameFor<string>, about: string): Flag {
  return valued(name, takes, setting, toText, about);
}

function list(name: string, takes: string, setting: NameFor<readonly string[]>, about: string): Flag {
  return {
    name,
    takes,
    about,
    repeats: true,
    read: (value, before) => ({ [setting]: [...(before[setting] ?? []), toText(value)] }),
  };
}

function pairs(name: string, setting: "keys" | "secrets", about: string): Flag {
  const read = (value: Json, before: Settings): Settings => {
    const pair = toText(value);
    const colon = pair.indexOf(":");
    if (colon > 0) return { [setting]: { ...before[setting], [pair.slice(0, colon)]: pair.slice(colon + 1) } };
    const hint = `Write --${name} ${/^[\w-]+(?==)/.exec(pair)?.[0] ?? "NAME"}:VALUE.`;
    throw new LangError(
      `${setting === "keys" ? describe(pair) : "The pair"} has no name and colon before its value.`,
      hint,
    );
  };
  return { name, takes: "NAME:VALUE", about, repeats: true, read };
}

function toShard(value: Json): { index: number; of: number } {
  const [index = 0, of = 0] = /^\d+\/\d+$/.test(toText(value)) ? toText(value).split("/").map(Number) : [];
  if (index >= 1 && index <= of) return { index, of };
  throw new LangError(`${describe(value)} is not a shard.`, "Write 1/4 for the first of four.");
}

function toPort(value: Json): number {
  if (toCount(value) > 65_535) throw new LangError(`${describe(value)} is not a port.`);
  return toCount(value);
}

function toEncoding(value: Json): string {
  const label = toText(value);
  if (isEncoding(label)) return label;
  throw new LangError(`${describe(value)} is not an encoding.`, "Give a name such as windows-1251, gbk or shift_jis.");
}

export const ENCODING: Flag = valued(
  "encoding",
  "NAME",
  "encoding",
  toEncoding,
  "The encoding of files that are not Unicode",
);

export const NO_COLORS: Flag = toggle("no-colors", "noColors", "No colour, as with NO_COLOR or in a pipe");

/** `--env FILE`, once the word after `--env` has been found to be a file of variables. */
export const ENV_FILE: Flag = list("env-file", "FILE", "envFiles", "");

export const RUN_FLAGS: readonly Flag[] = [
  pairs("key", "keys", "Sets a variable; more pairs may follow"),
  pairs("secret", "secrets", "The same, masked and never saved"),
  toggle("show-secrets", "showSecrets", "Turns masking off"),
  toggle("env", "env", "Loads the process environment, or the file of variables after it"),
  list("env-load", "FILE", "envLoad", "Loads variables from NAME=value lines, JSON or YAML"),
  list("env-cf", "FILE", "envLoad", "The same as --env-load"),
  text("env-save", "FILE", "envSave", "Writes the variables as JSON when the run ends"),
  ENCODING,
  text("base-url", "URL", "baseUrl", "Overrides system.base_url"),
  text("prefix", "PATH", "prefix", "Goes before URLs that have no leading slash"),
  valued(
    "auth-mode",
    "auth|no",
    "authMode",
    (mode) => toWord(mode, ["auth", "no"] as const, "a mode"),
    "Whether a step sends the token unless it says",
  ),
  toggle("dont-stop-on-error", "dontStopOnError", "After a failure, goes on with the next step"),
  toggle("keep-going", "keepGoing", "After a failure, goes on with the next file"),
  valued("delay", "TIME", "delay", toDuration, "A pause before each request"),
  valued("timeout", "TIME", "timeout", toTimeLimit, "The limit for a whole exchange (30s)"),
  valued("max-body", "SIZE", "maxBody", toSize, "The limit for a decoded body (256MB)"),
  toggle("dry", "dry", "Prints the requests; sends, runs and saves nothing"),
  toggle("allow-exec", "allowExec", "Lets code and shell actions run"),
  valued("seed", "N", "seed", (seed) => toCount(seed), "Repeats a run's random values"),
  { ...list("tag", "TAG", "tags", "Runs only files with this tag; all tags must match"), short: "t" },
  toggle("tags-or", "tagsOr", "Any one --tag is enough"),
  list("exclude-tag", "TAG", "excludeTags", "Leaves out files with this tag"),
  valued("jobs", "N", "jobs", (jobs) => toCount(jobs, 1), "Runs N files at once, each isolated"),
  valued("shard", "I/N", "shard", toShard, "Runs one of N even parts of the files"),
  { name: "recursive", short: "r", about: "Changes nothing: folders are always read to any depth", read: () => ({}) },
  text("cacert", "FILE", "cacert", "Also trusts this certificate authority"),
  text("cert", "FILE", "cert", "A client certificate"),
  text("cert-key", "FILE", "certKey", "Its key"),
  toggle("insecure", "insecure", "Accepts any certificate"),
  text("proxy", "URL", "proxy", "Sends requests through this proxy"),
  text("config", "FILE", "config", "Defaults for these flags (restest.config.json)"),
  text("profile", "NAME", "profile", "Lays one of the config's profiles over it"),
  toggle("quiet", "quiet", "Prints only failures"),
  NO_COLORS,
  toggle("curl", "curl", "Prints a curl command for each request"),
  toggle("debug-file-name", "debugFileName", "Names each file as it loads"),
  toggle("step", "step", "On a terminal, pauses before every request"),
  toggle("no-break", "noBreak", "Does not pause at a step's break"),
  text("junit", "FILE", "junit", "Writes JUnit XML"),
  text("json", "FILE", "json", "Writes the results as JSON"),
  text("html", "FILE", "html", "Writes one page to look at"),
  text("log", "FILE", "log", "Appends each exchange and its curl command"),
  toggle("log-clean", "logClean", "Starts the log afresh"),
  text("csv", "FILE", "csv", "Writes each request's timing, tab-separated"),
  text("postman", "FILE", "postman", "Writes the requests as a Postman collection"),
  text("postman-name", "NAME", "postmanName", "The collection's name"),
  text("postman-base-url", "TEXT", "postmanBaseUrl", "Stands in it for the base URL"),
  text("postman-auth-name", "NAME", "postmanAuthName", "The name of its authorization header"),
  text("postman-auth-value", "TEXT", "postmanAuthValue", "That header's value"),
];

export const DEMO_FLAGS: readonly Flag[] = [
  toggle("serve", "serve", "Keeps the API up, and runs nothing"),
  valued("port", "N", "port", toPort, "The port to serve on; a free one by default"),
];

export const OUT: Flag = text("out", "FOLDER", "out", "Writes a NAME.json for each file there");

export const ALL_FLAGS: readonly Flag[] = [...RUN_FLAGS, ...DEMO_FLAGS, OUT];

/** Other spellings that users bring with them. */
export const FLAG_ALIASES: ReadonlyMap<string, string> = new Map([
  // One name keeps the files of both in the order in which they were given.
  ["env-cf", "env-load"],
  ["allow-code", "allow-exec"],
]);

/** Lays settings over others. Variables and files of variables add up; anything else replaces. */
export function layered(under: Settings, over: Settings): Settings {
  return {
    ...under,
    ...over,
    vars: { ...under.vars, ...over.vars },
    keys: { ...under.keys, ...over.keys },
    secrets: { ...under.secrets, ...over.secrets },
    envLoad: [...(under.envLoad ?? []), ...(over.envLoad ?? [])],
  };
}
