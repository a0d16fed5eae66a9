// Narrows a document's routes to the few that a path could match, so that a request does not try them all.
import type { PathTemplate } from "./path-template.js";

interface Templated {
  readonly template: PathTemplate;
}

export class RouteIndex<Route extends Templated> {
  /** Positions in `routes`, by the last segment with no template: most paths of an API start alike. */
  private readonly byLiteral = new Map<string, number[]>();

  constructor(private readonly routes: readonly Route[]) {
    for (const [position, { template }] of routes.entries()) {
      const literal = template.findLast(({ names }) => names.length === 0)?.literals[0] ?? "";
      const positions = this.byLiteral.get(literal);
      if (positions) positions.push(position);
      else this.byLiteral.set(literal, [position]);
    }
  }

  /** In the document's order, which decides a tie. "" stands for the root, and for a path of templates alone. */
  candidatesFor(segments: readonly string[]): Route[] {
    return [...new Set(["", ...segments])]
      .flatMap((segment) => this.byLiteral.get(segment) ?? [])
      .sort((one, other) => one - other)
      .flatMap((position) => this.routes[position] ?? []);
  }
}
