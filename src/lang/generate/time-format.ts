// Writing and reading times with strftime's tokens, as C, Python and Rust's chrono spell them.
import { LangError } from "../error.js";
import { escapeRegex } from "../regex.js";

/** A time as a wall clock shows it, kept in a Date's UTC fields, and that clock's minutes east of UTC. */
export interface Time {
  readonly clock: Date;
  readonly offset: number;
  /** The offset is that of this machine at that moment, so it changes with daylight saving. */
  readonly isLocal?: boolean;
}

type Field = "year" | "month" | "day" | "hour" | "minute" | "second" | "ms" | "pm" | "offset" | "epoch" | "yearDay";
type Fields = Partial<Record<Field, number>>;

interface Token {
  readonly pattern: string;
  write(time: Time): string;
  read?(text: string): Fields;
}

export const DAY_MS = 86_400_000;
const MONTHS = "January February March April May June July August September October November December".split(" ");
const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const SHORTHANDS: Readonly<Record<string, string>> = {
  F: "%Y-%m-%d",
  T: "%H:%M:%S",
  X: "%H:%M:%S",
  R: "%H:%M",
  D: "%m/%d/%y",
  x: "%m/%d/%y",
  r: "%I:%M:%S %p",
  c: "%a %b %e %H:%M:%S %Y",
  v: "%e-%b-%Y",
  "+": "%Y-%m-%dT%H:%M:%S%.f%:z",
};

function numeric(field: Field | undefined, digits: number, get: (clock: Date) => number, fill = "0"): Token {
  return {
    pattern: digits === 4 ? String.raw`\d{4}` : String.raw`${fill === " " ? " ?" : ""}\d{1,${digits}}`,
    write: ({ clock }) => String(get(clock)).padStart(digits, fill),
    read: (text) => (field ? { [field]: Number(text) } : {}),
  };
}

function named(names: readonly string[], letters: number, get: (clock: Date) => number, field?: Field): Token {
  const words = names.map((name) => name.slice(0, letters));
  return {
    pattern: words.join("|"),
    write: ({ clock }) => words[get(clock)] ?? "",
    read: (text) =>
      field ? { [field]: words.findIndex((word) => word.toLowerCase() === text.toLowerCase()) + 1 } : {},
  };
}

function fraction(dot: string, digits?: number): Token {
  const written = digits ?? (dot ? 3 : 9);
  return {
    pattern: digits ? String.raw`${escapeRegex(dot)}\d{${digits}}` : dot ? String.raw`(?:\.\d+)?` : String.raw`\d+`,
    write: ({ clock }) => dot + String(clock.getUTCMilliseconds()).padStart(3, "0").padEnd(written, "0"),
    read: (text) => ({ ms: Number(text.replace(".", "").padEnd(3, "0").slice(0, 3)) }),
  };
}

function zone(colon: string): Token {
  const two = (part: number): string => String(Math.floor(part)).padStart(2, "0");
  return {
    pattern: String.raw`Z|[+-]\d\d:?\d\d`,
    write: ({ offset }) =>
      `${offset < 0 ? "-" : "+"}${two(Math.abs(offset) / 60)}${colon}${two(Math.abs(offset) % 60)}`,
    read: (text) => ({
      offset: (text[0] === "-" ? -1 : 1) * (Number(text.slice(1, 3)) * 60 + Number(text.slice(1).slice(-2))),
    }),
  };
}

const month = (clock: Date): number => clock.getUTCMonth();
const weekday = (clock: Date): number => clock.getUTCDay();
const halfDay = (clock: Date): number => (clock.getUTCHours() < 12 ? 0 : 1);
const hour12 = (clock: Date): number => clock.getUTCHours() % 12 || 12;
const yearDay = (clock: Date): number => Math.floor((+clock - Date.UTC(clock.getUTCFullYear(), 0)) / DAY_MS) + 1;
/** An ISO week belongs to the year that its Thursday is in. */
const thursdayOf = (clock: Date): Date => new Date(+clock + (4 - (weekday(clock) || 7)) * DAY_MS);
const plain = (text: string): Token => ({ pattern: escapeRegex(text), write: () => text });

const TOKENS: Readonly<Record<string, () => Token>> = {
  Y: () => numeric("year", 4, (clock) => clock.getUTCFullYear()),
  y: () => ({
    ...numeric("year", 2, (clock) => clock.getUTCFullYear() % 100),
    read: (text) => ({ year: Number(text) + (Number(text) < 69 ? 2000 : 1900) }),
  }),
  m: () => numeric("month", 2, (clock) => month(clock) + 1),
  d: () => numeric("day", 2, (clock) => clock.getUTCDate()),
  e: () => numeric("day", 2, (clock) => clock.getUTCDate(), " "),
  j: () => numeric("yearDay", 3, yearDay),
  H: () => numeric("hour", 2, (clock) => clock.getUTCHours()),
  k: () => numeric("hour", 2, (clock) => clock.getUTCHours(), " "),
  I: () => numeric("hour", 2, hour12),
  l: () => numeric("hour", 2, hour12, " "),
  M: () => numeric("minute", 2, (clock) => clock.getUTCMinutes()),
  S: () => numeric("second", 2, (clock) => clock.getUTCSeconds()),
  C: () => numeric(undefined, 2, (clock) => Math.floor(clock.getUTCFullYear() / 100)),
  q: () => numeric(undefined, 1, (clock) => Math.floor(month(clock) / 3) + 1),
  U: () => numeric(undefined, 2, (clock) => Math.floor((yearDay(clock) + 6 - weekday(clock)) / 7)),
  W: () => numeric(undefined, 2, (clock) => Math.floor((yearDay(clock) + 7 - (weekday(clock) || 7)) / 7)),
  V: () => numeric(undefined, 2, (clock) => Math.ceil(yearDay(thursdayOf(clock)) / 7)),
  G: () => numeric(undefined, 4, (clock) => thursdayOf(clock).getUTCFullYear()),
  g: () => numeric(undefined, 2, (clock) => thursdayOf(clock).getUTCFullYear() % 100),
  w: () => numeric(undefined, 1, weekday),
  u: () => numeric(undefined, 1, (clock) => weekday(clock) || 7),
  b: () => named(MONTHS, 3, month, "month"),
  h: () => named(MONTHS, 3, month, "month"),
  B: () => named(MONTHS, 9, month, "month"),
  a: () => named(WEEKDAYS, 3, weekday),
  A: () => named(WEEKDAYS, 9, weekday),
  p: () => named(["AM", "PM"], 2, halfDay, "pm"),
  P: () => named(["am", "pm"], 2, halfDay, "pm"),
  z: () => zone(""),
  ":z": () => zone(":"),
  Z: () => ({
    pattern: String.raw`[A-Z]{1,5}|[+-]\d\d:?\d\d`,
    write: (time) => (time.offset ? zone(":").write(time) : "UTC"),
    read: (text) => (/^[+-]/.test(text) ? (zone(":").read?.(text) ?? {}) : { offset: 0 }),
  }),
  s: () => ({
    pattern: String.raw`-?\d+`,
    write: (time) => String(Math.floor(instantOf(time) / 1000)),
    read: (text) => ({ epoch: Number(text) * 1000 }),
  }),
  n: () => plain("\n"),
  t: () => plain("\t"),
  "%": () => plain("%"),
};

export function tokensOf(format: string): Token[] {
  return [...format.matchAll(/%([-_0]?)(\.?[369]?f|:z|.?)|[^%]+/gs)].flatMap(([written, padding, name]): Token[] => {
    if (name === undefined) return [plain(written)];
    if (name.endsWith("f")) return [fraction(name.startsWith(".") ? "." : "", Number(/\d/.exec(name)) || undefined)];
    const shorthand = SHORTHANDS[name];
    if (shorthand) return tokensOf(shorthand);
    const token = TOKENS[name]?.();
    if (!token)
      throw new LangError(`"${written}" is not a token of a time format.`, "The usual ones are %Y %m %d %H %M %S.");
    if (!padding) return [token];
    const repad = (lead: string): string => (padding === "-" ? "" : padding.replace("_", " ").repeat(lead.length));
    return [
      { ...token, pattern: ` *${token.pattern}`, write: (time) => token.write(time).replace(/^[0 ]+(?=\d)/, repad) },
    ];
  });
}

export function instantOf({ clock, offset }: Time): number {
  return clock.getTime() - Math.round(offset * 60_000);
}

/** What this machine's clock shows at an instant. */
export function localTimeAt(instant: number): Time {
  const moment = new Date(instant);
  const clock = new Date(0);
  clock.setUTCFullYear(moment.getFullYear(), moment.getMonth(), moment.getDate());
  clock.setUTCHours(moment.getHours(), moment.getMinutes(), moment.getSeconds(), moment.getMilliseconds());
  return { clock, offset: (clock.getTime() - instant) / 60_000, isLocal: true };
}

/** When this machine's clock shows a time. One that comes twice, or is skipped, has the offset before the change. */
export function onLocalClock(clock: Date): Time {
  // Date reads ISO 8601 with no offset as local time.
  const instant = Number.isNaN(clock.getTime()) ? Number.NaN : Date.parse(clock.toISOString().slice(0, -1));
  return { clock, offset: (clock.getTime() - instant) / 60_000, isLocal: true };
}

/** Whether a format has Z, UTC or GMT as plain text. */
function saysUtc(format: string): boolean {
  return /(?<![a-z])(?:Z|UTC|GMT)(?![a-z])/i.test(format.replace(/%[-_0.:\d]*./g, " "));
}

/** Whether a time in this format means the same instant everywhere. */
export function fixesInstant(format: string): boolean {
  return saysUtc(format) || /%:?[zZs+]/.test(format.replaceAll("%%", ""));
}

export function writeTime(time: Time, format: string): string {
  return tokensOf(format)
    .map((token) => token.write(time))
    .join("");
}

/** Undefined unless the text is in the format and names a time that exists. */
export function readTime(text: string, format: string): Time | undefined {
  const tokens = tokensOf(format);
  const parts = new RegExp(`^${tokens.map(({ pattern }) => `(${pattern})`).join("")}$`, "i").exec(text);
  if (!parts) return undefined;
  const fields: Fields = Object.assign({}, ...tokens.map((token, index) => token.read?.(parts[index + 1] ?? "")));
  const {
    year = 2000,
    month = 1,
    day = 1,
    minute = 0,
    second = 0,
    ms = 0,
    offset = saysUtc(format) ? 0 : undefined,
    pm,
    epoch,
    yearDay = 1,
  } = fields;
  if (epoch !== undefined) return Number.isNaN(+new Date(epoch)) ? undefined : { clock: new Date(epoch), offset: 0 };
  const { hour: written = 0 } = fields;
  const hour = pm ? (written % 12) + (pm - 1) * 12 : written;
  const clock = new Date(Date.UTC(2000, 0, 1, hour, minute, second, ms));
  clock.setUTCFullYear(year, month - 1, day);
  const exists = clock.getUTCMonth() === month - 1 && written < (pm ? 13 : 24) && minute < 60 && second < 60;
  clock.setUTCDate(day + yearDay - 1);
  if (!exists || clock.getUTCFullYear() !== year) return undefined;
  return offset === undefined ? onLocalClock(clock) : { clock, offset };
}
