import { plural } from "../../lang/wording.js";
import { checkFor, either, type Gap, gapsOf, nameOf, scoreOf, statesOf, weakestFirst } from "../audit-text.js";
import type { AuditedStep, Measures } from "../results.js";
import { type Colors, cut, oneLine } from "./text.js";

/** More would push the summary off a screen. A pipe gets them all. */
const MOST_ON_A_SCREEN = 5;
const PLACES_WIDTH = 60;

export function drawAudit({ audit }: Measures, paint: Colors, columns: number | undefined): string[] {
  if (!audit) return [];
  const weak = audit.steps.filter(({ missed }) => missed.length > 0).sort(weakestFirst);
  const shown = columns === undefined ? weak : weak.slice(0, MOST_ON_A_SCREEN);
  const more = weak.length - shown.length;
  const limited = audit.steps.flatMap(({ path, line, leftOut }) =>
    leftOut
      ? paint.yellow(oneLine(`  ${path}:${line}: left out ${plural(leftOut, "place")} past the limit for a body.`))
      : [],
  );
  return [
    paint.bold(`Audit: ${scoreOf(audit)}`),
    ...shown.flatMap((step) => drawStep(step, paint)),
    ...(more > 0 ? [paint.dim(`  and ${plural(more, "more step")}, which --html and --json list`)] : []),
    ...limited,
  ];
}

function drawStep(step: AuditedStep, paint: Colors): string[] {
  const { title, path, line, caught, total } = step;
  const where = paint.dim(oneLine(`${path}:${line}, catches ${caught} of ${total}`));
  return [
    `  ${paint.bold(oneLine(cut(title, 100)))} would still pass if  ${where}`,
    ...gapsOf(step).flatMap((gap) => [
      `    ${paint.yellow(oneLine(namesIn(gap)))} were ${statesOf(gap.faults)}`,
      paint.dim(oneLine(`      add a test such as ${checkFor(gap.places[0], gap.faults)}`)),
    ]),
  ];
}

function namesIn({ places }: Gap): string {
  let width = 0;
  const fitting = places.filter((place, index) => {
    width += place.length + 2;
    return index === 0 || width <= PLACES_WIDTH;
  });
  const more = places.length - fitting.length;
  return either([...fitting.map(nameOf), ...(more > 0 ? [plural(more, "other")] : [])]);
}
