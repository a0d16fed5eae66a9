// A JSON body as lines that know their places. The text is masked and may be cut off, so JSON.parse would not do.

export interface Line {
  readonly depth: number;
  readonly text: string;
  /** As the audit writes it; absent on a line that closes something or stands for several. */
  readonly place?: string;
}

const TOKEN = /"(?:[^"\\]|\\.)*"?|[{}[\]]|[^\s,:"{}[\]]+/g;
const LONGEST_VALUE = 80;

function placeOfKey(parent: string, token: string): string {
  try {
    const key = String(JSON.parse(token));
    const isBare = /^[\p{L}\p{M}\p{N}_$@-]+$/u.test(key) && !(parent === "" && key === "$");
    return isBare ? `${parent}${parent && "."}${key}` : `${parent}[${JSON.stringify(key)}]`;
  } catch {
    return `${parent}[${token}]`;
  }
}

/** Of a list it keeps the items that are the last to have some place, as those are the ones that were spoiled. */
function folded(items: readonly Line[][], depth: number): Line[] {
  const last = new Map(items.flatMap((item) => item.flatMap(({ place }) => (place ? [[place, item] as const] : []))));
  const kept = new Set(last.values());
  let skipped = 0;
  return items.flatMap((item) => {
    if (!kept.has(item)) {
      skipped++;
      return [];
    }
    const gap = skipped > 0 ? [{ depth, text: `… ${skipped} ${skipped === 1 ? "item" : "items"}` }] : [];
    skipped = 0;
    return [...gap, ...item];
  });
}

export function outlineOf(body: string): Line[] {
  const tokens = (body.match(TOKEN) ?? []).reverse();
  const read = (path: string, lead: string, depth: number): Line[] => {
    const token = tokens.pop() ?? "…";
    const place = path || "$";
    if (token !== "{" && token !== "[") {
      const value = token.length > LONGEST_VALUE ? `${token.slice(0, LONGEST_VALUE)}…` : token;
      return [{ depth, text: lead + value, place }];
    }
    const members: Line[][] = [];
    while (!/^[}\]…]$/.test(tokens.at(-1) ?? "…")) {
      const key = token === "{" ? tokens.pop() : undefined;
      members.push(key ? read(placeOfKey(path, key), `${key}: `, depth + 1) : read(`${path}[*]`, "", depth + 1));
    }
    const end = tokens.pop() ?? "";
    if (members.length === 0) return [{ depth, text: lead + token + end, place }];
    const inside = token === "[" ? folded(members, depth + 1) : members.flat();
    return [{ depth, text: lead + token, place }, ...inside, ...(end ? [{ depth, text: end }] : [])];
  };
  return read("", "", 0);
}
