import { type Context, createContext, runInContext } from "node:vm";
import { LangError, messageOf } from "./error.js";
import { MAX_REGEX_MS } from "./limits.js";

/** Also takes the spellings of Python and Rust: leading flags such as `(?i)`, and `(?P<name>...)`. */
export function compileRegex(text: string): RegExp {
  const [, anchor = "", flags = "", rest = text] =
    /^(\^?)\(\?([ims]+)\)(.*)$/s.exec(text) ?? /^(\^?)\(\?([ims]+):([^()]*\)\$?)$/s.exec(text) ?? [];
  const isGroup = flags !== "" && text.startsWith(`${anchor}(?${flags}:`);
  const source = (anchor + (isGroup ? "(?:" : "") + rest).replaceAll("(?P<", "(?<");
  try {
    // Only the u flag takes an emoji for one character, but it refuses needless escapes such as \-.
    return new RegExp(source, `${flags}u`);
  } catch {
    return compileLeniently(source, flags);
  }
}

function compileLeniently(source: string, flags: string): RegExp {
  try {
    return new RegExp(source, /\\p\{/i.test(source) ? `${flags}u` : flags);
  } catch (error) {
    const cause = messageOf(error).split(": ").at(-1);
    throw new LangError(`This is not a regular expression: ${cause?.toLowerCase()}.`);
  }
}

export function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
}

export const STEPS_WITHOUT_A_LIMIT = 1e9;

/** At worst a search takes the length of the text to this power. Exact counts such as {4} leave no choice to go back to. */
export function degreeOf({ source }: RegExp): number {
  if (/\)[*+{]/.test(source)) return Number.MAX_SAFE_INTEGER;
  const open = source.replace(/\{\d+\}/g, "");
  return (open.match(/[*+{?|]/g)?.length ?? 0) + (open === source ? 1 : 2);
}

/** Searches with a time limit wherever backtracking could run away. The limit is too dear to pay everywhere. */
export function search(regex: RegExp, text: string): RegExpExecArray | null {
  if ((text.length + 1) ** degreeOf(regex) < STEPS_WITHOUT_A_LIMIT) return regex.exec(text);
  return limitingTime(`The regular expression /${regex.source}/`, () => regex.exec(text));
}

// Only holds the work for the length of one call; a new context each time would cost a millisecond.
let timedContext: Context | undefined;

export function limitingTime<T>(what: string, work: () => T, ms = MAX_REGEX_MS): T {
  timedContext ??= createContext();
  timedContext.work = work;
  try {
    return runInContext("work()", timedContext, { timeout: ms });
  } catch (error) {
    if (!/Script execution timed out/.test(String(error))) throw error;
    throw new LangError(
      `${what} took more than ${ms / 1000} s, which is the limit.`,
      ms > MAX_REGEX_MS
        ? undefined
        : "A repeat inside a repeat, such as (a+)+, can take for ever on text that nearly matches.",
    );
  } finally {
    timedContext.work = undefined;
  }
}
