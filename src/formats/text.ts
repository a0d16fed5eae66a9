import { isComputedKey } from "../plan/computed.js";
import { isMatcherKey } from "../plan/pattern.js";
import { child, entriesOf, itemsOf, scalarAt, stringOf, type Tree } from "../source/tree.js";
import { build, type Draft, hasKey } from "./draft.js";

/** Literal text, or a native placeholder as it is written. */
export type Piece = string | Placeholder;

export interface Placeholder {
  readonly name: string;
  readonly conversion: "s" | "j";
}

/** The native text for these pieces, in which a literal `%(` or `${` stays literal. */
export function nativeText(pieces: readonly Piece[], escapesArithmetic = true): string {
  const hasPercent = pieces.some((piece) => typeof piece !== "string" || piece.includes("%("));
  const escaped = (text: string): string => {
    const doubled = hasPercent ? text.replaceAll("%", "%%") : text;
    return escapesArithmetic ? doubled.replaceAll("${", () => "$${") : doubled;
  };
  return pieces
    .map((piece) => (typeof piece === "string" ? escaped(piece) : `%(${piece.name})${piece.conversion}`))
    .join("");
}

/** The native text for the pieces of a scalar, which still knows how its author wrote it. */
export function translated(tree: Tree, pieces: readonly Piece[]): Tree {
  return { ...scalarAt(tree, nativeText(pieces)), original: stringOf(tree) };
}

/** Splits text at each `${name}` that `reference` matches; its first group is the name. */
export function splitText(text: string, reference: RegExp, pieceFor: (name: string, before: string) => Piece): Piece[] {
  const pieces: Piece[] = [];
  let at = 0;
  for (const { 0: written, 1: name = "", index } of text.matchAll(reference)) {
    pieces.push(text.slice(at, index), pieceFor(name, text.slice(0, index)));
    at = index + written.length;
  }
  return [...pieces, text.slice(at)].filter((piece) => piece !== "");
}

/** Translates the `${name}` of one tool into native placeholders. */
export abstract class Placeholders {
  /** Finds each reference; its first group is the name. */
  protected abstract readonly reference: RegExp;

  /** What stands for a name. `j` asks for its value with its type. */
  protected abstract pieceFor(name: string, conversion: "s" | "j", place: Tree): Placeholder;

  /** The name, if the text is one reference and nothing else. */
  wholeName(tree: Tree | undefined): string | undefined {
    const text = stringOf(tree) ?? "";
    const [first] = text.matchAll(this.reference);
    return first?.[0] === text ? first[1] : undefined;
  }

  namesIn(text: string): string[] {
    return Array.from(text.matchAll(this.reference), ([, name = ""]) => name);
  }

  namesWithin(tree: Tree): string[] {
    if (tree.kind === "scalar") return this.namesIn(stringOf(tree) ?? "");
    const parts = tree.kind === "list" ? tree.items : entriesOf(tree).flatMap(([, { key, value }]) => [key, value]);
    return parts.flatMap((part) => this.namesWithin(part));
  }

  pieces(text: string, place: Tree, conversion: "s" | "j" = "s"): Piece[] {
    return splitText(text, this.reference, (name) => this.pieceFor(name, conversion, place));
  }

  /** A scalar as text. Other values stay as they are. */
  text(tree: Tree): Tree;
  text(tree: Tree | undefined): Tree | undefined;
  text(tree: Tree | undefined): Tree | undefined {
    const text = stringOf(tree);
    return tree && text !== undefined ? translated(tree, this.pieces(text, tree)) : tree;
  }

  /** Whether the file itself gives this variable a piece of a URL, such as a path with its query. */
  protected isPieceOfUrl(_name: string): boolean {
    return false;
  }

  /** A value in a URL is encoded, unless the file wrote it as a piece of one, or it is the link in `${base}${link}`. */
  url(tree: Tree | undefined): Draft {
    // A missing URL has been reported; this one keeps a second error from following.
    if (!tree) return "http://localhost";
    const text = stringOf(tree) ?? "";
    const pieces = splitText(text, this.reference, (name, before) => {
      const piece = this.pieceFor(name, "s", tree);
      const followsBase = before !== "" && before.replace(this.reference, "") === "";
      const isRaw = followsBase || (before !== "" && !before.includes("?") && this.isPieceOfUrl(name));
      return isRaw ? { ...piece, name: `${piece.name}|raw` } : piece;
    });
    return translated(tree, pieces);
  }

  /** A pattern's object, in which no key is read as a matcher. */
  plainKeys(tree: Tree): Tree {
    if (tree.kind !== "map") return tree;
    return build(
      tree,
      Object.fromEntries(
        entriesOf(tree).map(([key, { value }]) => [isMatcherKey(key) || /^\\+\$/.test(key) ? `\\${key}` : key, value]),
      ),
    );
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

export function placeholder(name: string, conversion: "s" | "j"): Placeholder {
  return { name, conversion };
}

/** Whether a value that a file gives a variable could only be meant as URL syntax. */
export function spellsPieceOfUrl(tree: Tree | undefined): boolean {
  return itemsOf(tree).some((item) => /^$|^\/|\/$|\?/.test(stringOf(item) ?? "x"));
}
