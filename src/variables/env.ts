// The variables that a run starts with, and those that it hands to the next.
import { jsonFrom, toJson } from "../lang/json.js";
import { isList, isObject, type Json, scalarsOf } from "../lang/value.js";
import type { RunOptions } from "../options/run-options.js";
import { Secrets } from "../secrets/secrets.js";
import { readEnvFile } from "../source/env-file.js";
import { identityOf, writeOutput } from "../source/output.js";
import type { Problems } from "../source/problem.js";
import { statOf } from "../source/read.js";
import { Store } from "./store.js";

function entriesFrom(values: object = {}): [string, Json][] {
  return Object.entries(values).flatMap(([name, value]): [string, Json][] =>
    value === undefined ? [] : [[name, jsonFrom(value)]],
  );
}

/** `given` holds the values of `--key` and `--secret`, which also override a file's `vars`. */
export function startVariables(
  options: RunOptions,
  secrets: Secrets,
  problems: Problems,
): { store: Store; given: Map<string, Json> } {
  const store = new Store();
  const add = (values: Iterable<readonly [string, Json]>, origin: Parameters<Store["start"]>[2]): void => {
    for (const [name, value] of values) {
      store.start(name, value, origin);
      secrets.addVariable(name, value, origin === "secret");
    }
  };
  const addFile = (path: string): void => {
    const isFirstRun =
      options.envSave !== undefined && identityOf(path) === identityOf(options.envSave) && !statOf(path);
    const hide = (name: string, value: Json): void => secrets.addVariable(name, value, true);
    if (!isFirstRun) add(problems.attempt(undefined, () => readEnvFile(path, options.encoding, hide)) ?? [], "file");
  };
  const [keys, hidden] = [entriesFrom(options.keys), entriesFrom(options.secrets)];
  add(entriesFrom(options.vars), "given");
  options.envLoad?.forEach(addFile);
  if (options.env)
    add(
      Object.entries(process.env).map(([name, value = ""]) => [name, value]),
      "environment",
    );
  options.envFiles?.forEach(addFile);
  add(keys, "given");
  add(hidden, "secret");
  return { store, given: new Map([...keys, ...hidden]) };
}

/** Inside a longer word, a shorter value is too likely to be there by chance. */
const SHORTEST_INSIDE_A_WORD = 4;

export function givenSecrets(options: RunOptions): Json[] {
  return entriesFrom(options.secrets).map(([, value]) => value);
}

/** Says whether a value holds a `--secret` value, in any spelling that the mask knows or inside a word. */
function secretDetector(options: RunOptions, secrets: Secrets): (value: Json) => boolean {
  const given = givenSecrets(options);
  secrets.add(given);
  const texts = scalarsOf(given).map(String).filter(Boolean);
  const isIn = (text: string): boolean =>
    secrets.isIn(text) ||
    texts.some((secret) => (secret.length < SHORTEST_INSIDE_A_WORD ? text === secret : text.includes(secret)));
  const holds = (value: Json): boolean => {
    if (isList(value)) return value.some(holds);
    if (isObject(value)) return Object.entries(value).some(([key, item]) => secrets.isIn(key) || holds(item));
    return typeof value === "string" ? isIn(value) : secrets.isIn(String(value));
  };
  return (value) => texts.length > 0 && holds(value);
}

/** Writes the env file, and gives the names that it leaves out because they hold a `--secret` value. */
export function saveVariables(
  path: string,
  store: Store,
  options: RunOptions,
  derived: Secrets = new Secrets(),
): string[] {
  const holdsSecret = secretDetector(options, derived);
  const all = [...store.toSave()];
  const leftOut = new Set(all.filter(([, value]) => holdsSecret(value)).map(([name]) => name));
  writeOutput(path, `${toJson(Object.fromEntries(all.filter(([name]) => !leftOut.has(name))), 2)}\n`, { mode: 0o600 });
  return [...leftOut];
}
