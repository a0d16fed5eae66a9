import { childPath } from "../../lang/path/print.js";
import { escapeRegex } from "../../lang/regex.js";
import { entriesOf, stringOf, type Tree } from "../../source/tree.js";
import { build } from "../draft.js";
import { nativeText } from "../text.js";

const REFERENCE = /\$\{([\w-]+)\}/;

/** An `extract` mirrors the response. Each variable in it becomes a field at the path where it stands. */
export function extractionFields(tree: Tree, path: string): Tree[] {
  if (tree.kind === "list") return tree.items.flatMap((item, index) => extractionFields(item, childPath(path, index)));
  if (tree.kind === "map")
    return entriesOf(tree).flatMap(([key, { value }]) => extractionFields(value, childPath(path, key)));
  // Splitting at a group puts the names at the odd places.
  const parts = (stringOf(tree) ?? "").split(REFERENCE);
  const isWhole = parts.length === 3 && parts[0] === "" && parts[2] === "";
  return parts.flatMap((name, index) => {
    if (index % 2 === 0) return [];
    if (isWhole) return [build(tree, [nativeText([path || "*"]), name])];
    return [
      build(tree, { path: nativeText([path || "rt:body"]), save: name, regex: nativeText([regexFor(parts, index)]) }),
    ];
  });
}

/** The whole text is tried first, so that a dot in a value does not pass for the one that ends a sentence. */
function regexFor(parts: readonly string[], wanted: number): string {
  const source = parts
    .map((part, index) => {
      if (index % 2 === 0) return escapeRegex(part);
      const any = index === parts.length - 2 && parts.at(-1) === "" ? ".+" : ".+?";
      return index === wanted ? `(${any})` : any;
    })
    .join("");
  return parts.at(-1) === "" ? `(?s)${source}` : `(?s)^${source}$|${source}`;
}
