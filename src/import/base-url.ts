import { type Draft, everyStep, namesSetBy } from "./draft.js";
import {
  after,
  concat,
  isPlaceholder,
  isText,
  nameIn,
  piecesOf,
  sketchOf,
  startOf,
  Template,
  type Text,
} from "./text.js";

/** A URL's origin, or the variable that it starts with, and the rest as a relative URL. */
function split(url: Text): [base: Text, rest: Text] | undefined {
  const [first, ...others] = piecesOf(url);
  const origin = /^https?:\/\/[^/?#]+/i.exec(startOf(url))?.[0];
  const [base, rest] = isPlaceholder(first)
    ? [concat([first]), concat(others)]
    : [origin, after(url, origin?.length ?? 0)];
  if (base === undefined) return undefined;
  if (/^\/(?!\/)/.test(startOf(rest))) return [base, rest];
  return origin && (rest === "" || startOf(rest).startsWith("?")) ? [base, concat(["/", rest])] : undefined;
}

/** The base that most requests have. A variable that a step sets is none, since every request would need it. */
export function commonBase(draft: Draft): Text | undefined {
  const steps = everyStep(draft.steps);
  const urls = steps.flatMap((step) => (step.kind === "request" ? [step.url] : []));
  const changing = new Set(steps.flatMap(namesSetBy));
  const changes = (text: Text): boolean =>
    piecesOf(text).some((piece) => isPlaceholder(piece) && changing.has(nameIn(piece)));
  // The set grows as it is walked, so a variable that is made of another is found at any depth.
  const derived = [...(draft.defaults ?? []), ...(draft.vars ?? [])].filter(({ value }) => value instanceof Template);
  for (const _ of changing)
    for (const { name, value } of derived) if (isText(value) && changes(value)) changing.add(name);
  const counts = new Map<string, { base: Text; count: number }>();
  for (const [base] of urls.map(split).filter((parts) => parts !== undefined)) {
    if (changes(base)) continue;
    counts.set(sketchOf(base), { base, count: (counts.get(sketchOf(base))?.count ?? 0) + 1 });
  }
  return [...counts.values()].sort((a, b) => b.count - a.count)[0]?.base;
}

export function relativeTo(base: Text | undefined, url: Text): Text {
  const [own, rest = url] = split(url) ?? [];
  return base !== undefined && own !== undefined && sketchOf(own) === sketchOf(base) ? rest : url;
}
