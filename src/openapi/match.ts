// Which documents a request is held to, and which of their operations it calls.
import type { Api, Operation, Route } from "./operations.js";
import { matchTemplate, outranks, prefixOf, rankOf } from "./path-template.js";

export interface Match<Target = Operation> {
  readonly target: Target;
  /** The text of each template of the path. */
  readonly values: ReadonlyMap<string, string>;
}

type Prefixes = (route: Route) => readonly (readonly string[])[];

/** Those whose servers name the origin come first, and so win a tie. */
export function holdersOf(apis: readonly Api[], url: URL, base: URL | undefined): Api[] {
  const { origin } = url;
  const named = apis.filter(({ servers }) => [...servers].some(({ origins }) => origins.includes(origin)));
  const holdsAnyway = ({ servers }: Api): boolean =>
    base ? base.origin === origin : ![...servers].some(({ isAbsolute }) => isAbsolute);
  return [...named, ...apis.filter((api) => !named.includes(api) && holdsAnyway(api))];
}

/** What may be taken off the front of a path, in the order in which it is tried. */
export function stagesFor(base: URL | undefined): Prefixes[] {
  const [ofBase, none] = [[prefixOf(base?.pathname ?? "")], [[]]];
  return [({ servers }) => servers.prefixes, ...(ofBase[0]?.length ? [() => ofBase] : []), () => none];
}

/** Undefined if the path does not start with the prefix. */
export function withoutPrefix(segments: readonly string[], prefix: readonly string[]): readonly string[] | undefined {
  if (!prefix.every((segment, index) => segment === segments[index])) return undefined;
  return segments.length > prefix.length ? segments.slice(prefix.length) : [""];
}

export function bestMatch<Target extends Route>(
  routes: readonly Target[],
  segments: readonly string[],
  base: URL | undefined,
): Match<Target> | undefined {
  for (const prefixesOf of stagesFor(base)) {
    let best: (Match<Target> & { readonly rank: readonly number[] }) | undefined;
    for (const target of routes) {
      for (const prefix of prefixesOf(target)) {
        if (target.template.length !== Math.max(1, segments.length - prefix.length)) continue;
        const rest = withoutPrefix(segments, prefix);
        const values = rest && matchTemplate(target.template, rest);
        if (!values) continue;
        const rank = rankOf(target.template, prefix.length);
        if (!best || outranks(rank, best.rank)) best = { target, values, rank };
      }
    }
    if (best) return best;
  }
  return undefined;
}
