import { sep } from "node:path";
import { parseJson, toJson } from "../lang/json.js";
import { isObject } from "../lang/value.js";
import { RUN_FLAGS } from "../options/flags.js";
import type { Settings } from "../options/option.js";
import type { RunOptions } from "../options/run-options.js";
import { isNote } from "../plan/keys.js";
import { homeOf } from "../plan/vocabulary/home.js";
import { looksLikeBareActions } from "../plan/workflow.js";
import type { Overwrites } from "../run/context.js";
import { couldBeWorkflow } from "../source/folder.js";
import { checkWritable, identityOf, isStream } from "../source/output.js";
import type { Place } from "../source/place.js";
import { Problems, problem } from "../source/problem.js";
import { parseSource, skimSource, statOf } from "../source/read.js";
import { entriesOf, itemsOf, plainValue, type Tree } from "../source/tree.js";
import { isWorkflow } from "./load.js";

export interface OutputFile {
  readonly flag: string;
  readonly path: string;
  readonly place?: Place;
  /** It holds variables, and so may be a file that the run has loaded. */
  readonly isState?: boolean;
}

export function outputFiles(settings: Settings): OutputFile[] {
  return RUN_FLAGS.flatMap(({ name, setting, writes }) => {
    const path = writes && settings[setting];
    return typeof path === "string" ? { flag: `--${name}`, path, isState: writes === "state" } : [];
  });
}

/** Refuses a file that cannot be written, or whose writing would destroy something. `inputs` are identities. */
export function checkOutputs(
  outputs: readonly OutputFile[],
  inputs: ReadonlySet<string>,
  options: RunOptions,
  problems: Problems,
): void {
  const variableFiles = new Set([...(options.envLoad ?? []), ...(options.envFiles ?? [])].map(identityOf));
  const taken = new Map<string, string>();
  for (const { flag, path, place, isState = false } of outputs) {
    problems.attempt(place, () => {
      checkWritable(path);
      if (isStream(path)) return;
      const identity = identityOf(path);
      const refuse = (why: string): Error =>
        problem(undefined, `${flag} would overwrite ${path}, ${why}.`, "Name another file.");
      const other = taken.get(identity);
      if (other && other !== flag) throw refuse(`which ${other} writes too`);
      for (const [file, itsFlag] of taken)
        if (file.startsWith(identity + sep) || identity.startsWith(file + sep))
          throw problem(
            undefined,
            `${flag} and ${itsFlag} would make one name a file and a folder.`,
            "Name another file.",
          );
      taken.set(identity, flag);
      if (!(isState && variableFiles.has(identity) && !inputs.has(identity)) && holdsWorkflow(path, isState))
        throw refuse("which is a workflow");
      if (inputs.has(identity) || (!isState && variableFiles.has(identity))) throw refuse("which this run reads");
      if (isState && !holdsOnlyVariables(path))
        throw refuse("which holds something other than a JSON object of variables");
    });
  }
}

/** Keeps `save_body` off the workflows, the files that the run reads, and its other outputs. `named` grows as it runs. */
export function guardOverwrites(
  named: ReadonlySet<string>,
  outputs: readonly OutputFile[],
  settings: Settings,
): Overwrites {
  const { envLoad = [], envFiles = [], files = [], cacert, cert, certKey, config = "restest.config.json" } = settings;
  const given = [...envLoad, ...envFiles, ...files, cacert, cert, certKey, config];
  const saved = new Set<string>();
  return {
    allow: (path) => void saved.add(identityOf(path)),
    refuse(path) {
      const identity = identityOf(path);
      if (saved.has(identity) || isStream(path)) return;
      const isIt = (other: string | undefined): boolean => other !== undefined && identityOf(other) === identity;
      const writer = outputs.find((output) => isIt(output.path))?.flag;
      const isRead = statOf(path) !== undefined && (named.has(identity) || given.some(isIt));
      const why = holdsWorkflow(path, false, true)
        ? "is a workflow"
        : isRead
          ? "this run reads"
          : writer && `${writer} writes too`;
      if (why) throw problem(undefined, `"save_body" would overwrite ${path}, which ${why}.`, "Name another file.");
    },
  };
}

/** With `mayBeResponse`, a list of things that have a `url` among keys of their own is data. */
function holdsWorkflow(path: string, isState: boolean, mayBeResponse = false): boolean {
  const parsed =
    couldBeWorkflow(path) || isState
      ? new Problems().attempt(undefined, () => parseSource(skimSource(path)))
      : undefined;
  if (!parsed) return false;
  const { tree } = parsed;
  // Variables may well be called "url" or "actions". What --env-save wrote is known by its mode and layout.
  const isPrivate = ((statOf(path)?.mode ?? 0) & 0o777) === 0o600;
  if (isState && isPrivate && tree.file.text === `${toJson(plainValue(tree), 2)}\n`) return false;
  const hasOnlyKeysOfActions = (one: Tree): boolean =>
    entriesOf(one).every(([key]) => isNote(key) || homeOf(key) !== undefined);
  const steps = mayBeResponse ? itemsOf(tree) : [tree];
  return isWorkflow(parsed) || (looksLikeBareActions(tree) && steps.some(hasOnlyKeysOfActions));
}

function holdsOnlyVariables(path: string): boolean {
  const text = statOf(path) ? skimSource(path).text : "";
  return text.trim() === "" || isObject(parseJson(text));
}
