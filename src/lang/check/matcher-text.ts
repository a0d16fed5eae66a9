import { LangError } from "../error.js";
import { parseJson } from "../json.js";
import type { Json } from "../value.js";

export const BARE_MATCHERS: readonly string[] = ["$exists", "$absent", "$empty"];
export const MATCHERS_WITH_TEXT_FORM: readonly string[] = [
  ...["$length", "$regex", "$includes", "$all", "$not", "$and", "$or", "$if"],
  ...["$type", "$in", "$gt", "$gte", "$lt", "$lte"],
];
const SIGNS = new Map(Object.entries({ ">": "$gt", ">=": "$gte", "<": "$lt", "<=": "$lte" }));

/** The name and the argument of a matcher in its text form; undefined for ordinary text. */
export function splitMatcher(text: string): { name: string; argument: string } | undefined {
  const [, name = "", rest = ""] = /^(\$[a-z]+)(?:\s(.*))?$/s.exec(text) ?? [];
  const argument = rest.trim();
  if (BARE_MATCHERS.includes(name)) {
    if (argument) throw new LangError(`${name} takes no argument.`, `Write \\${name} for text that starts so.`);
  } else if (!MATCHERS_WITH_TEXT_FORM.includes(name)) return undefined;
  else if (!argument) throw new LangError(`${name} needs an argument.`, `Write \\${name} for the text itself.`);
  return { name, argument };
}

/** A matcher's argument as its object form has it. `read` turns JSON, another matcher or bare text into a value. */
export function matcherArgument(name: string, argument: string, read = readArgument): Json {
  if (name === "$regex") {
    const [, source, flags] = /^\/(.*)\/([ims]*)$/s.exec(argument) ?? [];
    if (source !== undefined) return flags ? `(?${flags})${source}` : source;
    const quoted = parseJson(argument);
    return typeof quoted === "string" ? quoted : argument;
  }
  const [, sign, bound = ""] = (name === "$length" && /^([<>]=?|==?|!=)\s*(.+)$/s.exec(argument)) || [];
  if (sign === undefined) return read(argument);
  return sign.startsWith("=") ? read(bound) : { [SIGNS.get(sign) ?? "$not"]: read(bound) };
}

function readArgument(argument: string): Json {
  const value = parseJson(argument);
  if (value !== undefined) return value;
  if (!/^[[{]/.test(argument)) return argument;
  throw new LangError(
    "This argument looks like JSON, but is not.",
    "Put keys, text and placeholders in double quotes.",
  );
}
