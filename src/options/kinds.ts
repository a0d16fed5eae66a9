// The kinds of value that options have: how a flag or a config file writes one, and what a program must pass.
import { toBoolean, toCount, toDuration, toSize, toText, toTimeLimit, toWord } from "../lang/convert.js";
import { LangError } from "../lang/error.js";
import { describe, type Json } from "../lang/value.js";
import { isEncoding } from "../source/encoding.js";

export interface Kind<T> {
  /** Ends the library's sentence "The option must be…". */
  readonly mustBe: string;
  holds(value: unknown): boolean;
  /** With this, every use of a flag counts, not only the last. */
  join?(earlier: T, later: T): T;
}

export interface FlagKind<T> extends Kind<T> {
  /** What follows the flag, as help names it. Absent for a switch. */
  readonly takes?: string;
  /** More pairs may follow the flag, and a config file may give them as an object. */
  readonly isPairs?: boolean;
  /** A path in a config file is relative to that file. */
  isPath?(text: string): boolean;
  read(value: Json, flag: string): T;
}

type Variables = Readonly<Record<string, unknown>>;

const isCount = (value: unknown, least: number): boolean => Number.isSafeInteger(value) && Number(value) >= least;
const isTime = (value: unknown, least: number): boolean =>
  typeof value === "number" && value >= least && value < 2 ** 31;

export const SWITCH: FlagKind<boolean> = {
  mustBe: "true or false",
  holds: (value) => typeof value === "boolean",
  read: (value) => toBoolean(value),
};

export const IGNORED: FlagKind<boolean> = { ...SWITCH, read: () => true };

export const TEXT: FlagKind<string> = {
  takes: "TEXT",
  mustBe: "text",
  holds: (value) => typeof value === "string",
  read: (value) => toText(value),
};

export const TEXTS: FlagKind<readonly string[]> = {
  takes: "TEXT",
  mustBe: "a list of texts",
  holds: (value) => Array.isArray(value) && value.every(TEXT.holds),
  read: (value) => [toText(value)],
  join: (earlier, later) => [...earlier, ...later],
};

export const FILE: FlagKind<string> = { ...TEXT, takes: "FILE", isPath: () => true };

export const FILES: FlagKind<readonly string[]> = { ...TEXTS, takes: "FILE", isPath: () => true };

export const isWebUrl = (text: string): boolean => /^https?:\/\//i.test(text);

export const FILES_OR_URLS: FlagKind<readonly string[]> = { ...FILES, isPath: (text) => !isWebUrl(text) };

export const VARIABLES: Kind<Variables> = {
  mustBe: "an object",
  holds: (value) => typeof value === "object" && value !== null && !Array.isArray(value),
  join: (earlier, later) => ({ ...earlier, ...later }),
};

function toPair(pair: string, flag: string, isSecret: boolean): Variables {
  const colon = pair.indexOf(":");
  if (colon > 0) return { [pair.slice(0, colon)]: pair.slice(colon + 1) };
  throw new LangError(
    `${isSecret ? "The pair" : describe(pair)} has no name and colon before its value.`,
    `Write --${flag} ${/^[\w-]+(?==)/.exec(pair)?.[0] ?? "NAME"}:VALUE.`,
  );
}

export const PAIRS: FlagKind<Variables> = {
  ...VARIABLES,
  takes: "NAME:VALUE",
  isPairs: true,
  read: (value, flag) => toPair(toText(value), flag, false),
};

export const SECRET_PAIRS: FlagKind<Variables> = { ...PAIRS, read: (value, flag) => toPair(toText(value), flag, true) };

export const COUNT: FlagKind<number> = {
  takes: "N",
  mustBe: "a whole number",
  holds: (value) => isCount(value, 0),
  read: (value) => toCount(value),
};

export const POSITIVE: FlagKind<number> = {
  takes: "N",
  mustBe: "a whole number of 1 or more",
  holds: (value) => isCount(value, 1),
  read: (value) => toCount(value, 1),
};

export const SIZE: FlagKind<number> = { ...POSITIVE, takes: "SIZE", read: (value) => toSize(value) };

export const PERCENT: FlagKind<number> = {
  takes: "N",
  mustBe: "a number from 0 to 100",
  holds: (value) => typeof value === "number" && value >= 0 && value <= 100,
  read(value) {
    const percent = Number(/^(\d+(?:\.\d+)?)%?$/.exec(toText(value))?.[1]);
    if (percent <= 100) return percent;
    throw new LangError(`${describe(value)} is not a percentage.`, "Write a number from 0 to 100, such as 80.");
  },
};

export const PORT: FlagKind<number> = {
  ...COUNT,
  read(value) {
    if (toCount(value) > 65_535) throw new LangError(`${describe(value)} is not a port.`);
    return toCount(value);
  },
};

export const DURATION: FlagKind<number> = {
  takes: "TIME",
  mustBe: "milliseconds, 0 or more",
  holds: (value) => isTime(value, 0),
  read: (value) => toDuration(value),
};

export const TIME_LIMIT: FlagKind<number> = {
  takes: "TIME",
  mustBe: "milliseconds, 1 or more",
  holds: (value) => isTime(value, 1),
  read: (value) => toTimeLimit(value),
};

export const AUTH_MODE: FlagKind<"auth" | "no"> = {
  takes: "auth|no",
  mustBe: '"auth" or "no"',
  holds: (value) => value === "auth" || value === "no",
  read: (value) => toWord(value, ["auth", "no"] as const, "a mode"),
};

export const ENCODING: FlagKind<string> = {
  takes: "NAME",
  mustBe: 'the name of an encoding, such as "windows-1251"',
  holds: isEncoding,
  read(value) {
    const label = toText(value);
    if (isEncoding(label)) return label;
    throw new LangError(
      `${describe(value)} is not an encoding.`,
      "Give a name such as windows-1251, gbk or shift_jis.",
    );
  },
};

export const SHARD: FlagKind<{ readonly index: number; readonly of: number }> = {
  takes: "I/N",
  mustBe: "{index, of}, with index from 1 to of",
  holds: (value) => isCount(Object(value).index, 1) && isCount(Object(value).of, Object(value).index),
  read(value) {
    const [index = 0, of = 0] = /^\d+\/\d+$/.test(toText(value)) ? toText(value).split("/").map(Number) : [];
    if (index >= 1 && index <= of) return { index, of };
    throw new LangError(`${describe(value)} is not a shard.`, "Write 1/4 for the first of four.");
  },
};

export const SIGNAL: Kind<AbortSignal> = { mustBe: "an AbortSignal", holds: (value) => value instanceof AbortSignal };
