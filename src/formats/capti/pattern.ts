import { BARE_MATCHERS, splitMatcher } from "../../lang/check/matcher-text.js";
import { LangError } from "../../lang/error.js";
import { parseJson, TOO_DEEP } from "../../lang/json.js";
import { MAX_NESTING } from "../../lang/limits.js";
import type { Json } from "../../lang/value.js";
import { at, problem } from "../../source/problem.js";
import { isNull, stringOf, type Tree, treeAt } from "../../source/tree.js";
import { build } from "../draft.js";
import type { CaptiPlaceholders } from "./placeholders.js";

const TAKES_A_PATTERN = ["$includes", "$all", "$not"];
const TAKES_PATTERNS = ["$and", "$or", "$if"];

/** Translates what a Capti test expects. Its lists match the start of the actual ones, which `open_lists` says. */
export class CaptiPatterns {
  hasList = false;

  constructor(private readonly placeholders: CaptiPlaceholders) {}

  pattern(tree: Tree, isDocument = false, depth = 0): Tree {
    const { placeholders } = this;
    if (depth > MAX_NESTING) throw problem(tree, TOO_DEEP);
    const inner = (part: Tree): Tree => this.pattern(part, false, depth + 1);
    if (isNull(tree)) return build(tree, { $or: ["$exists", "$absent"] });
    if (tree.kind === "list") {
      this.hasList = true;
      return { ...tree, items: tree.items.map(inner) };
    }
    if (tree.kind === "map") {
      return placeholders.plainKeys(
        placeholders.mapEntries(tree, (value) => (isNull(value) ? undefined : inner(value))),
      );
    }
    const name = placeholders.wholeName(tree);
    const definition = placeholders.definitionOf(name);
    if (name && definition && this.isPattern(definition)) return placeholders.inline(name, definition, inner);
    // A whole body that a response supplied is matched as any mapping is: the actual one may have more.
    if (name && !definition && isDocument) return placeholders.value(tree);
    const matcher = at(tree, () => splitMatcher(stringOf(tree) ?? ""));
    if (!matcher || BARE_MATCHERS.includes(matcher.name)) return placeholders.text(tree);

    const argument = (): Tree =>
      treeAt(
        tree,
        at(tree, () => readArgument(matcher.argument)),
      );
    if (TAKES_PATTERNS.includes(matcher.name)) {
      const list = placeholders.resolved(argument());
      return build(tree, {
        [matcher.name]: list.kind === "list" ? { ...list, items: list.items.map(inner) } : placeholders.text(list),
      });
    }
    if (/^\$(?:regex|length)$/.test(matcher.name)) {
      return placeholders.text(
        build(tree, `${matcher.name} ${placeholders.expanded(matcher.argument).replace(/^"(\/.*\/)"$/s, "$1")}`),
      );
    }
    if (!TAKES_A_PATTERN.includes(matcher.name)) return placeholders.text(tree);
    const whole = { [matcher.name]: inner(argument()) };
    // Capti's $all passes on an empty list.
    return build(tree, matcher.name === "$all" ? { $if: [{ $type: "array", $length: 0 }, "$exists", whole] } : whole);
  }

  /** Any other variable stays a placeholder, which --key can override. */
  private isPattern(definition: Tree): boolean {
    const value = this.placeholders.resolved(definition);
    return value.kind !== "scalar" || value.value === null || /^\\?\$[a-z]/.test(stringOf(value) ?? "");
  }
}

/** JSON, JSON in an extra pair of quotes, or bare text. A variable in it needs no quotes. */
function readArgument(argument: string): Json {
  const unwrapped = /^(["'])\s*([[{].*[\]}])\s*\1$/s.exec(argument)?.[2];
  for (const text of [unwrapped, unwrapped?.replaceAll('\\"', '"'), argument]) {
    const value =
      text === undefined
        ? undefined
        : parseJson(
            text.replace(/"(?:[^"\\]|\\.)*"|\$\{[\w-]+\}/g, (token) => (token.startsWith("$") ? `"${token}"` : token)),
          );
    if (value !== undefined) return value;
  }
  if (!/^[[{]/.test(argument)) return argument;
  throw new LangError("This argument looks like JSON, but is not.", "Put keys, text and matchers in double quotes.");
}
