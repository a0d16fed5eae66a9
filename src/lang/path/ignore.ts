import type { Json } from "../value.js";
import { evaluate, spreadLists } from "./evaluate.js";
import { matchesOf } from "./match.js";
import { joinPieces, type Path } from "./path.js";

export interface FilledPath {
  readonly path: Path;
  readonly values: readonly Json[];
}

/** Whether a key or index of a list or object in one document is left out of a comparison. */
export type Ignores = (container: Json, key: string | number) => boolean;

/** A key on a list applies to every item. A last key is ignored whether or not the document has it. */
export function ignoring(paths: readonly FilledPath[], document: Json): Ignores {
  const ignored = new Map<Json, Set<string | number>>();
  const add = (container: Json, key: string | number): void => {
    ignored.set(container, (ignored.get(container) ?? new Set()).add(key));
  };
  for (const { path, values } of paths) {
    const reading = { values, everyMatch: true, throughLists: true };
    const steps = path.steps.filter(({ kind }) => kind !== "whole");
    const last = steps.at(-1);
    if (last?.kind === "key") {
      const holders = matchesOf(evaluate({ counted: false, steps: steps.slice(0, -1) }, document, reading));
      for (const { value } of holders.flatMap(spreadLists)) add(value, joinPieces(last.name, values));
    } else {
      for (const { parent, key } of matchesOf(evaluate(path, document, reading))) {
        if (parent && key !== undefined) add(parent.value, key);
      }
    }
  }
  return (container, key) => ignored.get(container)?.has(key) ?? false;
}
