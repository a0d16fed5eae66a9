import { type Draft, everyStep } from "./draft.js";
import { after, concat, isPlaceholder, nameIn, piecesOf, sketchOf, startOf, type Text } from "./text.js";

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
  const changing = new Set(
    steps.flatMap((step) => {
      if (step.kind === "section") return (step.vars ?? []).map(({ name }) => name);
      return step.kind === "set"
        ? [step.name]
        : step.kind === "todo"
          ? []
          : (step.fields ?? []).map(({ save }) => save);
    }),
  );
  const counts = new Map<string, { base: Text; count: number }>();
  for (const [base] of urls.map(split).filter((parts) => parts !== undefined)) {
    if (piecesOf(base).some((piece) => isPlaceholder(piece) && changing.has(nameIn(piece)))) continue;
    counts.set(sketchOf(base), { base, count: (counts.get(sketchOf(base))?.count ?? 0) + 1 });
  }
  return [...counts.values()].sort((a, b) => b.count - a.count)[0]?.base;
}

export function relativeTo(base: Text | undefined, url: Text): Text {
  const [own, rest = url] = split(url) ?? [];
  return base !== undefined && own !== undefined && sketchOf(own) === sketchOf(base) ? rest : url;
}
