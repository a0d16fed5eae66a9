import type { Candidate } from "../source/folder.js";
import type { Problems } from "../source/problem.js";
import type { Tree } from "../source/tree.js";
import { type Format, formatOf } from "./formats.js";
import { type Destination, Translation } from "./translation.js";
import type { Translator, TranslatorClass } from "./translator.js";

/** The translators of one run, each made when it is first needed. */
export class Translators {
  private readonly made = new Map<TranslatorClass, Translator>();

  constructor(
    private readonly problems: Problems,
    private readonly encoding: string | undefined,
  ) {}

  async translate(format: Format, tree: Tree, destination?: Destination): Promise<Tree> {
    const translation = new Translation(tree.file, this.problems, this.encoding, destination);
    return (await this.translatorOf(format)).translate(tree, translation);
  }

  async withoutIgnored(format: Format, folder: string, paths: string[]): Promise<string[]> {
    return (await this.translatorOf(format)).withoutIgnored?.(folder, paths) ?? paths;
  }

  async group(candidates: Candidate[]): Promise<Candidate[]> {
    const owned = new Map<Translator, Set<Candidate>>();
    for (const candidate of candidates) {
      const format = "tree" in candidate.parsed ? formatOf(candidate.parsed.tree) : undefined;
      const translator = format && (await this.translatorOf(format));
      if (translator) owned.set(translator, (owned.get(translator) ?? new Set<Candidate>()).add(candidate));
    }
    return [...owned].reduce((all, [translator, own]) => translator.group?.(all, own) ?? all, candidates);
  }

  private async translatorOf(format: Format): Promise<Translator> {
    const Class = await format.load();
    const translator = this.made.get(Class) ?? new Class(this.problems, this.encoding);
    this.made.set(Class, translator);
    return translator;
  }
}
