// The only part of formats/ that every run loads.
import { basename } from "node:path";
import { endingOf } from "../source/read.js";
import { child, itemsOf, type Tree } from "../source/tree.js";

export type Format = "jikken" | "capti" | "capti-config" | "qapir" | "qapir-suite";

export const CAPTI_CONFIGS: readonly string[] = ["capti-config.yaml", "capti-config.yml"];

/** The tool that a file was written for; undefined for a native file, or data. */
export function formatOf(tree: Tree): Format | undefined {
  const has = (key: string, within = tree): boolean => child(within, key) !== undefined;
  if (endingOf(tree.file.path) === "jkt") return "jikken";
  if (has("actions") || has("action") || has("url") || has("workflows")) return undefined;
  if (CAPTI_CONFIGS.includes(basename(tree.file.path))) return "capti-config";
  const isQapirTest =
    /(?:^|[\\/])\.qapir[\\/]tests[\\/]/.test(tree.file.path) && /^ya?ml$/.test(endingOf(tree.file.path));
  if (has("test_steps") || isQapirTest) return "qapir";
  if (has("test_files")) return "qapir-suite";
  const hasCaptiTest = (list: Tree | undefined): boolean =>
    itemsOf(list).some((test) => has("test", test) && (has("request", test) || has("expect", test)));
  const entries = tree.kind === "map" ? [...tree.entries.values()] : [];
  if ((has("suite") && has("tests")) || entries.some(({ value }) => value.kind === "list" && hasCaptiTest(value)))
    return "capti";
  const hasRequest = (holder: Tree | undefined): boolean => child(child(holder, "request"), "url") !== undefined;
  return [tree, child(tree, "setup"), ...itemsOf(child(tree, "stages"))].some(hasRequest) ? "jikken" : undefined;
}

/** Whether an ignore file of its tool could apply to this file. */
export function mayBeIgnored(path: string): boolean {
  return endingOf(path) === "jkt";
}
