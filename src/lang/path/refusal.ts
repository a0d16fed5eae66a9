import { LangError, type Span } from "../error.js";

/** Says why the grammar stopped at `span`, in terms of what the user probably meant. */
export function refusePath(text: string, span: Span): LangError {
  if (text === "") return new LangError("The path is empty.", "Write * for the whole value.");
  const before = text.slice(0, span.start);
  if (span.start >= text.length) {
    if (/\w\([^)]*$/.test(text))
      return new LangError("The path ends too soon.", "A ) is missing.", { start: text.length - 1, end: text.length });
    const unclosed = before.split("[").length > before.split("]").length;
    const last = { start: text.length - 1, end: text.length };
    return new LangError("The path ends too soon.", unclosed ? "A ] is missing." : "A key must follow.", last);
  }
  const rest = text.slice(span.start);
  const found = text.slice(span.start, span.end).trim() || " ";
  return new LangError(`A path cannot have ${JSON.stringify(found)} here.`, hintFor(before, rest), span);
}

function hintFor(before: string, rest: string): string {
  if (rest.startsWith("{")) return `A filter goes in square brackets: [${/^\{([^}]*)/.exec(rest)?.[1]}].`;
  if (/^[“”‘’]/.test(rest)) return "These are curly quotes, as word processors write them. Use ' or \".";
  if (/\w\((?:[^()]*,)?\s*$/.test(before) || /\w\([^()'"]*$/.test(before))
    return "Arguments are quoted text or numbers, with commas between them and a ) at the end: .replace('a', 'b'). Inside one, use the other kind of quote.";
  if (/[=!<>] *$/.test(before)) {
    if (/= *$/.test(before) && /^[<>!]/.test(rest)) return `The operator is written ${rest[0]}=.`;
    if (before.endsWith("<") && rest.startsWith(">")) return "The operator is written !=.";
    if (rest.trimStart().startsWith("]")) return "The filter needs a value. Write '' for empty text.";
    if (/^['"]/.test(rest)) return "This quote is never closed.";
    return "The operators are =, !=, <, <=, > and >=. Quote a value that starts with one of these signs.";
  }
  if (/\[ *$/.test(before) && rest.startsWith("?")) return "A JSONPath filter needs a path that starts with $.";
  if (/\[ *$/.test(before) && rest.trimStart().startsWith("]")) return "Write [*] for all items.";
  if (before.endsWith(".") && rest.startsWith(".")) return "For a key at any depth, use JSONPath: $..name";
  if (/^ *[=!<>]/.test(rest)) return "A comparison goes in brackets: users.[role=admin].";
  if (rest.startsWith("("))
    return 'A function follows a dot, as in name.upper(). A key with parentheses goes in quotes: ["size (cm)"].';
  if (before.endsWith("]") && /^\w/.test(rest)) return "Put a dot before the key.";
  return 'A key with other signs than letters, digits and _ - $ @ goes in quotes: ["first name"].';
}
