// What a function makes of a secret is a secret, unless there is no way back from it.
import type { Derivation } from "../lang/functions/call.js";
import { isList, type Json, scalarsOf } from "../lang/value.js";
import { MOST_LEARNED } from "./mask.js";
import type { Secrets } from "./secrets.js";
import { folded, viewsOf } from "./spellings.js";

/** Fewer characters that a secret shares with a text are there by chance. */
const SHORTEST_PIECE = 4;
const SHORTEST_OVERLAP = 6;

/** `nearby` are the secrets of the exchange that the value came from, which the run may not know. */
export function addDerived(secrets: Secrets, derivation: Derivation, nearby?: () => Secrets): void {
  const { from, result, shows, keys } = derivation;
  secrets.add(keys);
  if (shows === "nothing") return;
  if (secrets.neverSaved) addDerived(secrets.neverSaved, { ...derivation, keys: [] });
  const known = [secrets, ...(nearby ? [nearby()] : [])].filter(({ size }) => size > 0);
  if (known.length === 0) return;
  const inputs = (isList(from) ? from : [from]).map(String);
  if (inputs.length > 0 && inputs.every((text) => known.some((one) => one.has(text)))) secrets.addPieces(result);
  else secrets.add(exposedBy(derivation, inputs.join("\n"), known));
}

function secretsWithin(text: string, known: readonly Secrets[]): string[] {
  const views = viewsOf(text);
  const spans = known.flatMap((secrets) => secrets.spansIn(views)).slice(0, MOST_LEARNED);
  return [...new Set(spans.map(({ start, end }) => folded(text.slice(start, end))))];
}

/** Of a text that holds secrets among other things, the results in which the mask would no longer find them. */
function exposedBy({ result, shows }: Derivation, input: string, known: readonly Secrets[]): Json[] {
  const hidden = secretsWithin(input, known);
  if (hidden.length === 0) return [];
  const texts = scalarsOf(result).map(String);
  if (shows === "all") return texts.filter((text) => secretsWithin(text, known).length < hidden.length);
  const together = hidden.join("\0");
  const ends = hidden.filter(({ length }) => length > SHORTEST_OVERLAP);
  return texts.filter((written) => {
    const text = folded(written);
    if (text.length >= SHORTEST_PIECE && together.includes(text)) return true;
    const overlaps = (secret: string): boolean =>
      text.includes(secret.slice(0, SHORTEST_OVERLAP)) || text.includes(secret.slice(-SHORTEST_OVERLAP));
    return ends.some((secret) => overlaps(secret) && !text.includes(secret));
  });
}
