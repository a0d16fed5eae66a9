import { parseJson } from "../../lang/json.js";
import { isList, isObject } from "../../lang/value.js";
import type { Keys } from "../../plan/keys.js";
import { dataKindOf } from "../../source/data-file.js";
import { Problems } from "../../source/problem.js";
import { beside, readSource } from "../../source/read.js";
import { itemsOf, spellingOf, stringOf, type Tree } from "../../source/tree.js";
import { build, type Draft, type DraftObject } from "../draft.js";
import { nativeText } from "../text.js";
import type { Translation } from "../translation.js";
import type { JikkenConfig } from "./config.js";
import { VARIABLE_KEYS } from "./keys.js";
import type { JikkenPlaceholders } from "./placeholders.js";
import type { Specs } from "./spec.js";

type Variable = Keys<keyof typeof VARIABLE_KEYS>;

const CONSTRAINTS = [
  "min",
  "max",
  "oneOf",
  "anyOf",
  "noneOf",
  "length",
  "minLength",
  "maxLength",
  "pattern",
  "schema",
] as const;

/** Translates the `variables` of a test and its stages, and the globals that it uses. */
export class JikkenVariables {
  /** With `iterates`, a list under `value` gives one item for each iteration, as the older manual has it. */
  constructor(
    private readonly translation: Translation,
    private readonly placeholders: JikkenPlaceholders,
    private readonly types: Specs,
    private readonly iterates: boolean,
  ) {}

  locals(list: Tree | undefined): DraftObject {
    const variables = itemsOf(list).map((item) => this.translation.keys(item, VARIABLE_KEYS, "a variable"));
    return Object.fromEntries(
      variables.map((variable) => {
        const name = spellingOf(variable.get("name")) ?? "unnamed";
        if (!/^[\w-]+$/.test(name))
          this.translation.problems.add(
            variable.get("name"),
            "A variable's name may only have letters, digits, hyphens and underscores.",
          );
        return [name, this.valueOf(name, variable)];
      }),
    );
  }

  private valueOf(name: string, variable: Variable): Draft {
    const { problems } = this.translation;
    const given = variable.either(["value", "valueSet", "file"]);
    const [type] = this.types.typeOf(variable) ?? [];
    if (!given) {
      if (variable.has("modifier")) return this.types.dated(variable, undefined);
      if (!variable.has("type") && variable.tree.kind === "map")
        problems.add(variable.tree, 'A variable needs "value", "valueSet", "file" or "type".');
      if (type) this.types.named.set(name, variable);
      return type ? build(variable.tree, { $generate: this.types.recipe(variable) }) : null;
    }
    for (const key of CONSTRAINTS) {
      if (variable.get(key))
        problems.add(variable.keyPlace(key), `"${key}" is for a generated value, and this variable has its own.`);
    }
    if (variable.get("file")) return this.fileValue(given);
    this.placeholders.stated.set(name, given);
    const isDated =
      variable.get("modifier") !== undefined || (variable.get("format") !== undefined && type?.startsWith("date"));
    const one = (value: Tree): Tree =>
      isDated ? this.types.dated(variable, value) : this.placeholders.definition(value);
    const cycles =
      given.kind === "list" && (variable.get("valueSet") !== undefined || (this.iterates && type !== "list"));
    return cycles ? build(given, { $cycle: build(given, itemsOf(given).map(one)) }) : one(given);
  }

  /** Jikken reads JSON from a file of any name, and trims any other text. */
  private fileValue(written: Tree): Tree {
    const path = beside(written.file, stringOf(written) ?? "");
    const $file = build(written, nativeText([this.translation.path(path, true)]));
    if (/^(?:json|yaml)$/.test(dataKindOf(path))) return build(written, { $file });
    const content = new Problems().attempt(undefined, () =>
      parseJson(readSource(path, this.translation.encoding).text),
    );
    return build(
      written,
      isList(content) || isObject(content) ? { $file, as: "json" } : { $file, as: "text", trim: true },
    );
  }

  /** The globals and secrets that the test uses. A value of the environment is named, never copied. */
  globals({ globals, secrets }: JikkenConfig): DraftObject {
    const found: [string, Tree][] = [];
    // The loop also reaches the names that a global's own value uses.
    for (const [name, place] of this.placeholders.used) {
      const isSecret = secrets.has(name) || `JIKKEN_SECRET_${name}` in process.env;
      const $env = `JIKKEN_${isSecret ? "SECRET" : "GLOBAL"}_${name}`;
      const stated = (isSecret ? secrets : globals).get(name);
      if (!stated && !($env in process.env)) continue;
      const isWithheld = isSecret && this.translation.destination !== undefined;
      if (isWithheld && stated)
        this.translation.problems.warn(
          undefined,
          `The secret "${name}" is not copied.`,
          `Set ${$env} when you run the converted file.`,
        );
      const value =
        stated && !isWithheld
          ? isSecret
            ? nativeText([spellingOf(stated) ?? ""])
            : this.placeholders.definition(stated)
          : undefined;
      found.push([name, build(place, { $env, default: value, secret: isSecret || undefined })]);
    }
    return Object.fromEntries(found);
  }
}
