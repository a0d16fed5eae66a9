import { LangError } from "../error.js";
import type { Calling } from "../functions/call.js";
import { evaluate } from "../path/evaluate.js";
import { explainMiss } from "../path/explain.js";
import { foundValue } from "../path/match.js";
import { parsePath } from "../path/parse.js";
import { joinPieces, type Path } from "../path/path.js";
import type { Json } from "../value.js";
import { didYouMean } from "../wording.js";

/** The variables that a template can see. */
export interface Scope extends Calling {
  /** May throw Pending. */
  get(name: string): Json | undefined;
  names(): Iterable<string>;
  /** Whether a step that should have set this name has unset it. */
  wasUnset?(name: string): boolean;
  isSecretName?(name: string): boolean;
  /** A placeholder for a pending value stays as it was written. */
  readonly showsPending?: boolean | undefined;
  /** A name that counts as 0 in arithmetic while it is unset. */
  readonly startsAtZero?: string | undefined;
}

/** In a dry run, the value of a variable that a response would supply. */
export class Pending extends Error {}

/** A variable's name, which may also be a path into one. */
export interface Reference {
  readonly name: string;
  /** The variable that the path starts at; else the name. */
  readonly root: string;
  readonly path?: Path;
}

export function parseReference(name: string): Reference {
  if (!/[.[#]/.test(name)) return { name, root: name };
  try {
    const path = parsePath(name);
    if (path.steps.some((step) => step.kind === "call" && step.given.flat().join().includes("%(")))
      throw new LangError("A placeholder cannot stand in its arguments.", "Use a bar: %(x|replace('a', other))s.");
    const [first] = path.steps;
    const startsAtVariable = path.source === "json" && first?.kind === "key";
    return startsAtVariable ? { name, root: joinPieces(first.name, []), path } : { name, root: name };
  } catch (error) {
    if (error instanceof LangError)
      throw new LangError(`%(${name}) is no path into a variable. ${error.message}`, error.hint);
    throw error;
  }
}

export function lookUp({ name, root, path }: Reference, scope: Scope): Json | undefined {
  const whole = scope.get(name);
  if (whole !== undefined || !path) return whole;
  const value = scope.get(root);
  return value === undefined
    ? undefined
    : foundValue(withoutSpan(() => evaluate(path, { [root]: value }, { calling: scope })));
}

/** A place in the path is not one in the text around it. */
function withoutSpan<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof LangError ? new LangError(error.message, error.hint) : error;
  }
}

/** Why `lookUp` found nothing. */
export function unsetError({ name, root, path }: Reference, scope: Scope): LangError {
  const value = path && scope.get(root);
  const found = path && value !== undefined && evaluate(path, { [root]: value });
  if (path && found && found.kind === "none") {
    const { message, hint } = explainMiss(path, found.miss);
    return new LangError(`${message}`, hint && `${hint}`);
  }
  if (scope.wasUnset?.(root)) {
    const hint =
      "A step that fails or is skipped unsets what it would have saved. To keep an older value, put the step under an if.";
    return new LangError(`The variable "${root}" is not set: the step that should have saved it did not.`, hint);
  }
  const names = [...scope.names()];
  const hint = didYouMean(name, names) ?? didYouMean(root, names);
  return new LangError(
    `The variable "${root}" is not set.`,
    hint ??
      `Give it with ${scope.isSecretName?.(root) ? "--secret" : "--key"} ${root}:VALUE, or set or capture it in an earlier step.`,
  );
}
