// The variables of an environment, or the globals, that Postman has exported.
import type { Json } from "../lang/value.js";
import { problem } from "./problem.js";
import { child, type MapTree, plainValue, spellingOf } from "./tree.js";

/** Is told of each value that the file marks as secret. */
export type OnSecret = (name: string, value: Json) => void;

const DEEPEST = 19;
const LONGEST = 1_000_000;

export function postmanVariables(tree: MapTree, onSecret: OnSecret): Map<string, Json> {
  const values = child(tree, "values");
  if (values?.kind !== "list") throw problem(values ?? tree, 'A Postman environment must have a list of "values".');
  const written = new Map<string, Json>();
  const secrets = new Set<string>();
  for (const entry of values.items) {
    const [name, value] = [spellingOf(child(entry, "key")), child(entry, "value")];
    const says = (key: string, word: string): boolean => spellingOf(child(entry, key)) === word;
    if (name === undefined) throw problem(entry, 'Each value of a Postman environment must have a "key".');
    if (name === "" || says("enabled", "false") || says("disabled", "true")) continue;
    written.set(name, value ? plainValue(value) : "");
    if (says("type", "secret") || says("secret", "true")) secrets.add(name);
  }
  const variables = new Map(written);
  for (const [name, value] of written)
    if (typeof value === "string") variables.set(name, resolved(value, written, values));
  for (const name of secrets) onSecret(name, variables.get(name) ?? null);
  return variables;
}

/** A value may name the file's other values. Any other `{{name}}` stays text. */
function resolved(value: string, all: ReadonlyMap<string, Json>, place: Parameters<typeof problem>[0]): string {
  let text = value;
  for (let depth = 0, before = ""; depth < DEEPEST && text !== before; depth++) {
    let added = 0;
    before = text;
    text = text.replace(/\{\{([^{}]+)\}\}/g, (reference, name: string) => {
      const other = all.get(name);
      const filled = other === undefined ? reference : String(other);
      added += filled.length;
      if (added > LONGEST)
        throw problem(place, "The values that a value names add more than 1,000,000 characters, which is the limit.");
      return filled;
    });
  }
  return text;
}
