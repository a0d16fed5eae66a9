import { LangError } from "../lang/error.js";
import { parseTemplate } from "../lang/template/parse.js";
import { identityOf } from "../source/output.js";
import { stringOf, type Tree } from "../source/tree.js";
import type { Compiler } from "./compiler.js";
import type { SaveBody } from "./steps.js";

export function compileSaveBody(tree: Tree, compiler: Compiler): SaveBody {
  const { result: written, uses } = compiler.recording(() => compiler.text(tree));
  const path = compiler.map(written, (name) => {
    if (name.trim() === "" || name.includes("\0"))
      throw new LangError(`${JSON.stringify(name)} cannot be the name of a file.`);
    return name;
  });
  if (path.known) compiler.written.add(identityOf(path.known.value));
  const text = stringOf(tree) ?? "";
  const [start] = compiler.problems.attempt(tree, () => parseTemplate(text), text) ?? [];
  const folder = start?.kind === "literal" ? start.text.slice(0, start.text.lastIndexOf("/") + 1) : "";
  return { path, folder: folder || ".", uses };
}
