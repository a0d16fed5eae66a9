import { toCount, toList, toText } from "../lang/convert.js";
import { LangError } from "../lang/error.js";
import { GENERATED_TYPES } from "../lang/generate/choices.js";
import { generate, type Recipe } from "../lang/generate/generate.js";
import { calculateDate, parseShift } from "../lang/generate/time.js";
import { tokensOf } from "../lang/generate/time-format.js";
import type { Json } from "../lang/value.js";
import { isSecretName } from "../secrets/names.js";
import { DATA_KINDS, readDataFile } from "../source/data-file.js";
import { readEnvFile } from "../source/env-file.js";
import { statOf } from "../source/read.js";
import { child, entriesOf, itemsOf, type MapTree, stringOf, type Tree } from "../source/tree.js";
import { compileWord } from "./checks.js";
import type { Compiler } from "./compiler.js";
import { compileJwt } from "./jwt.js";
import type { Keys } from "./keys.js";
import { type Bindings, emptyBindings, type Slot, type Use } from "./slot.js";
import type { Definitions } from "./steps.js";
import { CYCLE_KEYS, DATA_FILE_KEYS, DATE_KEYS, ENV_KEYS, GENERATE_KEYS } from "./vocabulary/computed.js";

type Form = (tree: MapTree, argument: Tree, compiler: Compiler) => Slot<Json>;

const FORMS = new Map<string, Form>([
  ["$file", compileFile],
  ["$env", compileEnv],
  ["$cycle", compileCycle],
  ["$generate", (tree, recipe, compiler) => alone(tree, "$generate", compiler) ?? compileGenerate(recipe, compiler)],
  ["$date", (tree, date, compiler) => alone(tree, "$date", compiler) ?? compileDate(date, compiler)],
  [
    "$jwt",
    (tree, jwt, compiler) =>
      alone(tree, "$jwt", compiler) ?? compileJwt(jwt, compiler, (part) => compileComputed(part, compiler)),
  ],
  ["$literal", (tree, value, compiler) => alone(tree, "$literal", compiler) ?? compiler.value(value)],
]);

/** The constraints that mean something for a type, besides `one_of` and `none_of`. */
const CONSTRAINTS: Readonly<Record<Recipe["type"], RegExp>> = {
  int: /^(?:min|max)$/,
  float: /^(?:min|max)$/,
  date: /^(?:min|max|format)$/,
  datetime: /^(?:min|max|format)$/,
  string: /length|pattern/,
  email: /length|pattern/,
  name: /length|pattern/,
  list: /length|schema/,
  object: /schema/,
  bool: /^$/,
  uuid: /^$/,
};

export function isComputedKey(key: string): boolean {
  return FORMS.has(key);
}

/** A value that may hold `$file`, `$env`, `$cycle`, `$generate`, `$date` or `$jwt` at any depth. */
export function compileComputed(tree: Tree, compiler: Compiler): Slot<Json> {
  for (const [key, { value }] of entriesOf(tree)) {
    // MongoDB's extended JSON writes dates as {"$date": text}, and that is data.
    const isData = key === "$date" && (value.kind !== "map" || value.entries.has("$numberLong"));
    const form = FORMS.get(key);
    if (form && tree.kind === "map" && !isData) return form(tree, value, compiler);
  }
  return compiler.value(tree, (item) => compileComputed(item, compiler));
}

/** The entries of `vars`, `defaults` or `with`. When they may use each other, a circle among them is a fault. */
export function compileDefinitions(tree: Tree | undefined, compiler: Compiler, useEachOther = true): Definitions {
  const definitions = new Map<string, Slot<Json>>();
  const uses = new Map<string, Use[]>();
  for (const [name, { value }] of entriesOf(tree)) {
    const compiled = compiler.recording(() => compileComputed(value, compiler));
    definitions.set(name, compiled.result);
    // A variable that names itself means the one that it hides.
    uses.set(name, useEachOther ? compiled.uses.filter(({ root }) => root !== name) : []);
  }
  const cleared = new Set<string>();
  const visit = (name: string, trail: readonly string[]): void => {
    for (const { root, slot } of cleared.has(name) ? [] : (uses.get(name) ?? [])) {
      const circle = [...trail.slice(trail.indexOf(root)), root].join(" → ");
      if (trail.includes(root))
        compiler.problems.add(slot.place, `These variables need each other in a circle: ${circle}.`);
      else visit(root, [...trail, root]);
    }
    cleared.add(name);
  };
  for (const name of uses.keys()) visit(name, [name]);
  return definitions;
}

function alone(tree: MapTree, name: string, compiler: Compiler): undefined {
  compiler.keys(tree, { [name]: {} }, `an object with ${name}`);
  return undefined;
}

function compileFile(tree: MapTree, _path: Tree, compiler: Compiler): Slot<Json> {
  const keys = compiler.keys(tree, DATA_FILE_KEYS, "$file");
  const kind = compileWord(keys.get("as"), DATA_KINDS, "a kind of file", compiler);
  return compiler.map(compiler.filePath(keys.need("$file")), (path) => {
    const value = readDataFile(path, compiler.encoding, kind);
    return typeof value === "string" && keys.isTrue("trim") ? value.trim() : value;
  });
}

function compileEnv(tree: MapTree, _name: Tree, compiler: Compiler): Slot<Json> {
  const keys = compiler.keys(tree, ENV_KEYS, "$env");
  const name = compiler.text(keys.need("$env"));
  const [file, fallback] = [keys.get("file"), keys.get("default")];
  const stored =
    file &&
    compiler.map(compiler.filePath(file), (path) => (statOf(path) ? readEnvFile(path, compiler.encoding) : undefined));
  const otherwise = fallback && compiler.recording(() => compileComputed(fallback, compiler)).result;
  return compiler.later(tree, (bindings) => {
    const key = name.fill(bindings);
    const given = Object.hasOwn(bindings.environment, key) ? bindings.environment[key] : undefined;
    const value = given ?? stored?.fill(bindings)?.get(key) ?? otherwise?.fill(bindings);
    if (value === undefined) {
      const places = `the environment${file ? ` or in ${stringOf(file)}` : ""}`;
      throw new LangError(
        `The variable "${key}" is not set in ${places}.`,
        `Set it there, or give it with ${keys.isTrue("secret") || isSecretName(key) ? "--secret" : "--key"}.`,
      );
    }
    if (keys.isTrue("secret")) bindings.markSecret(value);
    return value;
  });
}

function compileCycle(tree: MapTree, _values: Tree, compiler: Compiler): Slot<Json> {
  const values = compiler.keys(tree, CYCLE_KEYS, "$cycle").get("$cycle");
  if (values && itemsOf(values).length === 0) compiler.problems.add(values, "There is no value to cycle through.");
  return cycleOf(tree, itemsOf(values), compiler);
}

export function cycleOf(tree: Tree, items: readonly Tree[], compiler: Compiler): Slot<Json> {
  const slots = items.map((item) => compileComputed(item, compiler));
  return compiler.later(tree, (bindings) => slots[bindings.iteration % slots.length]?.fill(bindings) ?? null);
}

function compileDate(tree: Tree, compiler: Compiler): Slot<Json> {
  const keys = compiler.keys(tree, DATE_KEYS, "$date");
  const from = compiler.optional(keys.get("from"), toText);
  const shift = compiler.optional(keys.get("add"), (text) => parseShift(toText(text)));
  const format = compileTimeFormat(keys.get("format"), compiler);
  const work = (bindings: Bindings): Json =>
    calculateDate(from?.fill(bindings), shift?.fill(bindings), format?.fill(bindings));
  return from ? compiler.compute(from.place, [from, shift, format], work) : compiler.later(tree, work);
}

function compileTimeFormat(tree: Tree | undefined, compiler: Compiler): Slot<string> | undefined {
  return compiler.optional(tree, (format) => {
    tokensOf(toText(format));
    return toText(format);
  });
}

function compileGenerate(tree: Tree, compiler: Compiler): Slot<Json> {
  const faultsBefore = compiler.problems.errors.length;
  const { result: slot, uses } = compiler.recording(() => compileRecipe(tree, compiler));
  // A trial draw finds constraints that nothing meets.
  const isSettled = uses.length === 0 && !/\$env\b/.test(tree.file.text.slice(tree.start, tree.end));
  if (isSettled && compiler.problems.errors.length === faultsBefore)
    compiler.problems.attempt(tree, () => slot.fill(emptyBindings()));
  return slot;
}

function compileRecipe(tree: Tree, compiler: Compiler): Slot<Json> {
  const keys = compiler.keys(tree, GENERATE_KEYS, "$generate");
  const type = compileWord(keys.get("type"), GENERATED_TYPES, "a type that can be generated", compiler);
  if (!type) return compiler.broken(tree);
  for (const [name, { key }] of entriesOf(tree)) {
    if (!(name in GENERATE_KEYS) || /^type$|_of$/.test(name) || CONSTRAINTS[type].test(name)) continue;
    compiler.problems.add(key, `"${name}" means nothing for the type ${type}.`);
  }
  const [min, max] = [keys.get("min"), keys.get("max")].map((bound) => bound && compiler.value(bound));
  const minLength = compiler.optional(keys.either(["length", "min_length"]), toCount);
  const maxLength = compiler.optional(keys.either(["length", "max_length"]), toCount);
  const [oneOf, noneOf] = [keys.get("one_of"), keys.get("none_of")].map((list) => compiler.optional(list, toList));
  const pattern = compiler.optional(keys.get("pattern"), toText);
  const format = compileTimeFormat(keys.get("format"), compiler);
  const inside = compileInside(keys, type, compiler);
  return compiler.later(tree, (bindings) => {
    const recipe: Recipe = {
      type,
      min: min?.fill(bindings),
      max: max?.fill(bindings),
      minLength: minLength?.fill(bindings),
      maxLength: maxLength?.fill(bindings),
      oneOf: oneOf?.fill(bindings),
      noneOf: noneOf?.fill(bindings),
      pattern: pattern?.fill(bindings),
      format: format?.fill(bindings),
      draw: inside && (() => inside.fill(bindings)),
    };
    return generate(recipe, bindings.random);
  });
}

function compileInside(keys: Keys<"schema">, type: Recipe["type"], compiler: Compiler): Slot<Json> | undefined {
  const schema = keys.get("schema");
  const part = (tree: Tree): Slot<Json> =>
    stringOf(child(tree, "type")) === undefined ? compileComputed(tree, compiler) : compileRecipe(tree, compiler);
  if (schema && type === "object" && schema.kind !== "map")
    compiler.problems.add(schema, "The schema of an object is an object.");
  return schema && (type === "object" ? compiler.value(schema, part) : part(schema));
}
