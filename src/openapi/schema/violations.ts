// Puts findings into words.
import { childPath } from "../../lang/path/print.js";
import { ownWords, type Quote, quote, type Sentence, say } from "../../lang/sentence.js";
import { isList, isObject, type Json, lengthOf, own } from "../../lang/value.js";
import { listed, plural } from "../../lang/wording.js";
import type { Place } from "../../source/place.js";
import type { Violation } from "../document.js";
import type { Finding } from "./findings.js";

const TYPE_WORDS: Readonly<Record<string, string>> = {
  string: "a string",
  number: "a number",
  integer: "an integer",
  boolean: "true or false",
  array: "a list",
  object: "an object",
};
const COUNTED: Readonly<Record<string, readonly [string, string?]>> = {
  Length: ["character"],
  Items: ["item"],
  Properties: ["property", "properties"],
};

/** Each once. Of a `writeOnly` property in a response, nothing is said but that it is there. */
export function violationsOf(findings: readonly Finding[], at: string): Violation[] {
  const keyOf = (steps: Finding["steps"]): string => JSON.stringify(steps);
  const leaks = new Set(findings.filter(({ rule }) => rule.kind === "leak").map(({ steps }) => keyOf(steps)));
  const isLeaked = ({ steps }: Finding): boolean =>
    leaks.size > 0 && steps.some((_, last) => leaks.has(keyOf(steps.slice(0, last + 1))));
  const unique = new Map<string, Violation>();
  for (const finding of findings) {
    if (finding.rule.kind !== "leak" && isLeaked(finding)) continue;
    const violation = violationOf(finding, finding.steps.reduce<string>(childPath, at));
    const hint = finding.nearestOf && `No alternative fits. This is from the nearest of ${finding.nearestOf}.`;
    const key = String(violation.message);
    if (!unique.has(key)) unique.set(key, hint && finding.nearestOf !== 1 ? { hint, ...violation } : violation);
  }
  return [...unique.values()];
}

function violationOf(finding: Finding, path: string): Violation {
  const { rule, value, isSecret, matches } = finding;
  const subject = path || ownWords("The body");
  const must = (place: Place, words: Sentence): Violation => {
    // A list or an object may hold a writeOnly value, so only its kind is told.
    const actual = isSecret || isList(value) || isObject(value) ? undefined : quote(value, path);
    return { rule: place, actual, message: say`${subject} must ${words}${actual ? say`, but is ${actual}` : ""}.` };
  };
  switch (rule.kind) {
    case "leak":
      return {
        rule: rule.place,
        message: say`${subject} is writeOnly, so it must not be in a response.`,
      };
    case "never":
      return { rule: rule.place, message: say`${subject} is not allowed.` };
    case "demand":
      return must(
        rule.place,
        rule.demand.words((allowed: Json): Quote => quote(allowed, path, "json")),
      );
    case "union":
      if (!matches) return { rule: rule.place, message: say`${subject} cannot match a list of no alternatives.` };
      return {
        rule: rule.place,
        message: say`${subject} must match exactly one alternative of oneOf, but matches ${ownWords(matches.join(" and "))}.`,
        hint: "If they are meant to overlap, the document needs anyOf.",
      };
    case "unpicked": {
      const tagPath = childPath(path, rule.property);
      const tag = quote(own(value, rule.property), tagPath);
      return { rule: rule.place, message: say`${tagPath} must pick a schema (${listed(rule.tags)}), but is ${tag}.` };
    }
    default:
      return keywordViolation(finding, rule.tree.entries.get(finding.error.keyword)?.key ?? rule.tree, path, must);
  }
}

type Must = (place: Place, words: Sentence) => Violation;

function keywordViolation({ error, value }: Finding, rule: Place, path: string, must: Must): Violation {
  const { keyword, params } = error;
  const subject = path || ownWords("The body");
  if (params.missingProperty !== undefined) {
    const because = params.property === undefined ? "" : say` beside ${String(params.property)}`;
    return {
      rule,
      message: say`${childPath(path, String(params.missingProperty))} is required${because}, but is missing.`,
    };
  }
  const extra: unknown = params.additionalProperty ?? params.unevaluatedProperty ?? params.propertyName;
  if (extra !== undefined) return { rule, message: say`${childPath(path, String(extra))} is not an allowed property.` };
  const counted = COUNTED[keyword.slice(3)];
  if (counted) {
    const limit = `${keyword.startsWith("min") ? "at least" : "at most"} ${plural(Number(params.limit), ...counted)}`;
    return { rule, message: say`${subject} must have ${ownWords(limit)}, but has ${lengthOf(value) ?? 0}.` };
  }
  if (keyword === "type") {
    const types = ownWords(
      String(params.type)
        .split(",")
        .map((type) => TYPE_WORDS[type] ?? type)
        .join(" or "),
    );
    const kind = isList(value) ? "a list" : isObject(value) ? "an object" : undefined;
    if (kind) return { rule, message: say`${subject} must be ${types}, but is ${ownWords(kind)}.` };
    return must(rule, say`be ${types}`);
  }
  if (keyword === "pattern") return must(rule, say`match /${String(params.pattern)}/`);
  if (keyword === "format") return must(rule, say`have the format ${String(params.format)}`);
  if (keyword === "not") return must(rule, say`not match the schema under "not"`);
  return must(rule, ownWords((error.message ?? "").replace(/^must /, "").replace("NOT", "not")));
}
