import { dirname, join, resolve } from "node:path";
import { toWord } from "../../lang/convert.js";
import type { Keys } from "../../plan/keys.js";
import { ANY, BOOLEAN, COUNT, DURATION, LABEL, LIST, OBJECT, required, TEXT } from "../../plan/vocabulary/shapes.js";
import { statOf } from "../../source/read.js";
import { child, entriesOf, itemsOf, plainValue, spellingOf, type Tree } from "../../source/tree.js";
import { build, type Draft, type DraftObject, unlessEmpty } from "../draft.js";
import { nativeText } from "../text.js";
import type { Translation } from "../translation.js";
import { QtlBlocks } from "./execute.js";
import { QapirPlaceholders } from "./placeholders.js";
import { Qtl } from "./qtl.js";

const RETRY_KEYS = { retries: COUNT, interval: DURATION };
const SUITE_KEYS = { name: LABEL, test_files: required(LIST) };
const TEST_KEYS = {
  name: LABEL,
  test_steps: required(LIST),
  test_parameters: OBJECT,
  parallel: BOOLEAN,
  ...RETRY_KEYS,
};
const GRAPHQL_KEYS = {
  graphql_query: TEXT,
  graphql_variables: OBJECT,
  graphql_operation_name: TEXT,
  graphql_extensions: OBJECT,
};
const STEP_KEYS = {
  type: TEXT,
  method: TEXT,
  url: required(TEXT),
  headers: OBJECT,
  query_params: OBJECT,
  payload: ANY,
  expected_http_status: COUNT,
  execute: TEXT,
  ...GRAPHQL_KEYS,
  ...RETRY_KEYS,
};

/** A Qapir suite as an action document. Its files are relative to the `tests` folder. */
export function translateQapirSuite(tree: Tree, translation: Translation): Tree {
  const keys = translation.keys(tree, SUITE_KEYS, "a Qapir suite");
  const folder = dirname(tree.file.path);
  const root = /^.*[\\/]\.qapir(?=[\\/]|$)/.exec(resolve(folder))?.[0] ?? join(folder, "..");
  const tests = statOf(join(root, "tests")) ? join(root, "tests") : folder;
  const workflows = itemsOf(keys.get("test_files")).map((file) =>
    build(file, nativeText([translation.workflowPath(resolve(tests, spellingOf(file) ?? ""))])),
  );
  return build(tree, { name: keys.get("name"), workflows });
}

/** A Qapir test as an action document. */
export function translateQapir(tree: Tree, translation: Translation): Tree {
  const keys = translation.keys(tree, TEST_KEYS, "a Qapir test");
  const parameters = entriesOf(keys.get("test_parameters"));
  const placeholders = new QapirPlaceholders(
    tree.file.text,
    parameters.map(([name]) => name),
    translation.problems,
  );
  const iterables = new Set<string>();
  const actions = itemsOf(keys.get("test_steps")).map((step) =>
    translateStep(step, placeholders, iterables, translation),
  );
  const lists = parameters.map(([name, { key, value }]) => [
    placeholders.nameOf(`param.${name}`, key),
    value.kind === "list"
      ? build(
          value,
          value.items.map((item) => placeholders.definition(item)),
        )
      : value,
  ]);
  return build(tree, {
    name: placeholders.text(keys.get("name")),
    description: child(tree, "description"),
    on_failure: "next_file",
    parallel: keys.get("parallel"),
    ...retry(keys, placeholders),
    parameters: unlessEmpty(Object.fromEntries(lists)),
    locals: unlessEmpty([...placeholders.locals]),
    actions,
  });
}

function retry(keys: Keys<keyof typeof RETRY_KEYS>, placeholders: QapirPlaceholders): DraftObject {
  const retries = placeholders.text(keys.get("retries"));
  return { retries, interval: retries && placeholders.text(keys.get("interval")) };
}

function translateStep(
  tree: Tree,
  placeholders: QapirPlaceholders,
  iterables: Set<string>,
  translation: Translation,
): Tree {
  const { problems } = translation;
  const keys = translation.keys(tree, STEP_KEYS, "a Qapir step");
  const [type, execute, status] = [
    keys.get("type"),
    keys.get("execute"),
    placeholders.text(keys.get("expected_http_status")),
  ];
  const isGraphql =
    type && problems.attempt(type, () => toWord(plainValue(type), ["http", "graphql"], "a type of step")) === "graphql";
  const payload = keys.either(["payload", "graphql_query"]);
  const method = keys.get("method") ?? build(tree, isGraphql ? "POST" : "GET");
  const body = keys.get("graphql_query") ? graphqlBody(keys, placeholders) : payload && placeholders.payload(payload);
  const entries = (part: Tree | undefined): Tree | undefined =>
    part &&
    placeholders.mapEntries(part, (value) =>
      value.kind === "list" ? value.items.map((item) => placeholders.text(item)) : placeholders.text(value),
    );

  const qtl = new Qtl(execute ?? build(tree, ""));
  const translated = new QtlBlocks(qtl, placeholders, iterables, problems);
  for (const statement of problems.attempt(undefined, () => qtl.parse()) ?? []) translated.add(statement);
  const [first, ...rest] = translated.blocks.map((block): DraftObject | Tree =>
    "set" in block ? block.set : { fields: unlessEmpty(block.fields), tests: unlessEmpty(block.tests) },
  );

  const title = placeholders.text(child(tree, "description"));
  const request = {
    method: placeholders.text(method),
    url: placeholders.url(keys.get("url")),
    query: entries(keys.get("query_params")),
    headers: entries(keys.get("headers")),
    ...translation.requestDefaults(method, body),
    status: status ?? "any",
    follow_redirects: followsRedirects(spellingOf(status) ?? ""),
    ...first,
  };
  if (rest.length === 0) return build(tree, { title, ...request, ...retry(keys, placeholders) });
  // A retry must take in every clause, so a step whose clauses need several actions becomes a section.
  return build(tree, { action: "section", title, ...retry(keys, placeholders), actions: [request, ...rest] });
}

/** A step that expects a redirect does not follow it. */
function followsRedirects(status: string): Draft | undefined {
  const name = /^%\((\w+)\)s$/.exec(status)?.[1];
  return name ? `\${${name} / 100 != 3}` : status.startsWith("3") ? false : undefined;
}

function graphqlBody(keys: Keys<keyof typeof GRAPHQL_KEYS>, placeholders: QapirPlaceholders): DraftObject {
  const [variables, extensions] = [keys.get("graphql_variables"), keys.get("graphql_extensions")].map(
    (part) => part && placeholders.value(part),
  );
  return {
    query: placeholders.text(keys.get("graphql_query")),
    variables,
    operationName: placeholders.text(keys.get("graphql_operation_name")),
    extensions,
  };
}
