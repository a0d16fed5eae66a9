import type { Flag } from "../options/flags.js";
import { GROUPS } from "../options/option.js";

/** A list this short is read at a glance. */
const FEW = 10;

/** sade knows no groups, so each heading ends the text of the flag before it. Its own two flags come last. */
export function underHeadings(flags: readonly Flag[]): readonly Flag[] {
  if (flags.length <= FEW) return flags;
  const sorted = Object.keys(GROUPS).flatMap((group) => flags.filter((flag) => flag.group === group));
  return sorted.map((flag, index) => {
    const next = sorted[index + 1]?.group;
    return next === flag.group ? flag : { ...flag, about: `${flag.about}\n\n  ${next ? GROUPS[next] : "Help"}` };
  });
}
