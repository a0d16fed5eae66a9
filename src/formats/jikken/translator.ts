import type { Problems } from "../../source/problem.js";
import type { Tree } from "../../source/tree.js";
import type { Translation } from "../translation.js";
import type { Translator } from "../translator.js";
import { type JikkenConfig, readJikkenConfig, withoutIgnored } from "./config.js";
import { translateJikken } from "./translate.js";

export class JikkenTranslator implements Translator {
  private config: JikkenConfig | undefined;

  constructor(
    private readonly problems: Problems,
    private readonly encoding: string | undefined,
  ) {}

  translate(tree: Tree, translation: Translation): Tree {
    this.config ??= readJikkenConfig(this.problems, this.encoding);
    return translateJikken(tree, translation, this.config);
  }

  withoutIgnored(folder: string, paths: readonly string[]): string[] {
    return withoutIgnored(folder, paths, this.problems, this.encoding);
  }
}
