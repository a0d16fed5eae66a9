import { isMatcherKey } from "../../plan/pattern.js";
import { stringOf, type Tree } from "../../source/tree.js";
import { build, hasKey } from "../draft.js";
import { type Piece, Placeholders, placeholder } from "../text.js";

export class JikkenPlaceholders extends Placeholders {
  protected readonly reference = /\$\{([\w-]+)\}/g;
  /** Each name that was used, and where first. */
  readonly used = new Map<string, Tree>();

  protected pieceFor(name: string, conversion: "s" | "j", place: Tree): Piece {
    if (!this.used.has(name)) this.used.set(name, place);
    return placeholder(name, conversion);
  }

  /** A pattern that matches exactly this value. Jikken has no matchers, so nothing in it may be read as one. */
  exactly(tree: Tree): Tree {
    if (tree.kind === "list") return { ...tree, items: tree.items.map((item) => this.exactly(item)) };
    if (tree.kind === "map" && ![...tree.entries.keys()].some(isMatcherKey))
      return this.mapEntries(tree, (value) => this.exactly(value));
    const isMisread = hasKey(tree, isMatcherKey) || /^\\*\$[a-z]/.test(stringOf(tree) ?? "");
    return isMisread ? build(tree, { $literal: this.value(tree) }) : this.value(tree);
  }
}
