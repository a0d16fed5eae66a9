// The variables that a run starts with, and those that it hands to the next.
import { jsonFrom, textOf, toJson } from "../lang/json.js";
import { SHORTEST_SOUGHT_SECRET } from "../lang/secret-name.js";
import { type Json, type Scalar, scalarsOf, someScalar } from "../lang/value.js";
import { readEnvFile } from "../source/env-file.js";
import { identityOf, writeOutput } from "../source/output.js";
import type { Problems } from "../source/problem.js";
import { statOf } from "../source/read.js";
import type { RunOptions } from "./options.js";
import { Store } from "./store.js";
import { noteSecrets, type SecretKeeper } from "./variables.js";

function entriesFrom(values: object = {}): [string, Json][] {
  return Object.entries(values).flatMap(([name, value]): [string, Json][] =>
    value === undefined ? [] : [[name, jsonFrom(value)]],
  );
}

/** `given` holds the values of `--key` and `--secret`, which also override a file's `vars`. */
export function startVariables(
  options: RunOptions,
  secrets: SecretKeeper,
  problems: Problems,
): { store: Store; given: Map<string, Json> } {
  const store = new Store();
  const add = (values: Iterable<readonly [string, Json]>, origin: Parameters<Store["start"]>[2]): void => {
    for (const [name, value] of values) {
      store.start(name, value, origin);
      noteSecrets(name, value, origin === "secret", secrets);
    }
  };
  const addFile = (path: string): void => {
    const isFirstRun =
      options.envSave !== undefined && identityOf(path) === identityOf(options.envSave) && !statOf(path);
    if (!isFirstRun) add(problems.attempt(undefined, () => readEnvFile(path, options.encoding)) ?? [], "file");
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

/** Writes the env file, and gives the names that it leaves out because they hold a `--secret` value. */
export function saveVariables(path: string, store: Store, options: RunOptions): string[] {
  const hidden = entriesFrom(options.secrets)
    .flatMap(([, value]) => scalarsOf(value).map(textOf))
    .filter(Boolean);
  const sought = hidden
    .filter((text) => text.length >= SHORTEST_SOUGHT_SECRET)
    .flatMap((text) => [text, Buffer.from(text).toString("base64")]);
  const isSecret = (scalar: Scalar): boolean =>
    typeof scalar === "string" && (hidden.includes(scalar) || sought.some((text) => scalar.includes(text)));
  const all = [...store.toSave()];
  const leftOut = hidden.length ? all.filter(([, value]) => someScalar(value, isSecret)).map(([name]) => name) : [];
  writeOutput(path, `${toJson(Object.fromEntries(all.filter(([name]) => !leftOut.includes(name))), 2)}\n`, {
    mode: 0o600,
  });
  return leftOut;
}
