import { plural } from "../../lang/wording.js";
import { adviceFor } from "../audit-advice.js";
import {
  either,
  eventsOf,
  type Gap,
  gapsOf,
  lacksShape,
  MENDING,
  NOTHING_AUDITED,
  nameOf,
  scoreOf,
  WHAT_A_FAULT_IS,
  weakestFirst,
} from "../audit-text.js";
import type { AuditedStep, Verdict } from "../results.js";
import { missedGates } from "../verdict.js";
import { type Colors, cut, oneLine } from "./text.js";

/** More would push the summary off a screen. A pipe gets them all. */
const MOST_ON_A_SCREEN = 4;
const PLACES_WIDTH = 44;

export function drawAudit(verdict: Verdict, paint: Colors, columns: number | undefined, isQuiet: boolean): string[] {
  const { audit } = verdict;
  if (!audit) return [];
  const score = paint.bold(`Audit: ${scoreOf(audit)}`);
  if (audit.steps.length === 0) return [score, NOTHING_AUDITED];
  if (isQuiet && !missedGates(verdict).some(({ flag }) => flag === "--min-score")) return [score];
  const weak = audit.steps.filter(({ missed }) => missed.length > 0).sort(weakestFirst);
  const shown = columns === undefined ? weak : weak.slice(0, MOST_ON_A_SCREEN);
  const more = weak.length - shown.length;
  const notes = [
    ...(more > 0 ? [`${plural(more, "more step")} would miss something; --html and --json list them all.`] : []),
    ...audit.steps.flatMap(({ path, line, leftOut }) =>
      leftOut
        ? paint.yellow(oneLine(`${path}:${line}: left out ${plural(leftOut, "place")} past the limit for a body.`))
        : [],
    ),
    ...(lacksShape(audit) && !verdict.mending ? [MENDING] : []),
  ];
  return [
    score,
    paint.dim(WHAT_A_FAULT_IS),
    ...shown.flatMap((step) => drawStep(step, paint)),
    ...(notes.length > 0 ? ["", ...notes] : []),
  ];
}

function drawStep(step: AuditedStep, paint: Colors): string[] {
  const { title, path, line, caught, total, format } = step;
  const where = paint.dim(oneLine(`${path}:${line}, catches ${caught} of ${total}`));
  return [
    "",
    `  ${paint.bold(oneLine(cut(title, 100)))}  ${where}`,
    ...gapsOf(step).flatMap((gap) => [
      `    would still pass if ${paint.yellow(oneLine(namesIn(gap)))} ${eventsOf(gap.faults)}`,
      ...adviceFor(gap, format).map(({ lead, code }) => `      ${paint.dim(lead)} ${oneLine(code)}`),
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
  // To name the last one takes no more room than to count it.
  return either(more > 1 ? [...fitting.map(nameOf), `${more} others`] : places.map(nameOf));
}
