import { mkdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { type Converted, documentOf } from "../../import/document.js";
import { type Given, readGiven, withoutExcerpts } from "../../import/given.js";
import { STANDARD_INPUT } from "../../import/input.js";
import { jsonText, yamlText } from "../../import/output.js";
import { translated, treesOf } from "../../import/translated.js";
import type { Json } from "../../lang/value.js";
import { listed } from "../../lang/wording.js";
import { Planner } from "../../plan/planner.js";
import { Loader } from "../../prepare/load.js";
import { oneLine, printable } from "../../report/terminal/text.js";
import { identityOf, writeOutput } from "../../source/output.js";
import { type Problems, problem } from "../../source/problem.js";
import { readSource, reasonFor, statOf } from "../../source/read.js";
import { type Call, printProblems } from "../command.js";
import { readStandardInput } from "../standard-input.js";

export async function convertCommand({ operands, settings: { out, yaml, encoding }, terminal }: Call): Promise<number> {
  if (operands.length === 0)
    throw problem(undefined, "convert needs a file or a folder.", "Give - to read standard input.");
  const planner = new Planner(encoding);
  const { problems } = planner;
  const { sources, others, pipes } = await readGiven(operands, encoding, readStandardInput);
  const loader = new Loader(planner);
  for (const pipe of pipes) loader.drained.set(pipe.path, pipe);
  const trees = treesOf(await loader.load(others), loader, out !== undefined);
  const imported: (Converted & { from: string })[] = [];
  for (const given of sources) imported.push(...(await importOf(given, out ?? ".", problems)));
  problems.throwIfAny();
  if (trees.length + imported.length === 0)
    throw problem(
      undefined,
      `There is nothing to convert: ${listed(operands)} holds no Jikken, Capti or Qapir file.`,
      "In a folder, a file of any other tool counts as data. To convert one, name it.",
    );

  const names = [
    ...trees.map(({ file: { path } }) => [path, basename(path).replace(/(?:\.\w+)?(?:\.gz|\.bz2)?$/i, "")] as const),
    ...imported.map(
      ({ from }) =>
        [from, from === STANDARD_INPUT ? "curl" : (/[^.]+/.exec(basename(from))?.[0] ?? "workflow")] as const,
    ),
  ];
  const targets = out === undefined ? new Map<string, string>() : targetsFor(names, out, yaml ? "yaml" : "json");
  const destination = { folder: out ?? ".", pathOf: (path: string): string => targets.get(identityOf(path)) ?? path };
  const documents: { from: string; document: Json }[] = [];
  for (const tree of trees)
    documents.push({ from: tree.file.path, document: await translated(tree, loader, destination) });
  const texts = [...documents, ...imported].map(({ from, document }) => ({
    from,
    to: destination.pathOf(from),
    text: yaml ? yamlText(document) : jsonText(document),
  }));
  printProblems(problems.warnings, terminal, "warning");

  if (out === undefined)
    terminal.print(texts.map(({ text }) => printable(text.replace(/\n$/, ""))).join(yaml ? "\n---\n" : "\n"));
  else {
    for (const { to, text } of texts) refuseOverwriting(to, text, problems);
    problems.throwIfAny();
    makeFolder(out);
    for (const { from, to, text } of texts) {
      writeOutput(to, text);
      terminal.print(oneLine(`${from} → ${to}`));
    }
  }
  for (const line of imported.flatMap(advice)) terminal.printError(oneLine(line));
  return 0;
}

async function importOf(
  { input, source }: Given,
  folder: string,
  problems: Problems,
): Promise<(Converted & { from: string })[]> {
  const from = input.file.path;
  try {
    const read = await source.load();
    return [{ from, ...documentOf(await read(input), { source: from, folder }) }];
  } catch (error) {
    return problems.note(withoutExcerpts(error)) ?? [];
  }
}

function advice({ from, notes, secrets, keys }: Converted & { from: string }): string[] {
  const flags = (flag: string, names: readonly string[]): string =>
    names.map((name) => (/^[\w.-]+$/.test(name) ? `${flag} ${name}:VALUE` : `${flag} "${name}:VALUE"`)).join(" ");
  return [
    ...notes.map(
      ({ place, message }) =>
        `${place ? `${place.file.path}:${place.file.locate(place.start).line}` : from}: ${message}`,
    ),
    ...(secrets.length > 0 ? [`${from}: Credentials are not copied. Run it with ${flags("--secret", secrets)}`] : []),
    ...(keys.length > 0 ? [`${from}: Some variables have no value. Run it with ${flags("--key", keys)}`] : []),
  ];
}

/** Where each file is written. Where two share a name, the later gets its folder's name too. */
function targetsFor(
  names: readonly (readonly [path: string, name: string])[],
  out: string,
  ending: string,
): Map<string, string> {
  const targets = new Map<string, string>();
  for (let [path, name] of names) {
    for (
      let folder = dirname(resolve(path));
      [...targets.values()].includes(join(out, `${name}.${ending}`));
      folder = dirname(folder)
    ) {
      name = `${basename(folder).replace(/^[._]+/, "") || "other"}-${name}`;
    }
    targets.set(identityOf(path), join(out, `${name}.${ending}`));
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
