import { quoteExpected } from "../lang/check/mismatch.js";
import { PREDICATES, predicateNamed } from "../lang/check/predicates.js";
import type { Condition } from "../lang/check/test.js";
import { toText, toWord } from "../lang/convert.js";
import { LangError } from "../lang/error.js";
import { compileRegex } from "../lang/regex.js";
import { mayHoldPlaceholder } from "../lang/template/parse.js";
import { scalarsOf } from "../lang/value.js";
import { secretsAt } from "../secrets/exposed.js";
import { SHORTEST_DISTINCT } from "../secrets/secrets.js";
import { isNull, itemsOf, plainValue, stringOf, type Tree } from "../source/tree.js";
import type { Compiler } from "./compiler.js";
import type { Keys } from "./keys.js";
import { compileExpected, compileObjectMode } from "./pattern.js";
import { fixed, type Slot } from "./slot.js";
import type { Checks, Field, Test } from "./steps.js";
import { compileTitle } from "./title.js";
import { type CHECK_KEYS, type CONDITION_KEYS, FIELD_KEYS, FIELD_MODES, TEST_KEYS } from "./vocabulary/checks.js";
import { homeOf } from "./vocabulary/home.js";

export function compileChecks(keys: Keys<keyof typeof CHECK_KEYS>, compiler: Compiler): Checks {
  return {
    fields: itemsOf(keys.get("fields")).flatMap((field) => compileField(field, compiler) ?? []),
    tests: itemsOf(keys.get("tests")).map((test) => compileTest(test, compiler)),
    dumps: itemsOf(keys.get("dumps")).map((path) => compiler.path(path)),
  };
}

export function compileName(tree: Tree, compiler: Compiler): Slot<string> {
  return compiler.map(compiler.text(tree), (name) => {
    if (name.trim() === "") throw new LangError("A name cannot be empty.");
    return name;
  });
}

function compileField(tree: Tree, compiler: Compiler): Field | undefined {
  if (tree.kind !== "map") {
    const [path, name = path, extra] = itemsOf(tree);
    if (!path || !name || extra || isNull(name)) {
      return compiler.problems.add(tree, 'A field is "path", ["path", "name"] or {"path": ..., "save": ...}.');
    }
    const slot = compiler.path(path);
    return {
      path: slot,
      name: name === path && !mayHoldPlaceholder(slot.text) ? fixed(path, slot.text) : compileName(name, compiler),
    };
  }
  const keys = compiler.keys(tree, FIELD_KEYS, "a field", { homeOf });
  const [from, regex] = [keys.get("from"), keys.get("regex")];
  return {
    path: compiler.path(keys.need("path")),
    name: compileName(keys.get("save") ?? keys.need("path"), compiler),
    from: from && compiler.path(from),
    mode: compileWord(keys.get("mode"), FIELD_MODES, "a mode of a field", compiler),
    regex:
      regex && compiler.map(compileExpected(PREDICATES.matches, regex, compiler), (text) => compileRegex(toText(text))),
    optional: keys.isTrue("optional"),
    secret: keys.isTrue("secret"),
    append: keys.isTrue("append"),
    throughLists: keys.isTrue("through_lists"),
    each: keys.isTrue("each"),
    unwrap: keys.isTrue("unwrap"),
  };
}

/** A word that decides how the rest is compiled, and so cannot be a placeholder. */
export function compileWord<Word extends string>(
  tree: Tree | undefined,
  words: readonly Word[],
  what: string,
  compiler: Compiler,
): Word | undefined {
  return tree && compiler.problems.attempt(tree, () => toWord(plainValue(tree), words, what));
}

function compileTest(tree: Tree, compiler: Compiler): Test {
  const keys = compiler.keys(tree, TEST_KEYS, "a test", { homeOf });
  const isExpr = /^EXPR(?:ESSION)?$/i.test(stringOf(keys.get("mode")) ?? "");
  for (const key of ["key", "op", "expr"] as const) {
    if (isExpr || !keys.has(key)) continue;
    compiler.problems.add(
      keys.keyPlace(key),
      `"${key}" only goes with the mode EXPR.`,
      "Other modes use field, mode and value.",
    );
  }
  const field = isExpr ? keys.either(["key", "field"]) : keys.get("field");
  if (!field && tree.kind === "map" && !keys.has("field") && !keys.has("key") && !keys.misspelt("field")) {
    compiler.problems.add(tree, `A test needs "${isExpr ? "key" : "field"}".`, TEST_KEYS.field.about);
  }
  const written = field ?? keys.need("field");
  const text = stringOf(written) ?? "";
  const save = keys.get("save");
  const condition = isExpr
    ? compileCondition(keys, compiler, keys.get("op"), keys.either(["expr", "value"]))
    : compileCondition(keys, compiler, keys.get("mode"), keys.get("value"));
  noteExpectedSecret(text, condition, compiler);
  return {
    title: compileTitle(keys.get("title")),
    subject:
      isExpr && /^\$\{[^}]*\}$/.test(text)
        ? { arithmetic: compiler.value(written), text, place: written }
        : compiler.path(written),
    condition,
    save: save && compileName(save, compiler),
  };
}

/** Any message that quotes this line of the file could show it. */
export function noteExpectedSecret(path: string, { known }: Slot<Condition>, compiler: Compiler): void {
  const { predicate, expected = null } = known?.value ?? {};
  if (secretsAt(path, expected).length === 0) return;
  const isWhole =
    predicate === PREDICATES.equals ||
    predicate === PREDICATES.same ||
    predicate === PREDICATES.in ||
    predicate === PREDICATES.strictIn;
  const wanted = predicate && quoteExpected(predicate, expected, path);
  // A short part, such as the "Bearer" that a header starts with, is only masked in its own failure.
  const secrets = scalarsOf(wanted ? secretsAt(wanted.at, expected) : []);
  compiler.secrets.push(secrets.filter((secret) => isWhole || String(secret).length >= SHORTEST_DISTINCT));
}

export function compileCondition(
  keys: Keys<keyof typeof CONDITION_KEYS>,
  compiler: Compiler,
  mode: Tree | undefined,
  value: Tree | undefined,
): Slot<Condition> {
  const { problems } = compiler;
  const predicate = mode ? problems.attempt(mode, () => predicateNamed(stringOf(mode) ?? "")) : PREDICATES.equals;
  if (!predicate || keys.tree.kind !== "map" || (keys.has("mode") && !keys.get("mode")))
    return compiler.broken(keys.tree);
  const [name] = predicate.names;
  if (predicate.takes && !value) {
    const hint = mode ? undefined : 'To check only that it is there, add "mode": "EXISTS".';
    if (!keys.misspelt("value") && !keys.misspelt("mode"))
      problems.add(mode ?? keys.tree, `The mode ${name} needs a value.`, hint);
    return compiler.broken(keys.tree);
  }
  if (!predicate.takes && value) {
    const given = plainValue(value);
    const message = `The mode ${name} takes no value, so this one would never be compared.`;
    if (given === false || given === "false") problems.add(value, message, "Use the opposite mode.");
    else if (given !== true && given !== null && given !== "")
      problems.warn(value, message, "Remove it, or use EQUALS.");
  }
  const expected = value ? compileExpected(predicate, value, compiler) : undefined;
  const isObjectMode = predicate === PREDICATES.object && value?.kind === "map";
  const pattern = isObjectMode ? compileObjectMode(value, compiler) : undefined;

  return compiler.compute(keys.tree, [expected, pattern], (bindings) => ({
    predicate,
    expected: expected?.fill(bindings) ?? null,
    pattern: pattern?.fill(bindings),
    each: keys.isTrue("each"),
    ifExists: keys.isTrue("if_exists"),
    nullable: keys.isTrue("nullable"),
  }));
}
