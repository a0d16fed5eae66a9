import { toBoolean, toCount, toDuration, toList } from "../lang/convert.js";
import { didYouMean, suggest } from "../lang/wording.js";
import { isSecretName } from "../secrets/names.js";
import { child, entriesOf, itemsOf, type MapTree, spellingOf, stringOf, type Tree } from "../source/tree.js";
import { compileChecks, compileCondition, compileName, noteExpectedSecret } from "./checks.js";
import { compileCode, compileShell } from "./command.js";
import { compileComputed, compileDefinitions } from "./computed.js";
import { isNote, type Keys, type KeyTable } from "./keys.js";
import type { Planner } from "./planner.js";
import { compileRequest } from "./request.js";
import { compileRetry } from "./retry.js";
import type { ActionOf, Guard, Step, Steps } from "./steps.js";
import { ACTION_TABLE, type ActionKind, COMMON_KEYS, type KeyOf } from "./vocabulary/actions.js";
import type { CONDITION_KEYS } from "./vocabulary/checks.js";
import { homeOf } from "./vocabulary/home.js";
import { REQUEST_KEYS } from "./vocabulary/request.js";

type Compilers = { readonly [Kind in ActionKind]: (keys: Keys<KeyOf<Kind>>, planner: Planner) => ActionOf<Kind> };

const COMPILERS: Compilers = {
  request: compileRequest,
  checks(keys, planner) {
    if (
      !keys.has("fields") &&
      !keys.has("tests") &&
      !keys.has("dumps") &&
      !keys.misspelt("fields") &&
      !keys.misspelt("tests")
    ) {
      planner.problems.add(keys.tree, 'This action needs "fields" or "tests".');
    }
    return { kind: "checks", ...compileChecks(keys, planner) };
  },
  set(keys, planner) {
    const secret = keys.isTrue("secret");
    if (secret || isSecretName(stringOf(keys.get("key")) ?? "")) planner.noteSecret(keys.get("value"));
    return {
      kind: "set",
      name: compileName(keys.need("key"), planner),
      value: compileComputed(keys.need("value"), planner),
      secret,
    };
  },
  copy: (keys, planner) => ({
    kind: "copy",
    from: compileName(keys.need("from"), planner),
    to: compileName(keys.need("to"), planner),
  }),
  dump(keys, planner) {
    const fields = keys.get("fields");
    const names =
      fields &&
      planner.all(
        fields,
        itemsOf(fields).map((name) => planner.text(name)),
      );
    return { kind: "dump", names, print: planner.optional(keys.get("print"), toBoolean) };
  },
  section: (keys, planner) => ({
    kind: "section",
    steps: compileSteps(keys.get("actions"), planner),
    vars: compileDefinitions(keys.get("vars"), planner),
    parallel: keys.isTrue("parallel"),
    retry: compileRetry(keys, planner),
  }),
  include(keys, planner) {
    const name = keys.get("name");
    if (!keys.has("exec") && !keys.has("name")) {
      planner.problems.warn(
        keys.tree,
        "This include does nothing.",
        'Add "exec": true to run the file, or "name" to keep it as a batch.',
      );
    }
    return {
      kind: "include",
      file: planner.include(keys.need("filename")),
      exec: planner.optional(keys.get("exec"), toBoolean),
      name: name && compileName(name, planner),
      showName: planner.optional(keys.get("show_filename"), toBoolean),
      with: compileDefinitions(keys.get("with"), planner, false),
    };
  },
  batch_set: (keys, planner) => ({
    kind: "batch_set",
    name: compileName(keys.need("name"), planner),
    steps: compileSteps(keys.get("actions"), planner),
  }),
  batch_exec: (keys, planner) => ({
    kind: "batch_exec",
    name: compileName(keys.need("name"), planner),
    with: compileDefinitions(keys.get("with"), planner, false),
  }),
  if: (keys, planner) => ({
    kind: "if",
    guard: compileGuard(keys, planner),
    steps: compileSteps(keys.get("actions"), planner),
    otherwise: compileSteps(keys.get("else"), planner),
  }),
  each: (keys, planner) => ({
    kind: "each",
    items: planner.map(compileComputed(keys.need("in"), planner), toList),
    as: compileName(keys.need("as"), planner),
    steps: compileSteps(keys.get("actions"), planner),
  }),
  while: (keys, planner) => ({
    kind: "while",
    guard: compileGuard(keys, planner),
    steps: compileSteps(keys.get("actions"), planner),
    max: planner.optional(keys.get("max"), (max) => toCount(max, 1)),
  }),
  sleep: (keys, planner) => ({ kind: "sleep", ms: planner.map(planner.value(keys.need("ms")), toDuration) }),
  code: compileCode,
  shell: compileShell,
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

export function compileSteps(tree: Tree | undefined, planner: Planner): Steps {
  return itemsOf(tree).flatMap((item) => compileStep(item, planner) ?? []);
}

function compileStep(tree: Tree, planner: Planner): Step | undefined {
  if (tree.kind !== "map") return void planner.keys(tree, {}, "an action");
  const kind = kindOf(tree, planner);
  if (!kind) return undefined;
  // A remark may hold anything.
  const read =
    kind === "rem" ? { ...tree, entries: new Map(entriesOf(tree).filter(([key]) => key in COMMON_KEYS)) } : tree;
  const name = stringOf(child(tree, "action"))?.toLowerCase() ?? (kind === "checks" ? "tests" : kind);
  const { keys, action } = compileAction(
    kind,
    read,
    kind === "request" ? "a request" : `the action "${name}"`,
    planner,
  );
  const telling = asWritten(TELLING_KEYS.map((key) => child(tree, key)).find(Boolean));
  const verb = action.kind === "request" ? (action.message.method.known?.value ?? name) : name;
  // Spreading the action is slower, and this runs for every step.
  return Object.assign(action, {
    place: tree,
    label: `${verb} ${telling}`.trim(),
    title: planner.title(keys.get("title") ?? (kind === "section" ? child(tree, "name") : undefined)),
    skip: planner.optional(keys.get("skip"), toBoolean),
    pauses: planner.optional(keys.get("break"), toBoolean),
  });
}

/** In a translated file, a placeholder has another spelling than the one that its author knows. */
function asWritten(tree: Tree | undefined): string {
  const text = spellingOf(tree) ?? "";
  const source = tree && text.includes("%(") ? tree.file.text.slice(tree.start, tree.end) : "";
  return source.includes("${") && !source.includes("%(") && !source.includes("\n")
    ? source.replace(/^(["'])(.*)\1$/, "$2")
    : text;
}

function compileAction<Kind extends ActionKind>(
  kind: Kind,
  tree: Tree,
  what: string,
  planner: Planner,
): { keys: Keys<string>; action: ActionOf<Kind> } {
  const table: KeyTable = ACTION_TABLE[kind].keys;
  const keys = planner.keys(tree, table, what, { homeOf });
  return { keys, action: COMPILERS[kind](keys, planner) };
}

function kindOf(tree: MapTree, { problems }: Planner): ActionKind | undefined {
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

function compileGuard(keys: Keys<keyof typeof CONDITION_KEYS>, planner: Planner): Guard {
  const field = planner.path(keys.need("field"));
  const condition = compileCondition(keys, planner, keys.get("mode"), keys.get("value"));
  noteExpectedSecret(field.text, condition, planner);
  return { field, condition };
}
