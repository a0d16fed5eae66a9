// The variables that start with `$`, as computed values.
import type { Value } from "../draft.js";
import { concat, variable } from "../text.js";

export interface Dynamic {
  /** What to call it, unless that name is taken. */
  readonly name: string;
  readonly value: Value;
}

const UNITS: Readonly<Record<string, string>> = {
  y: "years",
  M: "months",
  w: "weeks",
  d: "days",
  h: "hours",
  m: "minutes",
  s: "seconds",
};
/** The tokens that Day.js and .NET share, or that only one of them has. */
const TOKENS: Readonly<Record<string, string>> = {
  YYYY: "%Y",
  yyyy: "%Y",
  YY: "%y",
  yy: "%y",
  MMMM: "%B",
  MMM: "%b",
  MM: "%m",
  DD: "%d",
  dd: "%d",
  dddd: "%A",
  ddd: "%a",
  HH: "%H",
  hh: "%I",
  mm: "%M",
  ss: "%S",
  SSS: "%3f",
  fff: "%3f",
  T: "T",
};
const LETTERS: Readonly<Record<string, string>> = {
  alphabetic: "A-Za-z",
  alphanumeric: "A-Za-z0-9_",
  hexadecimal: "0-9a-f",
};
const OFFSET = String.raw`(?:\s+([+-]?\d{1,6})\s+([yMwdhms]))?$`;

export const IS_UUID = /^\$(?:guid|uuid|random\.uuid|randomUUID)(?:\(\))?$/;

/** Undefined for one that has no translation. */
export function dynamicOf(written: string): Dynamic | undefined {
  if (IS_UUID.test(written)) return drawn("uuid", { type: "uuid" });
  if (written === "$random.email") return drawn("email", { type: "email" });
  const [, name] = /^\$(?:processEnv\s+|env\.)(\w+)$/.exec(written) ?? [];
  if (name) return { name, value: { $env: name } };
  return numberOf(written) ?? lettersOf(written) ?? timeOf(written);
}

function drawn(name: string, how: Value): Dynamic {
  return { name: `random_${name}`, value: { $generate: how } };
}

function numberOf(written: string): Dynamic | undefined {
  const [, kind, given] = /^\$(randomInt|random\.integer|random\.float)(?![\w.])(.*)$/.exec(written) ?? [];
  if (given === undefined) return undefined;
  const bounds = given
    .split(/[\s(),]+/)
    .filter(Boolean)
    .map(Number);
  const [min = 0, end = 1000] = bounds;
  if ((bounds.length !== 0 && bounds.length !== 2) || !(min < end) || !Number.isFinite(end - min)) return undefined;
  if (kind === "random.float") return drawn("float", { type: "float", min, max: end });
  // The upper bound is never drawn.
  return bounds.every(Number.isSafeInteger) ? drawn("int", { type: "int", min, max: end - 1 }) : undefined;
}

function lettersOf(written: string): Dynamic | undefined {
  const [, kind = "", length] =
    /^\$random\.(alphabetic|alphanumeric|hexadecimal)\(\s*([1-9]\d{0,3})\s*\)$/.exec(written) ?? [];
  return length ? drawn("text", { type: "string", pattern: `^[${LETTERS[kind]}]{${length}}$` }) : undefined;
}

function timeOf(written: string): Dynamic | undefined {
  const spelled = written === "$isoTimestamp" ? "$datetime iso8601" : written;
  const pattern = String.raw`^\$(?:timestamp|(datetime|localDatetime)\s+(iso8601|rfc1123|"[^"]+"|'[^']+'))${OFFSET}`;
  const [found, kind, style, amount, unit = ""] = new RegExp(pattern).exec(spelled) ?? [];
  const isLocal = kind === "localDatetime";
  const format = found && (style === undefined ? "%s" : formatOf(style, isLocal));
  if (!format) return undefined;
  const from = concat([variable(`${isLocal ? "NOW" : "NOW_UTC"}|replace(' ', 'T')`), isLocal ? "" : "Z"]);
  const add = amount && `${Number(amount)} ${UNITS[unit]}`;
  return { name: kind ? "datetime" : "timestamp", value: { $date: { from, add, format } } };
}

function formatOf(style: string, isLocal: boolean): string | undefined {
  if (style === "iso8601") return isLocal ? "%Y-%m-%dT%H:%M:%S%:z" : "%Y-%m-%dT%H:%M:%S%.3fZ";
  if (style === "rfc1123") return `%a, %d %b %Y %H:%M:%S ${isLocal ? "%z" : "GMT"}`;
  const parts = Array.from(style.slice(1, -1).matchAll(/\[([^\]%]*)\]|([a-z%])\2*|./gi), ([all, literal, letter]) =>
    letter ? TOKENS[all] : (literal ?? all),
  );
  return parts.includes(undefined) ? undefined : parts.join("");
}
