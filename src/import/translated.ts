// The files that restest also runs as they are: Jikken, Capti, Qapir and its own.
import { formatOf } from "../formats/formats.js";
import type { Destination } from "../formats/translation.js";
import { ExactNumber } from "../lang/number.js";
import type { Json } from "../lang/value.js";
import type { Loaded, Loader } from "../prepare/load.js";
import type { Tree } from "../source/tree.js";

/** Files that are written must run without their originals, so what they name is converted with them. */
export function treesOf(given: readonly Loaded[], loader: Loader, areWritten: boolean): Tree[] {
  const treeOf = (file: Loaded): Tree[] => [loader.sources.get(file)?.tree ?? []].flat();
  return areWritten ? [...withNamed(given)].flatMap(treeOf).filter(formatOf) : given.flatMap(treeOf);
}

export async function translated(tree: Tree, loader: Loader, destination: Destination): Promise<Json> {
  const format = formatOf(tree);
  return spelledValue(format ? await (await loader.foreign()).translate(format, tree, destination) : tree);
}

function withNamed(files: readonly Loaded[]): Set<Loaded> {
  const all = new Set(files);
  for (const { members, requires } of all)
    for (const named of [...members, ...requires.map(({ file }) => file)]) all.add(named);
  return all;
}

const HOLDS_TEXTS = new Set(["headers", "query", "cookies", "vars", "defaults"]);

/** JSON cannot spell YAML's +15550100 or 0x1F as a number. Where one is used as text, it becomes text. */
function spelledValue(tree: Tree, isText = false, isData = false): Json {
  if (tree.kind === "list") return tree.items.map((item) => spelledValue(item, isText, isData));
  if (tree.kind === "scalar") {
    const { value } = tree;
    return isText && value instanceof ExactNumber && value.spelling !== value.text ? value.spelling : value;
  }
  const entries = [...tree.entries].map(([key, { value }]) => {
    const holdsText = isText ? value.kind !== "map" : !isData && HOLDS_TEXTS.has(key);
    return [key, spelledValue(value, holdsText, isData || isText || key === "body")];
  });
  return Object.fromEntries(entries);
}
