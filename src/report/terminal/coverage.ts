import type { Measures } from "../results.js";
import { type Colors, fit, oneLine } from "./text.js";

/** More would push the summary off a screen. A pipe gets them all. */
const MOST_ON_A_SCREEN = 15;

export function drawCoverage({ coverage }: Measures, paint: Colors, columns: number | undefined): string[] {
  if (!coverage) return [];
  const { operations, responses, details } = coverage;
  const uncalled = details.filter(({ calls }) => calls === 0);
  const shown = columns === undefined ? uncalled : uncalled.slice(0, MOST_ON_A_SCREEN);
  const width = shown.reduce((widest, { method }) => Math.max(widest, Math.min(method.length, 7)), 0);
  const room = (columns ?? Number.POSITIVE_INFINITY) - 1;
  const more = uncalled.length - shown.length;
  return [
    paint.bold(
      `OpenAPI: ${operations.covered} of ${operations.total} operations, ${responses.covered} of ${responses.total} responses`,
    ),
    ...(uncalled.length > 0 ? [paint.yellow("Never called:")] : []),
    ...shown.map(({ method, path }) => fit(oneLine(`  ${method.padEnd(width)} ${path}`), room)),
    ...(more > 0 ? [paint.dim(`  and ${more} more, which --html and --json list`)] : []),
  ];
}
