import { toBoolean, toCount, toText } from "../lang/convert.js";
import { fillUrl } from "../lang/template/url.js";
import { nearest, plural } from "../lang/wording.js";
import { identityOf } from "../source/output.js";
import { child, entriesOf, itemsOf, type MapTree, scalarAt, spellingOf, stringOf, type Tree } from "../source/tree.js";
import { compileSteps } from "./action.js";
import { compileSystemAuth } from "./auth.js";
import { compileWord } from "./checks.js";
import type { FileCompiler } from "./compiler.js";
import { compileDefinitions, cycleOf } from "./computed.js";
import { hasShape, type Keys } from "./keys.js";
import { checkHeader, compileCookies, compileHeaders, parseUrl } from "./message.js";
import { compileStatus } from "./request.js";
import { compileRetry } from "./retry.js";
import { fixed, type Slot } from "./slot.js";
import type { System, Workflow } from "./steps.js";
import { compileTitle } from "./title.js";
import { CLEANUP_KEYS, FAILURE_POLICIES, FILE_KEYS, SYSTEM_KEYS } from "./vocabulary/file.js";
import { homeOf } from "./vocabulary/home.js";
import { LABEL, LIST } from "./vocabulary/shapes.js";

type FileKeys = Keys<keyof typeof FILE_KEYS>;

/** Whether a file in a folder is meant as a workflow. A misspelt `actions` counts, so that it is reported. */
export function looksLikeWorkflow(tree: Tree): boolean {
  const isActionList = (list: Tree): boolean => list.kind === "list" && list.items.some(({ kind }) => kind === "map");
  const members = child(tree, "workflows");
  if (members?.kind === "list" && members.items.some((item) => /\.\w+$/.test(stringOf(item) ?? ""))) return true;
  return entriesOf(tree).some(
    ([key, { value }]) => key === "actions" || (isActionList(value) && isMisspeltActions(key, value)),
  );
}

function isMisspeltActions(key: string, list: Tree): boolean {
  if (!nearest(key, ["actions"])) return false;
  // "options" and "sections" are as near as a typing slip, and are common in data.
  const holdsActions = itemsOf(list).some((item) =>
    ["action", "url", "method", "tests", "actions"].some((name) => child(item, name)),
  );
  return holdsActions || !/^(?:op|sec|cap|fac|frac|auc|mo|no|na|por)tions$/i.test(key);
}

/** Whether a file is a bare list of actions or one action, which only run when they are named. */
export function looksLikeBareActions(tree: Tree): boolean {
  return itemsOf(tree).some(isAction);
}

function isAction(tree: Tree): boolean {
  return ["action", "url", "method"].some((key) => stringOf(child(tree, key)) !== undefined);
}

export function compileWorkflow(document: Tree, compiler: FileCompiler): Workflow {
  const keys = compiler.keys(asFile(document), FILE_KEYS, "a workflow", { homeOf });
  const { tree } = keys;
  if (
    tree.kind === "map" &&
    !keys.has("actions") &&
    !keys.has("workflows") &&
    !keys.has("system") &&
    !keys.misspelt("actions")
  ) {
    compiler.problems.add(
      tree,
      'A workflow needs "actions".',
      'Write {"actions": [...]}, a list of actions, or one action.',
    );
  }
  const system = keys.get("system");
  const parameters = compileParameters(keys, compiler);
  const labels = (name: "tags" | "requires" | "locals"): { id: string; place: Tree }[] =>
    itemsOf(keys.get(name))
      .filter((item) => hasShape(item, LABEL, `an entry of "${name}"`, compiler.problems))
      .flatMap((place) =>
        (spellingOf(place)?.match(place === keys.get(name) ? /\S+/g : /.+/gs) ?? []).map((id) => ({ id, place })),
      );
  return {
    path: tree.file.path,
    identity: identityOf(tree.file.path),
    place: tree,
    name: compileTitle(keys.get("name")),
    id: spellingOf(keys.get("id")),
    tags: labels("tags").map(({ id }) => id.toLowerCase()),
    disabled: keys.isTrue("disabled"),
    requires: labels("requires"),
    members: itemsOf(keys.get("workflows")).map((path) => compileMember(path, compiler)),
    system: system && compileSystem(system, compiler),
    vars: new Map([...compileDefinitions(keys.get("vars"), compiler), ...parameters.vars]),
    parameters: [...parameters.vars.keys()],
    locals: labels("locals").map(({ id }) => id),
    defaults: compileDefinitions(keys.get("defaults"), compiler),
    setup: compileSteps(keys.get("setup"), compiler),
    steps: compileSteps(keys.get("actions"), compiler),
    cleanup: compileCleanup(keys.get("cleanup"), compiler),
    iterations: parameters.count ?? compiler.optional(keys.get("iterate"), (count) => toCount(count, 1)),
    retry: compileRetry(keys, compiler),
    onFailure: compileWord(keys.get("on_failure"), FAILURE_POLICIES, "a way to go on", compiler),
    isolated: keys.isTrue("isolated") || keys.isTrue("parallel"),
    parallel: keys.isTrue("parallel"),
    runOnce: keys.isTrue("run-once"),
  };
}

/** A bare list of actions, or one action, as the file that holds them. */
function asFile(tree: Tree): Tree {
  const isChecks = !child(tree, "actions") && (child(tree, "fields") ?? child(tree, "tests"));
  const isFile =
    tree.kind === "scalar" ||
    (tree.kind === "map" && !isChecks && (!isAction(tree) || (!child(tree, "action") && child(tree, "actions"))));
  if (isFile) return tree;
  const value: Tree = { ...tree, kind: "list", items: itemsOf(tree) };
  const file: MapTree = {
    ...tree,
    kind: "map",
    entries: new Map([["actions", { key: scalarAt(tree, "actions"), value }]]),
  };
  return file;
}

function compileMember(tree: Tree, compiler: FileCompiler): Slot<string> {
  const faults = compiler.problems.errors.length;
  const path = compiler.filePath(tree);
  if (!path.known && faults === compiler.problems.errors.length) {
    compiler.problems.add(
      tree,
      'A path in "workflows" cannot hold a placeholder, as these files are checked before the run.',
    );
  }
  return path;
}

function compileParameters(keys: FileKeys, compiler: FileCompiler): { vars: Workflow["vars"]; count?: Slot<number> } {
  keys.either(["iterate", "parameters"], 'The length of the lists in "parameters" is the number of runs.');
  const lists = entriesOf(keys.get("parameters")).filter(([name, { value }]) =>
    hasShape(value, LIST, `the parameter "${name}"`, compiler.problems),
  );
  const [first] = lists;
  if (!first) return { vars: new Map() };
  const { length } = itemsOf(first[1].value);
  if (length === 0) compiler.problems.add(first[1].value, "With no values the file would never run.");
  for (const [name, { value }] of lists) {
    const own = itemsOf(value).length;
    if (own !== length)
      compiler.problems.add(
        value,
        `"${name}" has ${plural(own, "value")} and "${first[0]}" has ${length}.`,
        "The lists must be of one length.",
      );
  }
  return {
    vars: new Map(lists.map(([name, { value }]) => [name, cycleOf(value, itemsOf(value), compiler)])),
    count: fixed(keys.tree, length),
  };
}

function compileCleanup(tree: Tree | undefined, compiler: FileCompiler): Workflow["cleanup"] {
  if (tree?.kind !== "map") return { onSuccess: [], onFailure: [], always: compileSteps(tree, compiler) };
  const keys = compiler.keys(tree, CLEANUP_KEYS, '"cleanup"');
  return {
    onSuccess: compileSteps(keys.get("on_success"), compiler),
    onFailure: compileSteps(keys.get("on_failure"), compiler),
    always: compileSteps(keys.get("always"), compiler),
  };
}

function compileSystem(tree: Tree, compiler: FileCompiler): System {
  const keys = compiler.keys(tree, SYSTEM_KEYS, '"system"', { homeOf });
  const [base, template] = [keys.get("base_url"), keys.get("authorization_template")];
  const baseUrl = base && stringOf(base) !== "" ? compiler.template(base, stringOf(base) ?? "", fillUrl) : undefined;
  const status = keys.get("status");
  const authorization = template && compiler.recording(() => compiler.text(template));
  return {
    baseUrl: baseUrl?.known ? compiler.map(baseUrl, (url) => parseUrl(url) && url) : baseUrl,
    headers: [keys.get("global_headers"), keys.get("headers")].flatMap(
      (headers) => compileHeaders(headers, compiler) ?? [],
    ),
    cookies: [compileCookies(keys.get("cookies"), compiler) ?? []].flat(),
    logFile: compiler.optional(keys.either(["log_file", "output_file_name"]), toText),
    stopOnError: compiler.optional(keys.get("stop_on_error"), toBoolean),
    auth: compileSystemAuth(keys.get("auth"), compiler),
    authorizationHeader: compiler.optional(
      keys.get("authorization_header"),
      (name) => checkHeader(toText(name), "") || toText(name),
    ),
    authorization: authorization && { value: authorization.result, uses: authorization.uses },
    status: status && compileStatus(status, compiler),
    insecure: compiler.optional(keys.get("insecure"), toBoolean),
  };
}
