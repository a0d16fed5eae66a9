import { basename } from "node:path";
import type { Candidate } from "../../source/folder.js";
import { identityOf } from "../../source/output.js";
import type { Problems } from "../../source/problem.js";
import type { Tree } from "../../source/tree.js";
import { build } from "../draft.js";
import type { Translation } from "../translation.js";
import type { Translator } from "../translator.js";
import { type CaptiConfig, findCaptiConfig, readCaptiConfig, translateCaptiConfig } from "./config.js";
import { CAPTI_CONFIGS } from "./config-names.js";
import { translateCapti } from "./translate.js";

const isConfig = (path: string): boolean => CAPTI_CONFIGS.includes(basename(path));

/** Translates suites and their configs, and reads each config once. */
export class CaptiTranslator implements Translator {
  private readonly configs = new Map<string, CaptiConfig | undefined>();

  constructor(
    private readonly problems: Problems,
    private readonly encoding: string | undefined,
  ) {}

  translate(tree: Tree, translation: Translation): Tree {
    const config = this.configFor(tree.file.path);
    if (!isConfig(tree.file.path)) return translateCapti(tree, translation, config);
    return config ? translateCaptiConfig(config, translation) : build(tree, { actions: [] });
  }

  /** Suites that share scripts to run once give way to their config, which runs them as its own. */
  group(candidates: readonly Candidate[], own: ReadonlySet<Candidate>): Candidate[] {
    const configs = candidates.map((candidate) =>
      own.has(candidate) && !isConfig(candidate.path) ? this.configFor(candidate.path) : undefined,
    );
    return candidates.flatMap((candidate, index) => {
      const config = configs[index];
      const runsOnce = config && config.scripts.before_all.length + config.scripts.after_all.length > 0;
      if (!runsOnce || configs.indexOf(config) === configs.lastIndexOf(config))
        return own.has(candidate) && isConfig(candidate.path) ? [] : candidate;
      const isFirst = config.suites.push(candidate.path) === 1;
      return isFirst ? { path: config.tree.file.path, isGiven: true, parsed: { tree: config.tree, faults: [] } } : [];
    });
  }

  private configFor(suite: string): CaptiConfig | undefined {
    const path = findCaptiConfig(suite);
    if (path === undefined) return undefined;
    const identity = identityOf(path);
    if (!this.configs.has(identity)) this.configs.set(identity, readCaptiConfig(path, this.problems, this.encoding));
    return this.configs.get(identity);
  }
}
