import { toObject, toText } from "../lang/convert.js";
import { isObject } from "../lang/value.js";
import { suggest } from "../lang/wording.js";
import { type Flag, layered, RUN_FLAGS, withFlag } from "../options/flags.js";
import type { Settings } from "../options/option.js";
import { type Key, Keys } from "../plan/keys.js";
import { OBJECT } from "../plan/vocabulary/shapes.js";
import { decodeFile, isEncoding, skimText } from "../source/encoding.js";
import { SourceFile } from "../source/place.js";
import { Problems } from "../source/problem.js";
import { beside, faultless, parseSource, readBytes, statOf } from "../source/read.js";
import { child, entriesOf, itemsOf, plainValue, spellingOf, type Tree } from "../source/tree.js";

export const CONFIG_FILE = "restest.config.json";

const keyOf = (flag: Flag): string => flag.name.replaceAll("-", "_");

/** The settings of the command line, laid over those of the config file and its chosen profile. */
export function withConfig(settings: Settings, problems: Problems): Settings {
  const { profile } = settings;
  const path = settings.config ?? (statOf(CONFIG_FILE) ? CONFIG_FILE : undefined);
  if (path === undefined && profile !== undefined)
    problems.add(undefined, `--profile ${profile} needs a config file, and there is no ${CONFIG_FILE} here.`);
  const tree = path === undefined ? undefined : problems.attempt(undefined, () => readConfig(path, settings));
  if (!tree) return settings;

  const base = readLayer(tree, true, problems);
  const profiles = new Map(
    entriesOf(child(tree, "profiles")).map(([name, { value }]) => [name, readLayer(value, false, problems)]),
  );
  const name = profile ?? base.profile;
  const chosen = name === undefined ? {} : profiles.get(name);
  if (!chosen)
    problems.add(
      undefined,
      `${path} has no profile "${name}".`,
      profiles.size ? suggest(name ?? "", [...profiles.keys()]) : 'Add it under "profiles".',
    );
  return layered(layered(base, chosen ?? {}), settings);
}

/** A config file may name the encoding that it is in itself. */
function readConfig(path: string, { encoding, profile }: Settings): Tree {
  const bytes = readBytes(path);
  const top = new Problems().attempt(undefined, () => parseSource(new SourceFile(path, skimText(bytes))))?.tree;
  const chosen = child(child(top, "profiles"), profile ?? spellingOf(child(top, "profile")) ?? "");
  const stated = [chosen, top].map((layer) => spellingOf(child(layer, "encoding"))).find(isEncoding);
  return faultless(parseSource(decodeFile(path, bytes, encoding ?? stated)));
}

function readLayer(tree: Tree, isTop: boolean, problems: Problems): Settings {
  const flags = RUN_FLAGS.filter(({ notIn }) => notIn !== "config" && (isTop || notIn !== "profile"));
  const table: Record<string, Key> = {
    ...Object.fromEntries(flags.map((flag) => [keyOf(flag), {}])),
    vars: OBJECT,
    ...(isTop && { profiles: OBJECT }),
  };
  const keys = new Keys(tree, table, isTop ? "the config" : "a profile", problems);
  const vars = keys.get("vars");
  let settings: Settings = vars ? { vars: toObject(plainValue(vars)) } : {};
  for (const flag of flags) {
    const value = keys.get(keyOf(flag));
    const refusal = flag.configRefusal;
    if (value && refusal) problems.add(keys.keyPlace(keyOf(flag)), refusal.message, refusal.hint);
    else if (value) settings = readFlag(flag, value, settings, problems);
  }
  return settings;
}

function readFlag(flag: Flag, tree: Tree, before: Settings, problems: Problems): Settings {
  const { kind } = flag;
  let settings = before;
  for (const item of kind.join ? itemsOf(tree) : [tree]) {
    problems.attempt(item, () => {
      const value = plainValue(item);
      const values =
        kind.isPairs && isObject(value)
          ? entriesOf(item).map(
              ([name, entry]) => `${name}:${spellingOf(entry.value) ?? toText(plainValue(entry.value))}`,
            )
          : [kind.isPath?.(toText(value)) ? beside(item.file, toText(value)) : value];
      for (const one of values) settings = withFlag(settings, flag, one);
    });
  }
  return settings;
}
