import { nearest } from "../../lang/wording.js";
import { child, entriesOf, itemsOf, spellingOf, type Tree } from "../../source/tree.js";
import { build, type Draft, type DraftObject, present, unlessEmpty } from "../draft.js";
import type { Translation } from "../translation.js";
import type { JikkenConfig } from "./config.js";
import { CLEANUP_KEYS, EXCHANGE_KEYS, STAGE_KEYS, TEST_KEYS } from "./keys.js";
import { JikkenPlaceholders } from "./placeholders.js";
import { Specs } from "./spec.js";
import { Stages } from "./stage.js";
import { JikkenVariables } from "./variables.js";

/** A Jikken test as an action document. */
export function translateJikken(tree: Tree, translation: Translation, config: JikkenConfig): Tree {
  const { problems } = translation;
  const keys = translation.keys(withoutAnchorHolders(tree), TEST_KEYS, "a Jikken test");
  const placeholders = new JikkenPlaceholders();
  const specs = new Specs(translation, placeholders);
  const variables = new JikkenVariables(translation, placeholders, specs, Number(spellingOf(keys.get("iterate"))) > 1);
  const stages = new Stages(translation, placeholders, specs, config.bypassCertVerification);
  const vars = variables.locals(keys.get("variables"));

  const stageSteps = (stage: Tree): Draft[] => {
    const own = translation.keys(stage, STAGE_KEYS, "a stage");
    const [request, delay] = [own.get("request"), placeholders.text(own.get("delay"))];
    const stageVars = unlessEmpty(variables.locals(own.get("variables")));
    if (!request) return [];
    const [step, fields] = stages.steps(
      placeholders.text(own.get("name")),
      request,
      own.get("response"),
      own.get("compare"),
      Object.keys(stageVars ?? {}),
    );
    const scoped = stageVars ? build(stage, { action: "section", vars: stageVars, actions: [step] }) : step;
    return present([scoped, fields, delay && build(delay, { action: "sleep", ms: delay })]);
  };
  const setupStep = (setup: Tree): Draft[] => {
    const own = translation.keys(setup, EXCHANGE_KEYS, '"setup"');
    const request = own.get("request");
    return request ? present(stages.steps(undefined, request, own.get("response"))) : [];
  };
  const cleanupSteps = (cleanup: Tree): Draft => {
    const own = translation.keys(cleanup, CLEANUP_KEYS, '"cleanup"');
    const [on_success, on_failure, always] = (["onsuccess", "onfailure", "always"] as const).map((key) => {
      const request = own.get(key);
      return request && present(stages.steps(undefined, request));
    });
    return { on_success, on_failure, always };
  };

  const [request, setup, cleanup] = [keys.get("request"), keys.get("setup"), keys.get("cleanup")];
  if (!keys.has("request") && !keys.misspelt("request") && tree.kind === "map") {
    for (const key of ["response", "compare"] as const)
      if (keys.get(key)) problems.add(keys.keyPlace(key), `"${key}" needs a "request" beside it.`);
    if (!keys.has("stages") && !keys.misspelt("stages") && !setup)
      problems.add(tree, 'A Jikken test needs "request" or "stages".');
  }
  const steps = {
    setup: setup && setupStep(setup),
    actions: [
      ...(request ? present(stages.steps(undefined, request, keys.get("response"), keys.get("compare"))) : []),
      ...itemsOf(keys.get("stages")).flatMap(stageSteps),
    ],
    cleanup: cleanup && cleanupSteps(cleanup),
  };
  const tags = keys.get("tags");
  // What a test extracts must outlast it, so a variable of that name only supplies the value until then.
  const lasting = (lasts: boolean): DraftObject =>
    Object.fromEntries(Object.entries(vars).filter(([name]) => stages.extracted.has(name) === lasts));
  return build(tree, {
    name: placeholders.text(keys.get("name")),
    description: child(tree, "description"),
    id: keys.get("id"),
    tags: tags?.kind === "scalar" ? build(tags, spellingOf(tags) ?? "") : tags,
    requires: keys.get("requires"),
    disabled: keys.get("disabled"),
    iterate: placeholders.text(keys.get("iterate")),
    on_failure: config.continueOnFailure ? "next_file" : undefined,
    defaults: unlessEmpty({ ...variables.globals(config), ...lasting(true) }),
    vars: unlessEmpty({ ...lasting(false), ...stages.generatedBodies }),
    ...steps,
  });
}

/** A top-level key of the user's own, whose only job is to hold YAML anchors, is no mistake. */
function withoutAnchorHolders(tree: Tree): Tree {
  if (tree.kind !== "map") return tree;
  const known = Object.keys(TEST_KEYS);
  const kept = entriesOf(tree).filter(([name, { key, value }]) => {
    const holdsAnchor = /:\s+&[\w-]+\s/.test(tree.file.text.slice(key.start, value.end));
    return known.includes(name) || !holdsAnchor || nearest(name, ["request", "response", "compare"]) !== undefined;
  });
  return { ...tree, entries: new Map(kept) };
}
