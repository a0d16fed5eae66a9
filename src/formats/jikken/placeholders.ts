import { stringOf, type Tree } from "../../source/tree.js";
import { build } from "../draft.js";
import { type Placeholder, Placeholders, placeholder, spellsPieceOfUrl } from "../text.js";

export class JikkenPlaceholders extends Placeholders {
  protected readonly reference = /\$\{([\w-]+)\}/g;
  /** Each name that was used, and where first. */
  readonly used = new Map<string, Tree>();

  /** The value or values that the test gives each of its variables. */
  readonly stated = new Map<string, Tree>();

  protected pieceFor(name: string, conversion: "s" | "j", place: Tree): Placeholder {
    if (!this.used.has(name)) this.used.set(name, place);
    return placeholder(name, conversion);
  }

  protected override isPieceOfUrl(name: string): boolean {
    return spellsPieceOfUrl(this.stated.get(name));
  }

  /** A pattern that matches this value. Jikken has no matchers, so nothing in it may be read as one. */
  exactly(tree: Tree): Tree {
    if (tree.kind === "list") return { ...tree, items: tree.items.map((item) => this.exactly(item)) };
    if (tree.kind === "map") return this.plainKeys(this.mapEntries(tree, (value) => this.exactly(value)));
    const value = this.value(tree);
    return /^\\*\$[a-z]/.test(stringOf(tree) ?? "") ? build(tree, `\\${stringOf(value)}`) : value;
  }
}
