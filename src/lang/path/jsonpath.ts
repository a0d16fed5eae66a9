import type { JSONPathQuery } from "json-p3";
import { LangError, messageOf, type Span } from "../error.js";
import { textOf, toJson, withDoubles } from "../json.js";
import { MAX_NESTING } from "../limits.js";
import { asNumber } from "../number.js";
import { loadPackage } from "../packages.js";
import { limitingTime } from "../regex.js";
import { isList, isObject, type Json, own } from "../value.js";
import type { Found, Match } from "./match.js";

// The characters around a placeholder's number. A valid selector cannot hold them.
const HOLE = /\0(\d+)\x01/g;
const AROUND_HOLES = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\.{1,2}[\w-]*\0[\w\0\x01-]*|\0\d+\x01/gs;

export function isJsonPath(text: string): boolean {
  return /^\$(?:$|[.[\s])/.test(text);
}

/** Where the selector ends and its functions begin. Its own functions only stand inside brackets. */
export function endOfJsonPath(text: string): number {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[[\]]|\.\w+\(/gs)) {
    if (token === "[" || token === "]") depth += token === "[" ? 1 : -1;
    else if (depth === 0 && token.startsWith(".")) return index;
  }
  return text.length;
}

/** Checks an RFC 9535 selector, and gives the function that writes placeholder values into it as literals. */
export function parseJsonPath(text: string, holes: readonly Span[]): (values: readonly Json[]) => string {
  let marked = text;
  for (const [number, hole] of [...holes.entries()].reverse()) {
    marked = `${marked.slice(0, hole.start)}\0${number}\x01${marked.slice(hole.end)}`;
  }
  const fill = (values: readonly Json[]): string =>
    holes.length ? marked.replace(AROUND_HOLES, (part) => fillPart(part, values)) : text;
  compile(fill(holes.map(() => 0)));
  return fill;
}

function fillPart(part: string, values: readonly Json[]): string {
  const filled = (text: string, write: (value: Json) => string): string =>
    text.replace(HOLE, (_, number: string) => write(values[Number(number)] ?? null));
  if (part.startsWith("\0")) {
    return filled(part, (value) =>
      toJson(isList(value) || isObject(value) ? textOf(value) : (asNumber(value) ?? value)),
    );
  }
  if (part.startsWith(".")) {
    const name = filled(part.replace(/^\.+/, ""), textOf);
    return `${part.startsWith("..") ? ".." : ""}[${JSON.stringify(name)}]`;
  }
  return filled(part, (value) => {
    const inside = JSON.stringify(textOf(value)).slice(1, -1);
    return part.startsWith('"') ? inside : inside.replaceAll('\\"', '"').replaceAll("'", "\\'");
  });
}

function compile(selector: string): JSONPathQuery {
  const { JSONPathEnvironment, JSONPathError } = loadPackage("json-p3");
  try {
    return new JSONPathEnvironment({ maxRecursionDepth: MAX_NESTING + 2 }).compile(selector);
  } catch (error) {
    if (error instanceof RangeError) throw new LangError("This JSONPath is nested too deep.");
    const start = error instanceof JSONPathError ? Math.min(error.token.index, selector.length - 1) : 0;
    const cause = messageOf(error).replace(/ \('.*':\d+\)$/s, "");
    throw new LangError(`This is not valid JSONPath: ${cause}.`, undefined, { start, end: start + 1 });
  }
}

/** With `findsGaps`, a list also says which values lacked the selector's last key. */
export function evaluateJsonPath(selector: string, root: Json, findsGaps = false): Found {
  const query = compile(selector);
  const top: Match = { value: root };
  // The library compares doubles, so it only says where the hits are; the values come from the exact document.
  const document = asInput(withDoubles(root));
  const hitsOf = (one: JSONPathQuery): Match[] => {
    const locate = (): (string | number)[][] => Array.from(one.lazyQuery(document), (node) => node.location);
    const locations = /(?:match|search)\(/.test(selector) ? limitingTime("This JSONPath", locate) : locate();
    return locations.map((location) => location.reduce(descend, top));
  };
  const matches = hitsOf(query);
  const miss = { step: 0, tried: [top] };
  if (query.singularQuery()) return matches[0] ? { kind: "one", match: matches[0] } : { kind: "none", miss };

  const key = findsGaps && !selector.includes("..") ? lastKeyOf(query) : undefined;
  const holders = key === undefined ? [] : hitsOf(compile(`$${query.segments.slice(0, -1).join("")}`));
  const tried = holders.filter(({ value }) => own(value, key ?? "") === undefined);
  return {
    kind: "list",
    matches,
    gaps: tried.length ? [{ step: 0, tried, key }] : [],
    emptied: matches.length ? undefined : miss,
  };
}

function lastKeyOf({ segments }: JSONPathQuery): string | undefined {
  const [only, second] = segments.at(-1)?.selectors ?? [];
  return !second && only instanceof loadPackage("json-p3").jsonpath.selectors.NameSelector ? only.name : undefined;
}

/** The library's own JSON type lacks `readonly`; it changes nothing in a document. */
function asInput(document: unknown): Parameters<JSONPathQuery["lazyQuery"]>[0] {
  return document as Parameters<JSONPathQuery["lazyQuery"]>[0];
}

function descend(parent: Match, key: string | number): Match {
  const value = isList(parent.value) ? parent.value[Number(key)] : own(parent.value, String(key));
  return { value: value ?? null, parent, key };
}

/** The keys and indexes of a singular query, for saying how far it got. */
export function singularKeys(selector: string): (string | number)[] | undefined {
  const { selectors } = loadPackage("json-p3").jsonpath;
  const query = compile(selector);
  if (!query.singularQuery()) return undefined;
  return query.segments.flatMap(({ selectors: [one] }): (string | number)[] => {
    if (one instanceof selectors.NameSelector) return [one.name];
    return one instanceof selectors.IndexSelector ? [one.index] : [];
  });
}
