import { dirname, join, relative, resolve } from "node:path";
import type { Keys } from "../../plan/keys.js";
import type { Problems } from "../../source/problem.js";
import { readTree, statOf } from "../../source/read.js";
import { child, itemsOf, spellingOf, stringOf, type Tree } from "../../source/tree.js";
import { build, unlessEmpty } from "../draft.js";
import { nativeText } from "../text.js";
import { Translation } from "../translation.js";
import { CAPTI_CONFIGS } from "./config-names.js";
import { CONFIG_KEYS, SCRIPT_KEYS, SETUP_KEYS } from "./keys.js";

export type Scripts = Readonly<Record<keyof typeof SETUP_KEYS, readonly Tree[]>>;

export interface CaptiConfig {
  readonly tree: Tree;
  readonly scripts: Scripts;
  readonly envFile?: string | undefined;
  /** The suites that run between its `before_all` and `after_all`, if it has several. */
  readonly suites: string[];
}

/** The config in a suite's folder, or in one above it up to the working folder. */
export function findCaptiConfig(suite: string): string | undefined {
  for (let folder = dirname(suite); ; folder = join(folder, "..")) {
    const found = CAPTI_CONFIGS.map((name) => join(folder, name)).find((path) => statOf(path));
    const isTop = resolve(folder) === resolve(".") || relative(".", folder).startsWith("..");
    if (found || isTop) return found;
  }
}

export function readCaptiConfig(
  path: string,
  problems: Problems,
  encoding: string | undefined,
): CaptiConfig | undefined {
  const tree = problems.attempt(undefined, () => readTree(path, encoding));
  if (!tree) return undefined;
  const translation = new Translation(tree.file, problems, encoding);
  const keys = translation.keys(tree, CONFIG_KEYS, "a Capti config");
  const envFile = stringOf(keys.get("env_file"));
  const isMissing = envFile !== undefined && !statOf(envFile);
  if (isMissing)
    problems.warn(keys.get("env_file"), `There is no file ${envFile}.`, "The path is relative to the working folder.");
  return { tree, scripts: translateScripts(keys.get("setup"), translation), envFile, suites: [] };
}

export function translateScripts(setup: Tree | undefined, translation: Translation): Scripts {
  const keys: Keys<keyof Scripts> | undefined = setup && translation.keys(setup, SETUP_KEYS, '"setup"');
  const steps = (when: keyof Scripts): Tree[] =>
    itemsOf(keys?.get(when)).map((script) => shellStep(script, when, translation));
  return {
    before_all: steps("before_all"),
    after_all: steps("after_all"),
    before_each: steps("before_each"),
    after_each: steps("after_each"),
  };
}

function shellStep(tree: Tree, when: keyof Scripts, translation: Translation): Tree {
  const keys = translation.keys(tree, SCRIPT_KEYS, "a script");
  const [script, wait, description] = [keys.get("script"), keys.get("wait_until"), child(tree, "description")];
  // What runs in the background is stopped when the run ends, which for after_all would be at once.
  const unstated = when === "after_all" ? "finished" : "none";
  return build(tree, {
    action: "shell",
    title: description && nativeText([spellingOf(description) ?? ""]),
    run: build(script ?? tree, nativeText([stringOf(script) ?? ""], false)),
    wait_until: wait ? build(wait, nativeWait(spellingOf(wait) ?? "")) : unstated,
    ignore_error: true,
  });
}

function nativeWait(text: string): string {
  const seconds = /^\s*(\d+(?:\.\d+)?)(?:\s*seconds?)?\s*$/i.exec(text)?.[1];
  // Capti's own manual leaves the closing quote out.
  return seconds ? `${seconds}s` : nativeText([text.replace(/^(output\s+)(["'])(?!.*\2$)/, "$1")]);
}

/** A config with several suites, as the suite that holds them. */
export function translateCaptiConfig({ tree, scripts, suites }: CaptiConfig, translation: Translation): Tree {
  return build(tree, {
    setup: unlessEmpty(scripts.before_all),
    workflows: suites.map((path) => nativeText([translation.workflowPath(path)])),
    cleanup: unlessEmpty(scripts.after_all),
  });
}
