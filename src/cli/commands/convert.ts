import { mkdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { formatOf } from "../../formats/formats.js";
import { toJson } from "../../lang/json.js";
import { ExactNumber } from "../../lang/number.js";
import { isList, isObject, type Json } from "../../lang/value.js";
import { listed } from "../../lang/wording.js";
import { Planner } from "../../plan/planner.js";
import { type Loaded, Loader } from "../../prepare/load.js";
import { oneLine, printable } from "../../report/terminal/text.js";
import { identityOf, writeOutput } from "../../source/output.js";
import { type Problems, problem } from "../../source/problem.js";
import { readSource, reasonFor, statOf } from "../../source/read.js";
import type { Tree } from "../../source/tree.js";
import { type Call, printProblems } from "../command.js";

const LINE_WIDTH = 110;

export async function convertCommand({ operands, settings: { out, encoding }, terminal }: Call): Promise<number> {
  if (operands.length === 0) throw problem(undefined, "convert needs a file or a folder.");
  const planner = new Planner(encoding);
  const { problems } = planner;
  const loader = new Loader(planner);
  const given = await loader.load(operands);
  problems.throwIfAny();

  const treeOf = (file: Loaded): Tree[] => [loader.sources.get(file)?.tree ?? []].flat();
  // Files that are written must run without their originals, so what they name is converted with them.
  const trees = out === undefined ? given.flatMap(treeOf) : [...withNamed(given)].flatMap(treeOf).filter(formatOf);
  if (trees.length === 0)
    throw problem(undefined, `There is nothing to convert: ${listed(operands)} holds no Jikken, Capti or Qapir file.`);
  const targets = out === undefined ? new Map<string, string>() : targetsFor(trees, out);
  const destination = { folder: out ?? ".", pathOf: (path: string): string => targets.get(identityOf(path)) ?? path };
  const translators = await loader.foreign();
  const texts: { from: string; to: string; text: string }[] = [];
  for (const tree of trees) {
    const format = formatOf(tree);
    const document = format ? await translators.translate(format, tree, destination) : tree;
    const from = tree.file.path;
    texts.push({ from, to: destination.pathOf(from), text: `${tidy(spelledValue(document), "")}\n` });
  }
  printProblems(problems.warnings, terminal, "warning");

  if (out === undefined) for (const { text } of texts) terminal.print(printable(text.trimEnd()));
  else {
    for (const { to, text } of texts) refuseOverwriting(to, text, problems);
    problems.throwIfAny();
    makeFolder(out);
    for (const { from, to, text } of texts) {
      writeOutput(to, text);
      terminal.print(oneLine(`${from} → ${to}`));
    }
  }
  return 0;
}

function withNamed(files: readonly Loaded[]): Set<Loaded> {
  const all = new Set(files);
  for (const { members, requires } of all)
    for (const named of [...members, ...requires.map(({ file }) => file)]) all.add(named);
  return all;
}

/** NAME.json for each file. Where two share a name, the later gets its folder's name too. */
function targetsFor(trees: readonly Tree[], out: string): Map<string, string> {
  const targets = new Map<string, string>();
  for (const { file } of trees) {
    let name = basename(file.path).replace(/(?:\.\w+)?(?:\.gz|\.bz2)?$/i, "");
    for (
      let folder = dirname(resolve(file.path));
      [...targets.values()].includes(join(out, `${name}.json`));
      folder = dirname(folder)
    ) {
      name = `${basename(folder).replace(/^[._]+/, "") || "other"}-${name}`;
    }
    targets.set(identityOf(file.path), join(out, `${name}.json`));
  }
  return targets;
}

function refuseOverwriting(path: string, text: string, problems: Problems): void {
  if (!statOf(path) || problems.attempt(undefined, () => readSource(path, undefined).text) === text) return;
  problems.add(
    undefined,
    `${path} is already there, and holds something else.`,
    "Remove it, or name another folder with --out.",
  );
}

function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw problem(
      undefined,
      `Cannot make the folder ${path}: ${statOf(path) ? "a file has that name" : reasonFor(error)}.`,
    );
  }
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

/** JSON as people write it: a list or an object stays on one line if it fits. */
function tidy(value: Json, indent: string, lead = ""): string {
  if (!isList(value) && !isObject(value)) return toJson(value);
  const inner = `${indent}  `;
  const parts = Object.entries(value).map(([key, item]) => {
    const label = isList(value) ? "" : `${JSON.stringify(key)}: `;
    return label + tidy(item, inner, label);
  });
  const [open, close] = isList(value) ? "[]" : "{}";
  const space = isObject(value) && parts.length > 0 ? " " : "";
  const line = `${open}${space}${parts.join(", ")}${space}${close}`;
  const fits = indent !== "" && !line.includes("\n") && indent.length + lead.length + line.length <= LINE_WIDTH;
  return fits ? line : `${open}\n${parts.map((part) => inner + part).join(",\n")}\n${indent}${close}`;
}
