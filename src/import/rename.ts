import type { Section } from "./draft.js";
import { isPlaceholder, nameIn, Template } from "./text.js";

/** A section whose secret variable has another name, wherever it is defined, set or used. */
export function withRenamed(section: Section, name: string, other: string): Section {
  const renamed = <Part>(part: Part): Part => {
    if (part instanceof Template) {
      const pieces = part.pieces.map((piece) =>
        isPlaceholder(piece) && nameIn(piece) === name
          ? { ...piece, name: other + piece.name.slice(name.length) }
          : renamed(piece),
      );
      return new Template(pieces) as Part;
    }
    if (Array.isArray(part)) return part.map(renamed) as Part;
    if (typeof part !== "object" || !part || Object.getPrototypeOf(part) !== Object.prototype) return part;
    const copy = Object.fromEntries(Object.entries(part).map(([key, inner]) => [key, renamed(inner)]));
    if (copy.kind === "set" && copy.name === name) copy.name = other;
    if ("path" in copy && copy.save === name) copy.save = other;
    return copy as Part;
  };
  const { vars = [], ...rest } = renamed(section);
  return { ...rest, vars: vars.map((one) => (one.name === name ? { ...one, name: other, isSecret: true } : one)) };
}
