// Jikken's type specifications, which both generate a value and check one.
import { DATE_FORMAT } from "../../lang/generate/choices.js";
import { isNumeric } from "../../lang/number.js";
import { nearest, suggest } from "../../lang/wording.js";
import type { Keys } from "../../plan/keys.js";
import { child, entriesOf, itemsOf, spellingOf, stringOf, type Tree } from "../../source/tree.js";
import { build, type Draft, type DraftObject, unlessEmpty } from "../draft.js";
import { nativeText } from "../text.js";
import type { Translation } from "../translation.js";
import { MODIFIER_KEYS, RANGE_KEYS, SPEC_KEYS } from "./keys.js";
import type { JikkenPlaceholders } from "./placeholders.js";

export type Spec = Keys<keyof typeof SPEC_KEYS>;

/** Jikken's names, and for each what `$generate` and `$type` call it. */
const TYPES = new Map(
  Object.entries({
    int: ["int", "integer"],
    integer: ["int", "integer"],
    float: ["float", "number"],
    bool: ["bool", "boolean"],
    boolean: ["bool", "boolean"],
    string: ["string", "string"],
    name: ["name", "string"],
    email: ["email", "email"],
    date: ["date", "string"],
    datetime: ["datetime", "string"],
    list: ["list", "array"],
    object: ["object", "object"],
  }),
);
const TYPE_NAMES = ["Int", "Float", "Bool", "String", "Name", "Email", "Date", "Datetime", "List", "Object"];

export class Specs {
  /** The variables that are type specifications, which a `bodySchema` may name. */
  readonly named = new Map<string, Spec>();
  /** The names that requests have used so far. */
  readonly sent = new Set<string>();
  private readonly open = new Set<Spec>();

  constructor(
    private readonly translation: Translation,
    private readonly placeholders: JikkenPlaceholders,
  ) {}

  /** The names for `$generate` and `$type`; undefined if the specification has no type that exists. */
  typeOf(spec: Spec): readonly string[] | undefined {
    const stated = spec.get("type");
    const name = stringOf(stated);
    if (name === undefined) return undefined;
    return (
      TYPES.get(name.toLowerCase()) ??
      this.translation.problems.add(stated, `There is no type "${name}".`, suggest(name, TYPE_NAMES))
    );
  }

  /** An object is a specification if it names a type, or all but; any other is a literal. */
  read(tree: Tree): Spec | undefined {
    const name = stringOf(child(tree, "type"));
    if (name === undefined) return undefined;
    const isSlip = nearest(name, TYPE_NAMES) !== undefined && entriesOf(tree).every(([key]) => key in SPEC_KEYS);
    return TYPES.has(name.toLowerCase()) || isSlip
      ? this.translation.keys(tree, SPEC_KEYS, "a type specification")
      : undefined;
  }

  private optional(tree: Tree | undefined): Tree | undefined {
    return tree && this.placeholders.value(tree);
  }

  private literalText(tree: Tree | undefined): Tree | undefined {
    return tree && build(tree, nativeText([stringOf(tree) ?? ""]));
  }

  private choices(spec: Pick<Keys<"oneOf" | "anyOf">, "either">): Tree | undefined {
    return this.optional(spec.either(["oneOf", "anyOf"]));
  }

  /** The value of `$generate`. */
  recipe(spec: Spec): Tree {
    const [type = "string"] = this.typeOf(spec) ?? [];
    const schema = spec.get("schema");
    const stated = spec.get("value");
    return build(spec.tree, {
      type,
      min: this.optional(spec.get("min")),
      max: this.optional(spec.get("max")),
      length: this.optional(spec.get("length")),
      min_length: this.optional(spec.get("minLength")),
      max_length: this.optional(spec.get("maxLength")),
      one_of: stated ? [this.placeholders.value(stated)] : this.choices(spec),
      none_of: this.optional(spec.get("noneOf")),
      pattern: this.literalText(spec.get("pattern")),
      format: this.literalText(spec.get("format")),
      schema:
        schema &&
        (type === "object"
          ? this.placeholders.mapEntries(schema, (part) => this.recipePart(part))
          : this.itemRecipe(schema)),
    });
  }

  private recipePart(tree: Tree): Draft {
    const spec = this.read(tree);
    if (spec?.get("modifier")) return this.dated(spec, undefined);
    if (spec) return this.recipe(spec);
    return child(tree, "type") ? { $literal: this.placeholders.value(tree) } : this.placeholders.definition(tree);
  }

  /** The items of a list may be given as no more than values to pick from. */
  private itemRecipe(schema: Tree): Draft {
    const [first] = itemsOf(child(schema, "oneOf") ?? child(schema, "anyOf"));
    if (!first || child(schema, "type")) return this.recipePart(schema);
    const type = first.kind === "scalar" && isNumeric(first.value) ? "float" : "string";
    const spec = this.translation.keys(schema, RANGE_KEYS, "the schema of a list");
    return { type, one_of: this.choices(spec), none_of: this.optional(spec.get("noneOf")) };
  }

  /** A `$date` that applies the specification's modifier and format to a date, or to today. */
  dated(spec: Spec, from: Tree | undefined): Tree {
    const modifier = spec.get("modifier");
    const start = from ?? spec.get("value");
    return build(spec.tree, {
      $date: {
        from: this.placeholders.text(start),
        add: modifier && this.shift(modifier),
        format: this.literalText(spec.get("format")),
      },
    });
  }

  private shift(modifier: Tree): Tree {
    const keys = this.translation.keys(modifier, MODIFIER_KEYS, "a modifier");
    const word = (name: "operation" | "unit", allowed: readonly string[]): string => {
      const written = stringOf(keys.get(name));
      const found = allowed.find((one) => [one, one.replace(/s$/, "")].includes(written?.toLowerCase() ?? one));
      return (
        found ??
        this.translation.problems.add(
          keys.get(name),
          `There is no ${name} "${written}".`,
          suggest(written ?? "", allowed),
        ) ??
        allowed[0] ??
        ""
      );
    };
    const sign = word("operation", ["add", "subtract"]) === "add" ? "+" : "-";
    const amount = spellingOf(this.placeholders.text(keys.get("value"))) ?? "0";
    return build(modifier, `${sign}${amount} ${word("unit", ["days", "weeks", "months"])}`);
  }

  /** The matchers for `{min, max, oneOf, noneOf}`. */
  range(keys: Keys<keyof typeof RANGE_KEYS>, isOrdered = true): DraftObject {
    const [excluded, stated] = [this.optional(keys.get("noneOf")), keys.get("value")];
    return {
      $literal: this.optional(stated),
      $gte: isOrdered ? this.optional(keys.get("min")) : undefined,
      $lte: isOrdered ? this.optional(keys.get("max")) : undefined,
      $in: this.choices(keys),
      $not: excluded && build(excluded, { $in: excluded }),
    };
  }

  /** The pattern for a part of a `bodySchema`: a specification, or a literal. */
  pattern(tree: Tree): Tree {
    const name = this.placeholders.wholeName(tree) ?? "";
    // A variable that has been sent has a value, and that is what must come back.
    const spec = (this.sent.has(name) ? undefined : this.named.get(name)) ?? this.read(tree);
    if (!spec || this.open.has(spec)) return this.placeholders.exactly(tree);
    this.open.add(spec);
    const pattern = this.patternOf(spec);
    this.open.delete(spec);
    return pattern;
  }

  patternOf(spec: Spec): Tree {
    const [type, checked] = this.typeOf(spec) ?? [];
    const [schema, stated] = [spec.get("schema"), spec.get("value")];
    if (type === "object" && schema)
      return this.placeholders.plainKeys(this.placeholders.mapEntries(schema, (part) => this.pattern(part)));
    if (spec.get("modifier"))
      this.translation.problems.add(
        spec.keyPlace("modifier"),
        "A modifier cannot be used in a check.",
        "Put it in a variable, and expect that.",
      );
    const isTime = type === "date" || type === "datetime";
    const format = this.literalText(spec.get("format")) ?? (type === "date" ? DATE_FORMAT : undefined);
    const lengths = { $gte: this.optional(spec.get("minLength")), $lte: this.optional(spec.get("maxLength")) };
    const items =
      schema && (child(schema, "type") || schema.kind !== "map" ? this.pattern(schema) : this.itemPattern(schema));
    return build(stated ?? spec.tree, {
      $type: isTime ? undefined : checked,
      ...this.range(spec, !isTime),
      $time: isTime ? { format, min: this.optional(spec.get("min")), max: this.optional(spec.get("max")) } : undefined,
      $length: this.optional(spec.get("length")) ?? unlessEmpty(lengths),
      $regex: this.literalText(spec.get("pattern")),
      $if: items && ["$not $empty", { $all: items }],
    });
  }

  private itemPattern(schema: Tree): Tree {
    if (!entriesOf(schema).every(([key]) => key in RANGE_KEYS)) return this.placeholders.exactly(schema);
    return build(schema, this.range(this.translation.keys(schema, RANGE_KEYS, "the schema of a list")));
  }
}
