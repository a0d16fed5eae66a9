// Texts that hold more than literal text.
import type { Placeholder } from "../formats/text.js";

/** A text that the source marks as a credential. It is replaced by a placeholder, named after `key` if it needs a name. */
export interface Credential {
  readonly key: string;
  readonly secret: Text;
}

/** A placeholder's name is all that stands in its parentheses: `user.id`, `next|raw`, `UUID`. */
export type Piece = string | Placeholder | Credential;

export class Template {
  constructor(readonly pieces: readonly Piece[]) {}
}

export type Text = string | Template;

export function isText(value: unknown): value is Text {
  return typeof value === "string" || value instanceof Template;
}

export function isPlaceholder(piece: Piece | undefined): piece is Placeholder {
  return typeof piece === "object" && "name" in piece;
}

export function piecesOf(text: Text): readonly Piece[] {
  return typeof text !== "string" ? text.pieces : text === "" ? [] : [text];
}

/** The parts one after another. It is a plain string if all of them are. */
export function concat(parts: readonly (Text | Piece)[]): Text {
  const pieces: Piece[] = [];
  for (const piece of parts.flatMap((part) => (isText(part) ? piecesOf(part) : [part]))) {
    const last = pieces.at(-1);
    if (typeof piece === "string" && typeof last === "string") pieces[pieces.length - 1] = last + piece;
    else pieces.push(piece);
  }
  const [first = "", second] = pieces;
  return typeof first === "string" && second === undefined ? first : new Template(pieces);
}

/** `%(name)s` */
export function variable(name: string): Template {
  return new Template([{ name, conversion: "s" }]);
}

/** `%(name)j`: as a whole JSON value, it keeps the variable's type. */
export function typed(name: string): Template {
  return new Template([{ name, conversion: "j" }]);
}

/** Marks a credential that neither its name nor its place gives away. With "", the source has no value for it. */
export function credential(secret: Text, key: string): Template {
  return new Template([{ key, secret }]);
}

/** Another tool's name for a variable, without the signs that are syntax in a placeholder. */
export function variableName(written: string): string {
  return written.trim().replace(/[|()[\]'"%]/g, "_") || "_";
}

/** The variable that a placeholder reads, with any path into it. */
export function nameIn({ name }: Placeholder): string {
  return name.replace(/\|.*/s, "");
}

/** Every placeholder of the text, followed by a function such as `url` or `json`. */
export function filtered(text: Text, filter: string): Text {
  return concat(
    piecesOf(text).map((piece) => (isPlaceholder(piece) ? { ...piece, name: `${piece.name}|${filter}` } : piece)),
  );
}

/** The text before and after the first `separator` in its literal pieces. */
export function splitOnce(text: Text, separator: string): [before: Text, after?: Text] {
  const pieces = piecesOf(text);
  const index = pieces.findIndex((piece) => typeof piece === "string" && piece.includes(separator));
  const piece = pieces[index];
  if (typeof piece !== "string") return [text];
  const at = piece.indexOf(separator);
  return [
    concat([...pieces.slice(0, index), piece.slice(0, at)]),
    concat([piece.slice(at + separator.length), ...pieces.slice(index + 1)]),
  ];
}

export function splitAll(text: Text, separator: string): Text[] {
  const parts: Piece[][] = [[]];
  for (const piece of piecesOf(text)) {
    const [first = "", ...rest] = typeof piece === "string" ? piece.split(separator) : [piece];
    parts.at(-1)?.push(first);
    for (const next of rest) parts.push([next]);
  }
  return parts.map(concat);
}

/** The literal text before the first placeholder. */
export function startOf(text: Text): string {
  const [first] = piecesOf(text);
  return typeof first === "string" ? first : "";
}

/** The text without `length` characters of its literal start. */
export function after(text: Text, length: number): Text {
  return length === 0 ? text : concat([startOf(text).slice(length), ...piecesOf(text).slice(1)]);
}

export function trimmed(text: Text): Text {
  const pieces = piecesOf(text);
  return concat(
    pieces.map((piece, index) => {
      if (typeof piece !== "string") return piece;
      const rest = index === 0 ? piece.trimStart() : piece;
      return index === pieces.length - 1 ? rest.trimEnd() : rest;
    }),
  );
}

/** For titles and messages: a variable is `{name}`. */
export function sketchOf(text: Text): string {
  return piecesOf(text)
    .map((piece) => (typeof piece === "string" ? piece : `{${isPlaceholder(piece) ? nameIn(piece) : piece.key}}`))
    .join("");
}
