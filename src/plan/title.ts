import { LangError } from "../lang/error.js";
import { fillPlaceholder } from "../lang/template/fill.js";
import { mayHoldPlaceholder, parseTemplate } from "../lang/template/parse.js";
import { Pending } from "../lang/template/scope.js";
import { ProblemError } from "../source/problem.js";
import { spellingOf, type Tree } from "../source/tree.js";
import { type Bindings, fixed, type Slot } from "./slot.js";

/** A title is a note: a placeholder that cannot be filled stays as it is, and never fails a step. */
export function compileTitle(tree: Tree | undefined): Slot<string> | undefined {
  const text = spellingOf(tree);
  if (!tree || text === undefined) return undefined;
  const parts = mayHoldPlaceholder(text) ? orUndefined(() => parseTemplate(text)) : undefined;
  if (!parts) return fixed(tree, text);
  const fill = (bindings: Bindings): string =>
    parts
      .map((part) =>
        part.kind === "literal" ? part.text : (orUndefined(() => fillPlaceholder(part, bindings).text) ?? part.source),
      )
      .join("");
  return { place: tree, fill };
}

function orUndefined<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof LangError || error instanceof ProblemError || error instanceof Pending) return undefined;
    throw error;
  }
}
