import { distance } from "fastest-levenshtein";

const squeeze = (word: string): string => word.toLowerCase().replace(/[_\- ]/g, "") || word;
const letters = (word: string): string => [...word].sort().join("");

/** The candidate that `word` is most likely a misspelling of, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > 200) return undefined;
  const wanted = squeeze(word);
  let best: string | undefined;
  let bestScore = Math.max(1, Math.floor(wanted.length / 3)) + 0.75;
  for (const candidate of candidates) {
    if (candidate === word || candidate.length > 200) continue;
    const other = squeeze(candidate);
    const edits = distance(wanted, other);
    // Swapped letters are one slip of the hand, though two edits.
    const score = edits === 2 && letters(wanted) === letters(other) ? 0.9 : edits;
    if (score < bestScore && score < Math.max(wanted.length, other.length)) [best, bestScore] = [candidate, score];
  }
  return best;
}

/** Stricter than `nearest`, for what fails a check: created_by is no slip for created_at, nor line2 for line1. */
export function slipOf(word: string, candidates: readonly string[]): string | undefined {
  const wanted = squeeze(word);
  const digits = (text: string): string => text.replace(/\D/g, "");
  const isSlip = (other: string): boolean =>
    digits(wanted) === digits(other) && (distance(wanted, other) <= 1 || letters(wanted) === letters(other));
  return nearest(
    word,
    candidates.filter((candidate) => candidate.length <= 200 && isSlip(squeeze(candidate))),
  );
}

export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const near = nearest(word, candidates);
  return near === undefined ? undefined : `Did you mean "${near}"?`;
}

/** Suggests the nearest choice, or lists them all when none is near. */
export function suggest(word: string, choices: readonly string[]): string {
  return didYouMean(word, choices) ?? `Use one of: ${listed(choices, 40)}.`;
}

export function listed(items: readonly string[], most = 12): string {
  const shown = items.slice(0, most).join(", ");
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}

export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : nouns}`;
}

/** A message starts with a path, whose case must stay, or with these words for the whole document. */
export function capitalisedBody(message: string): string {
  return message.replace(/^the (?=body|document|length)/, "The ");
}

/** Whether one letter is wrong, missing or too many, or two are swapped. */
export function isOneSlipFrom(word: string, other: string): boolean {
  const edits = distance(word, other);
  return edits === 1 || (edits === 2 && letters(word) === letters(other));
}
