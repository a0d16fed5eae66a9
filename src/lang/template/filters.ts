// What follows the bars of a placeholder: the functions, and `raw`, `all` and `default:TEXT`.
import rules from "#grammar/path";
import { LangError } from "../error.js";
import { applying, type Call, type Calling, callOf, type Pieces } from "../functions/call.js";
import { type CallSyntax, endOfCall, unescapeArgument } from "../functions/syntax.js";
import { textOf } from "../json.js";
import { spellsNumber } from "../number.js";
import { parserFor } from "../parser.js";
import type { Json } from "../value.js";

export type Filter =
  { readonly name: "raw" } | { readonly name: "default"; readonly text: string } | (Call & { readonly all?: true });

/** Turns an argument into pieces. A bare word is a variable, and quoted text may hold placeholders. */
export type ArgumentReader = (text: string, isVariable: boolean) => Pieces;

const parseCall = parserFor<CallSyntax>(
  { ...rules, ParserStart: "filter" },
  (text) =>
    new LangError(
      `"${text}" is not a function with its arguments.`,
      "Write |name, or |name('text', variable). To go on with a path, write %(x.name().key)s.",
    ),
);

/** Cuts the inside of a placeholder at its bars. One inside brackets or arguments belongs to those. */
export function splitAtBars(inside: string): string[] {
  let plain = inside;
  for (let at = 0; at < inside.length; at++) {
    const end = endOfCall(inside, at);
    if (end === undefined) continue;
    plain = plain.slice(0, at + 1).padEnd(end, "_") + plain.slice(end);
    at = end - 1;
  }
  let start = 0;
  return plain.split(/\|(?![^[]*\])/).map(({ length }) => {
    start += length + 1;
    return inside.slice(start - length - 1, start - 1).trimStart();
  });
}

export function parseFilters(written: readonly string[], readArgument: ArgumentReader): Filter[] {
  const filters: Filter[] = [];
  for (const whole of written) {
    const text = whole.trim();
    const last = filters.at(-1);
    if (whole.startsWith("default:")) filters.push({ name: "default", text: whole.slice("default:".length) });
    else if (text === "raw") filters.push({ name: "raw" });
    else if (text !== "all" && text !== "all()") filters.push(readCall(text, readArgument));
    else if (last && "definition" in last && last.definition.takes === "search")
      filters.splice(-1, 1, { ...last, all: true });
    else throw new LangError("|all needs xpath, css or regex before it.");
  }
  return filters;
}

function readCall(text: string, readArgument: ArgumentReader): Call {
  if (/^default\b/.test(text)) throw new LangError("A default follows a colon.", "Write |default:TEXT.");
  const { name, given } = parseCall(text);
  const pieces = given.map(({ type, start, end }) => {
    const written = text.slice(start, end);
    if (type === "text") return readArgument(unescapeArgument(written.slice(1, -1), written.charAt(0)), false);
    return spellsNumber(written) ? [written] : readArgument(written, true);
  });
  return callOf(name, pieces, ["raw", "default:TEXT"]);
}

/** Undefined for a value that is not set. `values` are those of the placeholders in the arguments. */
export function applyFilters(
  filters: readonly Filter[],
  first: Json | undefined,
  name: string,
  values: readonly Json[],
  calling: Calling,
): Json | undefined {
  let [value, subject] = [first, name];
  let fruitless: string | undefined;
  for (const filter of filters) {
    if ("text" in filter) value ??= filter.text;
    if (!("definition" in filter) || value === undefined) continue;
    const { all, definition } = filter;
    const input =
      definition.takes === "any" || definition.takes === "list" || definition.takes === "object"
        ? value
        : textOf(value);
    const results = applying(filter, { values, calling, all })(input, () => `"${subject}"`);
    value = all ? results : results[0];
    if (value === undefined) fruitless = `${filter.name}() finds nothing in "${subject}".`;
    subject += `|${filter.name}`;
  }
  if (value === undefined && fruitless) throw new LangError(fruitless, "To allow that, add |default:TEXT.");
  return value;
}
