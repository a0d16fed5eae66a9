import type { Candidate } from "../source/folder.js";
import { identityOf } from "../source/output.js";
import type { Problems } from "../source/problem.js";
import type { Tree } from "../source/tree.js";
import { type CaptiConfig, findCaptiConfig, readCaptiConfig, translateCaptiConfig } from "./capti/config.js";
import { translateCapti } from "./capti/translate.js";
import { type Format, formatOf } from "./detect.js";
import { build } from "./draft.js";
import { type JikkenConfig, readJikkenConfig, withoutIgnored } from "./jikken/config.js";
import { translateJikken } from "./jikken/translate.js";
import { translateQapir, translateQapirSuite } from "./qapir/translate.js";
import { type Destination, Translation } from "./translation.js";

/** Turns other tools' files into action documents. It reads each tool's config once for a run. */
export class Translators {
  private jikkenConfig: JikkenConfig | undefined;
  private readonly captiConfigs = new Map<string, CaptiConfig | undefined>();

  constructor(
    private readonly problems: Problems,
    private readonly encoding: string | undefined,
  ) {}

  translate(format: Format, tree: Tree, destination?: Destination): Tree {
    const translation = new Translation(tree.file, this.problems, this.encoding, destination);
    switch (format) {
      case "jikken":
        this.jikkenConfig ??= readJikkenConfig(this.problems, this.encoding);
        return translateJikken(tree, translation, this.jikkenConfig);
      case "capti":
        return translateCapti(tree, translation, this.captiConfigFor(tree.file.path));
      case "capti-config": {
        const config = this.captiConfigFor(tree.file.path);
        return config ? translateCaptiConfig(config, translation) : build(tree, { actions: [] });
      }
      case "qapir":
        return translateQapir(tree, translation);
      case "qapir-suite":
        return translateQapirSuite(tree, translation);
    }
  }

  withoutIgnored(folder: string, paths: readonly string[]): string[] {
    return withoutIgnored(folder, paths, this.problems, this.encoding);
  }

  /** Capti suites that share scripts to run once give way to their config, which runs them as its own. */
  group(candidates: readonly Candidate[]): Candidate[] {
    const formatIn = ({ parsed }: Candidate): Format | undefined =>
      "tree" in parsed ? formatOf(parsed.tree) : undefined;
    const configOf = (candidate: Candidate): CaptiConfig | undefined =>
      formatIn(candidate) === "capti" ? this.captiConfigFor(candidate.path) : undefined;
    const configs = candidates.map(configOf);
    return candidates.flatMap((candidate, index) => {
      const config = configs[index];
      const runsOnce = config && config.scripts.before_all.length + config.scripts.after_all.length > 0;
      if (!runsOnce || configs.indexOf(config) === configs.lastIndexOf(config))
        return formatIn(candidate) === "capti-config" ? [] : candidate;
      const isFirst = config.suites.push(candidate.path) === 1;
      return isFirst ? { path: config.tree.file.path, isGiven: true, parsed: { tree: config.tree, faults: [] } } : [];
    });
  }

  private captiConfigFor(suite: string): CaptiConfig | undefined {
    const path = findCaptiConfig(suite);
    if (path === undefined) return undefined;
    const identity = identityOf(path);
    if (!this.captiConfigs.has(identity))
      this.captiConfigs.set(identity, readCaptiConfig(path, this.problems, this.encoding));
    return this.captiConfigs.get(identity);
  }
}
