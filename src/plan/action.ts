import { toBoolean, toCount, toDuration, toList } from "../lang/convert.js";
import { didYouMean, suggest } from "../lang/wording.js";
import { isSecretName } from "../secrets/names.js";
import { child, entriesOf, itemsOf, type MapTree, spellingOf, stringOf, type Tree } from "../source/tree.js";
import { compileChecks, compileCondition, compileName, noteExpectedSecret } from "./checks.js";
import { compileCode, compileShell } from "./command.js";
import type { FileCompiler } from "./compiler.js";
import { compileComputed, compileDefinitions } from "./computed.js";
import { isNote, type Keys, type KeyTable } from "./keys.js";
import { compileRequest } from "./request.js";
import { compileRetry } from "./retry.js";
import type { ActionOf, Guard, Step, Steps } from "./steps.js";
import { compileTitle } from "./title.js";
import { ACTION_TABLE, type ActionKind, COMMON_KEYS, type KeyOf } from "./vocabulary/actions.js";
import type { CONDITION_KEYS } from "./vocabulary/checks.js";
import { homeOf } from "./vocabulary/home.js";
import { REQUEST_KEYS } from "./vocabulary/request.js";

type Compilers = { readonly [Kind in ActionKind]: (keys: Keys<KeyOf<Kind>>, compiler: FileCompiler) => ActionOf<Kind> };

const COMPILERS: Compilers = {
  request: compileRequest,
  checks(keys, compiler) {
    if (
      !keys.has("fields") &&
      !keys.has("tests") &&
      !keys.has("dumps") &&
      !keys.misspelt("fields") &&
      !keys.misspelt("tests")
    ) {
      compiler.problems.add(keys.tree, 'This action needs "fields" or "tests".');
    }
    return { kind: "checks", ...compileChecks(keys, compiler) };
  },
  set(keys, compiler) {
    const secret = keys.isTrue("secret");
    if (secret || isSecretName(stringOf(keys.get("key")) ?? "")) compiler.noteSecret(keys.get("value"));
    return {
      kind: "set",
      name: compileName(keys.need("key"), compiler),
      value: compileComputed(keys.need("value"), compiler),
      secret,
      append: keys.isTrue("append"),
    };
  },
  copy: (keys, compiler) => ({
    kind: "copy",
    from: compileName(keys.need("from"), compiler),
    to: compileName(keys.need("to"), compiler),
  }),
  dump(keys, compiler) {
    const fields = keys.get("fields");
    const names =
      fields &&
      compiler.all(
        fields,
        itemsOf(fields).map((name) => compiler.text(name)),
      );
    return { kind: "dump", names, print: compiler.optional(keys.get("print"), toBoolean) };
  },
  section: (keys, compiler) => ({
    kind: "section",
    steps: compileSteps(keys.get("actions"), compiler),
    vars: compileDefinitions(keys.get("vars"), compiler),
    parallel: keys.isTrue("parallel"),
    isUnaudited: keys.has("audit") && !keys.isTrue("audit"),
    openapi: compiler.optional(keys.get("openapi"), toBoolean),
    retry: compileRetry(keys, compiler),
  }),
  include(keys, compiler) {
    const name = keys.get("name");
    if (!keys.has("exec") && !keys.has("name")) {
      compiler.problems.warn(
        keys.tree,
        "This include does nothing.",
        'Add "exec": true to run the file, or "name" to keep it as a batch.',
      );
    }
    return {
      kind: "include",
      file: compiler.include(keys.need("filename")),
      exec: compiler.optional(keys.get("exec"), toBoolean),
      name: name && compileName(name, compiler),
      showName: compiler.optional(keys.get("show_filename"), toBoolean),
      with: compileDefinitions(keys.get("with"), compiler, false),
    };
  },
  batch_set: (keys, compiler) => ({
    kind: "batch_set",
    name: compileName(keys.need("name"), compiler),
    steps: compileSteps(keys.get("actions"), compiler),
  }),
  batch_exec: (keys, compiler) => ({
    kind: "batch_exec",
    name: compileName(keys.need("name"), compiler),
    with: compileDefinitions(keys.get("with"), compiler, false),
  }),
  if: (keys, compiler) => ({
    kind: "if",
    guard: compileGuard(keys, compiler),
    steps: compileSteps(keys.get("actions"), compiler),
    otherwise: compileSteps(keys.get("else"), compiler),
  }),
  each: (keys, compiler) => ({
    kind: "each",
    items: compiler.map(compileComputed(keys.need("in"), compiler), toList),
    as: compileName(keys.need("as"), compiler),
    steps: compileSteps(keys.get("actions"), compiler),
  }),
  while: (keys, compiler) => ({
    kind: "while",
    guard: compileGuard(keys, compiler),
    steps: compileSteps(keys.get("actions"), compiler),
    max: compiler.optional(keys.get("max"), (max) => toCount(max, 1)),
  }),
  sleep: (keys, compiler) => ({ kind: "sleep", ms: compiler.map(compiler.value(keys.need("ms")), toDuration) }),
  code: compileCode,
  shell: compileShell,
  todo(keys, compiler) {
    compiler.todos.push(keys.get("text") ?? keys.tree);
    return { kind: "todo", text: stringOf(keys.get("text")) ?? "" };
  },
  rem: (keys) => ({ kind: "rem", isHeading: !keys.has("action") && keys.has("title") }),
};

/** The key that says most about an untitled step. */
const TELLING_KEYS = ["url", "key", "to", "filename", "name", "field", "ms", "run"];
const isKind = (name: string): name is ActionKind => name in ACTION_TABLE;
const KINDS = new Map(
  Object.keys(ACTION_TABLE)
    .filter(isKind)
    .flatMap((kind) => ACTION_TABLE[kind].names.map((name) => [name, kind])),
);

export function compileSteps(tree: Tree | undefined, compiler: FileCompiler): Steps {
  return itemsOf(tree).flatMap((item) => compileStep(item, compiler) ?? []);
}

function compileStep(tree: Tree, compiler: FileCompiler): Step | undefined {
  if (tree.kind !== "map") return void compiler.keys(tree, {}, "an action");
  const kind = kindOf(tree, compiler);
  if (!kind) return undefined;
  // A remark may hold anything.
  const read =
    kind === "rem" ? { ...tree, entries: new Map(entriesOf(tree).filter(([key]) => key in COMMON_KEYS)) } : tree;
  const name = stringOf(child(tree, "action"))?.toLowerCase() ?? (kind === "checks" ? "tests" : kind);
  const what = kind === "request" ? "a request" : `the action "${name}"`;
  const { result, found } = compiler.lookalikes.inStep(() => compileAction(kind, read, what, compiler));
  const { keys, action } = result;
  const telling = TELLING_KEYS.map((key) => child(tree, key)).find(Boolean);
  const subject = (telling?.kind === "scalar" && telling.original) || (spellingOf(telling) ?? "");
  const verb = action.kind === "request" ? (action.message.method.known?.value ?? name) : name;
  // Spreading the action is slower, and this runs for every step.
  return Object.assign(action, {
    place: tree,
    lookalikes: found,
    label: `${verb} ${subject}`.trim(),
    title: compileTitle(keys.get("title") ?? (kind === "section" ? child(tree, "name") : undefined)),
    skip: compiler.optional(keys.get("skip"), toBoolean),
    pauses: compiler.optional(keys.get("break"), toBoolean),
  });
}

function compileAction<Kind extends ActionKind>(
  kind: Kind,
  tree: Tree,
  what: string,
  compiler: FileCompiler,
): { keys: Keys<string>; action: ActionOf<Kind> } {
  const table: KeyTable = ACTION_TABLE[kind].keys;
  const keys = compiler.keys(tree, table, what, { homeOf });
  return { keys, action: COMPILERS[kind](keys, compiler) };
}

function kindOf(tree: MapTree, { problems }: FileCompiler): ActionKind | undefined {
  const stated = child(tree, "action");
  if (stated) {
    const name = spellingOf(stated) ?? "";
    return (
      KINDS.get(name.toLowerCase()) ??
      problems.add(stated, `There is no action "${name}".`, suggest(name, [...KINDS.keys()]))
    );
  }
  const has = (key: string): boolean => tree.entries.has(key);
  if (has("url") || has("method")) return "request";
  if (has("actions")) return "section";
  const unknown = entriesOf(tree).filter(([key]) => !isNote(key) && !(key in COMMON_KEYS));
  if (unknown.length === 0 && tree.entries.size > 0) return "rem";
  for (const [name, { key }] of unknown) {
    const hint = didYouMean(name, ["action", "actions", "url", "method"]);
    if (hint) return problems.add(key, `An action has no key "${name}".`, hint);
  }
  if (has("fields") || has("tests") || has("dumps")) return "checks";
  const hint = unknown.some(([key]) => key in REQUEST_KEYS)
    ? 'A request needs a "url".'
    : unknown[0] && homeOf(unknown[0][0]);
  return problems.add(unknown[0]?.[1].key ?? tree, 'This entry says neither "action" nor "url".', hint);
}

function compileGuard(keys: Keys<keyof typeof CONDITION_KEYS>, compiler: FileCompiler): Guard {
  const field = compiler.path(keys.need("field"));
  const condition = compileCondition(keys, compiler, keys.get("mode"), keys.get("value"));
  noteExpectedSecret(field.text, condition, compiler);
  return { field, condition };
}
