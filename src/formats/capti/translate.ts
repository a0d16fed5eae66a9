import { child, entriesOf, isNull, itemsOf, type Tree } from "../../source/tree.js";
import { build, type Draft, type DraftObject, present, unlessEmpty, withFieldsLast } from "../draft.js";
import { nativeText } from "../text.js";
import type { Translation } from "../translation.js";
import { type CaptiConfig, translateScripts } from "./config.js";
import { extractionFields } from "./extract.js";
import { EXPECT_KEYS, EXTRACT_KEYS, REQUEST_KEYS, SUITE_KEYS, TEST_KEYS } from "./keys.js";
import { CaptiPatterns } from "./pattern.js";
import { CaptiPlaceholders, type SuiteScope } from "./placeholders.js";

const variablesIn = (tree: Tree | undefined): Map<string, Tree> =>
  new Map(entriesOf(tree).map(([name, { value }]) => [name, value]));

/** A Capti suite as an action document. */
export function translateCapti(tree: Tree, translation: Translation, config: CaptiConfig | undefined): Tree {
  const keys = translation.keys(tree, SUITE_KEYS, "a Capti suite");
  const tests = itemsOf(keys.get("tests"));
  const extracted = new Set<string>();
  const defined = new Set(tests.flatMap((test) => [...variablesIn(child(test, "define")).keys()]));
  const scope: SuiteScope = { variables: variablesIn(keys.get("variables")), extracted, defined, used: new Map() };
  const placeholders = new CaptiPlaceholders(scope);
  const extractedBy = tests.map((test) =>
    itemsOf(child(test, "extract")).flatMap((extract) => placeholders.namesWithin(extract)),
  );
  for (const name of extractedBy.flat()) extracted.add(name);

  const own = translateScripts(keys.get("setup"), translation);
  // A config with several suites runs its own before_all and after_all around them.
  const once = config?.suites.length ? undefined : config?.scripts;
  const before = [...(config?.scripts.before_each ?? []), ...own.before_each];
  const after = [...own.after_each, ...(config?.scripts.after_each ?? [])];
  const fromResponses = new Set<string>();
  const steps = tests.flatMap((test, index): Draft[] => {
    const ofTest = translation.problems.attempt(test, () => translateTest(test, scope, translation)) ?? [];
    for (const name of extractedBy[index] ?? []) if (!scope.used.has(name)) fromResponses.add(name);
    const actions = [...before, ...ofTest, ...after];
    return keys.isTrue("parallel") && actions.length > 1 ? [build(test, { action: "section", actions })] : actions;
  });

  const vars: [string, Draft][] = [];
  const defaults: [string, Draft][] = [];
  const file = config?.envFile && nativeText([translation.path(config.envFile, true)]);
  // The loop also reaches the names that a variable's own value uses.
  for (const [name, place] of scope.used) {
    const value = scope.variables.get(name);
    if (value) vars.push([name, translation.problems.attempt(value, () => placeholders.definition(value)) ?? null]);
    else if (!fromResponses.has(name)) defaults.push([name, build(place, { $env: name, file })]);
  }
  return build(tree, {
    name: placeholders.text(keys.get("suite")),
    description: child(tree, "description"),
    isolated: true,
    on_failure: "next_step",
    defaults: unlessEmpty(Object.fromEntries(defaults)),
    vars: unlessEmpty(Object.fromEntries(vars)),
    setup: unlessEmpty([...(once?.before_all ?? []), ...own.before_all]),
    actions: keys.isTrue("parallel") ? [{ action: "section", parallel: true, actions: steps }] : steps,
    cleanup: unlessEmpty([...own.after_all, ...(once?.after_all ?? [])]),
  });
}

function translateTest(tree: Tree, scope: SuiteScope, translation: Translation): Tree[] {
  const keys = translation.keys(tree, TEST_KEYS, "a Capti test");
  const own = variablesIn(keys.get("define"));
  const placeholders = new CaptiPlaceholders(scope, own);
  const resolved = (part: Tree | undefined): Tree | undefined => part && placeholders.resolved(part);
  const [requestTree, expect, extract] = [
    resolved(keys.get("request")),
    resolved(keys.get("expect")),
    resolved(keys.get("extract")),
  ];
  if (!requestTree) return [];

  const request = translation.keys(requestTree, REQUEST_KEYS, "a request");
  const [method, body] = [request.get("method"), request.get("body")];
  const entries = (part: Tree | undefined): Tree | undefined =>
    part?.kind === "map"
      ? placeholders.mapEntries(part, (value) => placeholders.text(value))
      : part && placeholders.value(part);
  const whole = build(tree, {
    title: placeholders.text(keys.get("test")),
    description: child(tree, "description"),
    method: placeholders.text(method) ?? "GET",
    url: placeholders.url(request.get("url")),
    query: entries(resolved(request.get("params"))),
    headers: entries(resolved(request.get("headers"))),
    ...translation.requestDefaults(resolved(method), body && placeholders.body(body)),
    status: "any",
    ...(expect && expectation(expect, placeholders, translation)),
    fields: extract && unlessEmpty(extraction(extract, translation)),
    should_fail: keys.get("should_fail"),
    print_response: keys.get("print_response"),
  });

  const vars: [string, Draft][] = [];
  for (const name of placeholders.used) {
    const value = placeholders.valueInTest(name);
    if (value) vars.push([name, placeholders.definition(value)]);
  }
  const [step, fields] = withFieldsLast(whole, placeholders.used);
  return present([
    vars.length ? build(tree, { action: "section", vars: Object.fromEntries(vars), actions: [step] }) : step,
    fields,
  ]);
}

function expectation(tree: Tree, placeholders: CaptiPlaceholders, translation: Translation): DraftObject {
  const keys = translation.keys(tree, EXPECT_KEYS, '"expect"');
  keys.refuseOnlyNotes(Object.keys(EXPECT_KEYS), 'Put what the body must have under "body".');
  const patterns = new CaptiPatterns(placeholders);
  const [status, headers, body] = [keys.get("status"), keys.get("headers"), keys.get("body")].map((part) =>
    part && !isNull(part) ? patterns.pattern(part, part === keys.get("body")) : undefined,
  );
  return {
    status: status ?? "any",
    expect: unlessEmpty({ headers, body, open_lists: (body && patterns.hasList) || undefined }),
  };
}

function extraction(tree: Tree, translation: Translation): Tree[] {
  const keys = translation.keys(tree, EXTRACT_KEYS, '"extract"');
  const [headers, body] = [keys.get("headers"), keys.get("body")];
  return [...(headers ? extractionFields(headers, "rt:headers") : []), ...(body ? extractionFields(body, "") : [])];
}
