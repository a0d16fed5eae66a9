export interface Challenge {
  /** In lower case, as the names of the parameters are. */
  readonly scheme: string;
  readonly params: ReadonlyMap<string, string>;
}

/** A scheme, or a parameter with its value. A quote that is never closed runs to the end. */
const PIECE = /([^\s,="]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"?|([^\s,]*)))?/gs;

/** The challenges of a WWW-Authenticate header, by RFC 9110. */
export function parseChallenges(header: string): Challenge[] {
  const challenges: { scheme: string; params: Map<string, string> }[] = [];
  for (const [, name = "", quoted, bare] of header.matchAll(PIECE)) {
    const value = quoted?.replace(/\\(.)/gs, "$1") ?? bare;
    if (value === undefined) challenges.push({ scheme: name.toLowerCase(), params: new Map() });
    else challenges.at(-1)?.params.set(name.toLowerCase(), value);
  }
  return challenges;
}
