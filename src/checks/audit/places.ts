// The places of a body: its paths, with each list position written [*].
import type { Ignores } from "../../lang/path/ignore.js";
import type { Match } from "../../lang/path/match.js";
import { childPath } from "../../lang/path/print.js";
import { isList, isObject, type Json } from "../../lang/value.js";

export const WHOLE_BODY = "$";

export interface Spot {
  readonly place: string;
  /** In the last item that has the place. */
  readonly match: Match;
}

interface Branch {
  last: Match;
  /** By key; the items of a list share the entry `undefined`. */
  readonly below: Map<string | undefined, Branch>;
}

/** Every place that is not ignored or below one that is, in the order of the body. */
export function placesOf(body: Json, ignores: Ignores): Spot[] {
  const visit = (branch: Branch, match: Match): void => {
    branch.last = match;
    const { value } = match;
    const enter = (key: string | number, item: Json): void => {
      if (ignores(value, key)) return;
      const name = typeof key === "string" ? key : undefined;
      let next = branch.below.get(name);
      if (!next) {
        next = { last: match, below: new Map() };
        branch.below.set(name, next);
      }
      visit(next, { value: item, parent: match, key });
    };
    if (isList(value)) for (const [index, item] of value.entries()) enter(index, item);
    else if (isObject(value)) for (const [key, item] of Object.entries(value)) enter(key, item);
  };
  const root: Branch = { last: { value: body }, below: new Map() };
  visit(root, root.last);

  const spots: Spot[] = [];
  const list = ({ last, below }: Branch, path: string): void => {
    spots.push({ place: path || WHOLE_BODY, match: last });
    for (const [key, next] of below) list(next, key === undefined ? `${path}[*]` : childPath(path, key));
  };
  list(root, "");
  return spots;
}
