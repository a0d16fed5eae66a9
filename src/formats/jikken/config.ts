import { homedir } from "node:os";
import { dirname, join, relative, resolve } from "node:path";
import { toBoolean } from "../../lang/convert.js";
import { jsonFrom } from "../../lang/json.js";
import { loadPackage } from "../../lang/packages.js";
import { escapeRegex } from "../../lang/regex.js";
import { isObject, type Json } from "../../lang/value.js";
import { Keys } from "../../plan/keys.js";
import type { SourceFile } from "../../source/place.js";
import { type Problems, problem } from "../../source/problem.js";
import { readSource, statOf } from "../../source/read.js";
import { entriesOf, scalarAt, type Tree, treeAt } from "../../source/tree.js";
import { CONFIG_KEYS, SETTINGS_KEYS } from "./keys.js";

export interface JikkenConfig {
  continueOnFailure: boolean;
  bypassCertVerification: boolean;
  readonly globals: Map<string, Tree>;
  readonly secrets: Map<string, Tree>;
}

/** The home folder's `.jikken`, the working folder's over it, and the environment over both. */
export function readJikkenConfig(problems: Problems, encoding: string | undefined): JikkenConfig {
  const config: JikkenConfig = {
    continueOnFailure: false,
    bypassCertVerification: false,
    globals: new Map(),
    secrets: new Map(),
  };
  for (const path of [join(homedir(), ".jikken"), ".jikken"]) {
    const tree = statOf(path)?.isFile()
      ? problems.attempt(undefined, () => parseToml(readSource(path, encoding)))
      : undefined;
    if (!tree) continue;
    const keys = new Keys(tree, CONFIG_KEYS, path, problems);
    const table = keys.get("settings");
    const settings = table && new Keys(table, SETTINGS_KEYS, "[settings]", problems);
    for (const name of ["continueOnFailure", "bypassCertVerification"] as const)
      if (settings?.has(name)) config[name] = settings.isTrue(name);
    for (const kind of ["globals", "secrets"] as const)
      for (const [name, { value }] of entriesOf(keys.get(kind))) config[kind].set(name, value);
  }
  const stated = process.env.JIKKEN_CONTINUE_ON_FAILURE;
  if (stated && !/^(?:true|false)$/i.test(stated))
    problems.add(undefined, `JIKKEN_CONTINUE_ON_FAILURE must be true or false, and is "${stated}".`);
  else if (stated) config.continueOnFailure = toBoolean(stated);
  return config;
}

function parseToml(file: SourceFile): Tree {
  const { parse, TomlError } = loadPackage("smol-toml");
  try {
    return located(file, jsonFrom(parse(file.text, { integersAsBigInt: "asNeeded" })), 0, 0);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // The line may be one of [secrets], so it is named and not shown.
    throw problem(undefined, `${file.path}:${error.line}:${error.column}: ${error.message.split("\n")[0]}.`);
  }
}

/** The library keeps no positions, so each key is sought in the text, from its table on. */
function located(file: SourceFile, value: Json, start: number, end: number): Tree {
  if (!isObject(value)) return treeAt({ file, start, end }, value);
  const entries = Object.entries(value).map(([name, item]) => {
    const key = new RegExp(String.raw`(?<=^[\s["']*)${escapeRegex(name)}(?=["']?\s*[\]=.])`, "gm");
    key.lastIndex = start;
    const from = key.exec(file.text)?.index ?? start;
    const place = { file, start: from, end: from + name.length };
    return [name, { key: scalarAt(place, name), value: located(file, item, place.start, place.end) }] as const;
  });
  return { kind: "map", entries: new Map(entries), file, start, end };
}

/** Leaves out what a `.jikkenignore` in the working folder, or in a folder above the file, names. */
export function withoutIgnored(
  folder: string,
  paths: readonly string[],
  problems: Problems,
  encoding: string | undefined,
): string[] {
  const picomatch = loadPackage("picomatch");
  const folders = new Set([".", folder, ...paths.map(dirname)].map((path) => resolve(path)));
  const rules = [...folders].flatMap((base) => {
    const file = join(base, ".jikkenignore");
    const text = statOf(file) ? (problems.attempt(undefined, () => readSource(file, encoding).text) ?? "") : "";
    const lines = text
      .split(/[\r\n]/)
      .map((line) => line.trim().replace(/^\.?\/|\/$/g, ""))
      .filter((line) => line && !line.startsWith("#"));
    const globs = lines.flatMap((line) => [
      line,
      `${line}/**`,
      ...(line.includes("/") ? [] : [`**/${line}`, `**/${line}/**`]),
    ]);
    const matches = picomatch(globs, { dot: true, nonegate: true });
    return lines.length
      ? [(path: string): boolean => !relative(base, path).startsWith("..") && matches(relative(base, path))]
      : [];
  });
  return paths.filter((path) => !rules.some((isIgnored) => isIgnored(path)));
}
