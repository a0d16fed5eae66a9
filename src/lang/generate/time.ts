import { LangError } from "../error.js";
import { describe, type Json } from "../value.js";
import { DATE_FORMAT } from "./choices.js";
import { instantOf, localTimeAt, onLocalClock, readTime, type Time, writeTime } from "./time-format.js";

const ISO = /^\d{4}-\d\d-\d\d(?:([T ])\d\d:\d\d(:\d\d)?(\.\d+)?( ?UTC|Z| ?[+-]\d\d:?\d\d)?)?$/;
const UNIT_MS = new Map(Object.entries({ second: 1000, minute: 60_000, hour: 3_600_000 }));
const UNIT_DAYS = new Map(Object.entries({ day: 1, week: 7 }));
const UNIT_MONTHS = new Map(Object.entries({ month: 1, year: 12 }));

export interface TimeRange {
  /** Without one, any ISO 8601 date or time. */
  readonly format?: string | undefined;
  readonly min?: string | undefined;
  readonly max?: string | undefined;
}

export interface Shift {
  readonly months: number;
  readonly days: number;
  readonly ms: number;
}

export function now(inUtc: boolean): Time {
  return inUtc ? { clock: new Date(), offset: 0 } : localTimeAt(Date.now());
}

/** The format that an ISO 8601 text is written in. */
function isoFormatOf(text: string): string | undefined {
  const [whole, separator, seconds, fraction, zone = ""] = ISO.exec(text) ?? [];
  if (!separator) return whole && DATE_FORMAT;
  const offset = zone.replace(/[+-].*/, (digits) => (digits.includes(":") ? "%:z" : "%z"));
  return `${DATE_FORMAT}${separator}%H:%M${seconds ? ":%S" : ""}${fraction ? "%.f" : ""}${offset}`;
}

/** Reads ISO 8601, or else `format`, and says which format it was. */
function parseTime(text: string, format?: string): { time: Time; format: string } {
  for (const candidate of [isoFormatOf(text), format]) {
    const time = candidate === undefined ? undefined : readTime(text, candidate);
    if (time && candidate) return { time, format: candidate };
  }
  const hint = `Write it as 2024-01-31 or 2024-01-31T09:30:00Z${format ? `, or as ${format}` : ""}.`;
  throw new LangError(`${describe(text)} is not a date that exists.`, hint);
}

export function parseShift(text: string): Shift {
  const terms = [...text.matchAll(/\s*([+-]?) ?(\d+) ?([a-z]+?)s?\b\s*,?/giy)];
  let [months, days, ms] = [0, 0, 0];
  for (const [, sign, count, written = ""] of terms) {
    const [amount, unit] = [Number(`${sign}${count}`), written.toLowerCase()];
    months += amount * (UNIT_MONTHS.get(unit) ?? 0);
    days += amount * (UNIT_DAYS.get(unit) ?? 0);
    ms += amount * (UNIT_MS.get(unit) ?? (UNIT_MONTHS.has(unit) || UNIT_DAYS.has(unit) ? 0 : Number.NaN));
  }
  if (terms.length && terms.map(([term]) => term).join("") === text && !Number.isNaN(ms)) return { months, days, ms };
  throw new LangError(`${describe(text)} is not a span of time.`, 'Write it as "3 days", "-2 weeks" or "+1 month".');
}

/** A day that the new month lacks becomes its last. Days move the calendar, and hours are time that passes. */
function shiftTime({ clock, offset, isLocal }: Time, { months, days, ms }: Shift): Time {
  const moved = new Date(clock);
  moved.setUTCMonth(clock.getUTCMonth() + months + 1, 0);
  moved.setUTCDate(Math.min(clock.getUTCDate(), moved.getUTCDate()) + days);
  const onThatDay = isLocal && (months || days) ? onLocalClock(moved) : { clock: moved, offset };
  const result = isLocal ? localTimeAt(instantOf(onThatDay) + ms) : { clock: new Date(moved.getTime() + ms), offset };
  const year = result.clock.getUTCFullYear();
  if (!(year >= 0 && year <= 9999)) throw new LangError("The date would fall outside the years 0 to 9999.");
  return result;
}

export function calculateDate(from: string | undefined, shift: Shift | undefined, format: string | undefined): string {
  const start = from === undefined ? { time: now(false), format: DATE_FORMAT } : parseTime(from, format);
  return writeTime(shift ? shiftTime(start.time, shift) : start.time, format ?? start.format);
}

export function boundOf(text: string, format: string | undefined): number {
  return instantOf(parseTime(text, format).time);
}

/** A bound as this machine's clock shows it, in the milliseconds of a `Time`'s clock. */
export function localBoundOf(text: string, format: string | undefined): number {
  const { time } = parseTime(text, format);
  return (time.isLocal ? time : localTimeAt(instantOf(time))).clock.getTime();
}

/** What the value should be and is not, to follow "should"; undefined if it is in the range. */
export function checkTime(actual: Json | undefined, { format, min, max }: TimeRange): string | undefined {
  const written = typeof actual === "string" ? (format ?? isoFormatOf(actual)) : undefined;
  const time = written === undefined ? undefined : readTime(String(actual), written);
  if (!time) return `be a real date or time in the format ${format ?? "of ISO 8601"}`;
  if (min !== undefined && instantOf(time) < boundOf(min, format)) return `be ${min} or later`;
  return max !== undefined && instantOf(time) > boundOf(max, format) ? `be ${max} or earlier` : undefined;
}
