import type { Candidate } from "../source/folder.js";
import type { Problems } from "../source/problem.js";
import type { Tree } from "../source/tree.js";
import type { Translation } from "./translation.js";

/** Turns one tool's files into action documents. A run makes one, which may keep that tool's config. */
export interface Translator {
  translate(tree: Tree, translation: Translation): Tree;
  /** The files of a folder that the tool's ignore files leave. */
  withoutIgnored?(folder: string, paths: readonly string[]): string[];
  /** All the files of a run, where those that are its `own` must run as one. */
  group?(candidates: readonly Candidate[], own: ReadonlySet<Candidate>): Candidate[];
}

export type TranslatorClass = new (problems: Problems, encoding: string | undefined) => Translator;
