import { isComputedKey } from "../plan/computed.js";
import { child, entriesOf, stringOf, type Tree } from "../source/tree.js";
import { build, type Draft, hasKey } from "./draft.js";

/** Literal text, or a native placeholder as it is written. */
export type Piece = string | { readonly placeholder: string };

/** The native text for these pieces, in which a literal `%(` or `${` stays literal. */
export function nativeText(pieces: readonly Piece[], escapesArithmetic = true): string {
  const hasPercent = pieces.some((piece) => typeof piece !== "string" || piece.includes("%("));
  const escaped = (text: string): string => {
    const doubled = hasPercent ? text.replaceAll("%", "%%") : text;
    return escapesArithmetic ? doubled.replaceAll("${", () => "$${") : doubled;
  };
  return pieces.map((piece) => (typeof piece === "string" ? escaped(piece) : piece.placeholder)).join("");
}

/** Splits text at each `${name}` that `reference` matches; its first group is the name. */
export function splitText(
  text: string,
  reference: RegExp,
  pieceFor: (name: string, before: string) => Piece | readonly Piece[],
): Piece[] {
  const pieces: Piece[] = [];
  let at = 0;
  for (const { 0: written, 1: name = "", index } of text.matchAll(reference)) {
    pieces.push(text.slice(at, index), ...[pieceFor(name, text.slice(0, index))].flat());
    at = index + written.length;
  }
  return [...pieces, text.slice(at)].filter((piece) => piece !== "");
}

/** Translates the `${name}` of one tool into native placeholders. */
export abstract class Placeholders {
  /** Finds each reference; its first group is the name. */
  protected abstract readonly reference: RegExp;

  /** What stands for a name. `j` asks for its value with its type. */
  protected abstract pieceFor(name: string, conversion: "s" | "j", place: Tree): Piece | readonly Piece[];

  /** The name, if the text is one reference and nothing else. */
  wholeName(tree: Tree | undefined): string | undefined {
    const text = stringOf(tree) ?? "";
    const [first] = text.matchAll(this.reference);
    return first?.[0] === text ? first[1] : undefined;
  }

  namesIn(text: string): string[] {
    return Array.from(text.matchAll(this.reference), ([, name = ""]) => name);
  }

  pieces(text: string, place: Tree, conversion: "s" | "j" = "s"): Piece[] {
    return splitText(text, this.reference, (name) => this.pieceFor(name, conversion, place));
  }

  /** A scalar as text. Other values stay as they are. */
  text(tree: Tree): Tree;
  text(tree: Tree | undefined): Tree | undefined;
  text(tree: Tree | undefined): Tree | undefined {
    const text = stringOf(tree);
    return tree && text !== undefined ? build(tree, nativeText(this.pieces(text, tree))) : tree;
  }

  /** Any value. A string that is wholly one reference keeps the type of its value. */
  value(tree: Tree): Tree {
    if (tree.kind === "list") return { ...tree, items: tree.items.map((item) => this.value(item)) };
    if (tree.kind === "map") return this.mapEntries(tree, (value) => this.value(value));
    const text = stringOf(tree);
    return text === undefined
      ? tree
      : build(tree, nativeText(this.pieces(text, tree, this.wholeName(tree) ? "j" : "s")));
  }

  /** An object with its keys translated as text, and its values by `translate`; undefined leaves one out. */
  mapEntries(tree: Tree, translate: (value: Tree) => Draft | undefined): Tree {
    return build(
      tree,
      Object.fromEntries(entriesOf(tree).map(([, { key, value }]) => [stringOf(this.text(key)), translate(value)])),
    );
  }

  /** The value of a variable, in which no key is read as a computed value. */
  definition(tree: Tree): Tree {
    return hasKey(tree, isComputedKey) ? build(tree, { $literal: this.value(tree) }) : this.value(tree);
  }

  /** A request's body, in which no key means anything to restest. */
  body(tree: Tree): Tree {
    return child(tree, "__direct__") ? build(tree, { __direct__: this.value(tree) }) : this.value(tree);
  }
}

export function placeholder(name: string, conversion: string): Piece {
  return { placeholder: `%(${name})${conversion}` };
}
