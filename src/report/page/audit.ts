import { adviceFor } from "../audit-advice.js";
import {
  caughtOf,
  either,
  eventsOf,
  type Gap,
  gapsOf,
  lacksShape,
  MENDING,
  NOTHING_AUDITED,
  nameOf,
  WHAT_A_FAULT_IS,
  weakestFirst,
} from "../audit-text.js";
import type { Audit, AuditedStep, Report, StepReport } from "../results.js";
import { markedBody } from "./audit-body.js";
import { h, lazyDetails } from "./dom.js";
import type { Section } from "./section.js";

const MOST_NAMED = 6;

function gapView(gap: Gap, { format }: AuditedStep): HTMLElement {
  const more = gap.places.length - MOST_NAMED;
  const names = more > 1 ? [...gap.places.slice(0, MOST_NAMED), `${more.toLocaleString("en")} others`] : gap.places;
  return h(
    "div",
    { class: "gap" },
    h("p", {}, "It would still pass if ", h("b", {}, either(names.map(nameOf))), ` ${eventsOf(gap.faults)}.`),
    ...adviceFor(gap, format).map(({ lead, code }) => h("p", { class: "hint" }, `${lead} `, h("code", {}, code))),
  );
}

function stepView(step: AuditedStep, runs: readonly StepReport[], isOpen: boolean): HTMLElement {
  const { title, path, line, caught, total, leftOut } = step;
  const summary = h(
    "summary",
    {},
    h("span", { class: "name" }, h("b", {}, title), " ", h("span", { class: "where" }, `${path}:${line}`)),
    h("span", { class: "catches" }, `catches ${caught.toLocaleString("en")} of ${total.toLocaleString("en")}`),
    h("span", { class: "meter" }, h("span", { style: `width:${(100 * caught) / Math.max(1, total)}%` })),
  );
  const content = (): HTMLElement[] => [
    ...gapsOf(step).map((gap) => gapView(gap, step)),
    ...(leftOut
      ? [h("p", {}, `Places past the limit for a body, and not audited: ${leftOut.toLocaleString("en")}.`)]
      : []),
    ...markedBody(step, runs),
  ];
  return lazyDetails("audited", summary, content, isOpen);
}

function stepViews(audit: Audit, { files }: Report): HTMLElement[] {
  const runsAt = new Map<string, StepReport[]>();
  for (const step of files.flatMap(({ steps }) => steps)) {
    if (step.status !== "passed" || !step.response) continue;
    const key = `${step.line}:${step.column} ${step.path}`;
    const runs = runsAt.get(key) ?? [];
    runs.push(step);
    runsAt.set(key, runs);
  }
  return audit.steps.toSorted(weakestFirst).map((step, index) => {
    const runs = runsAt.get(`${step.line}:${step.column} ${step.path}`) ?? [];
    return stepView(step, runs, index === 0 && step.missed.length > 0);
  });
}

function mendingNotes(audit: Audit, { mending }: Report): string[] {
  if (!mending) return lacksShape(audit) ? [MENDING] : [];
  const { mended, left, withheld } = mending;
  if (withheld) return [`Nothing was mended: ${withheld}.`];
  const count = `${mended.length.toLocaleString("en")} ${mended.length === 1 ? "step" : "steps"}`;
  return [
    ...(mended.length > 0 ? [`This run then mended ${count}. The score and the lines here are from before.`] : []),
    ...left.map(({ title, path, line, reason }) => `${title} (${path}:${line}) was left unmended: ${reason}.`),
  ];
}

export function auditSection(report: Report): Section | undefined {
  const { audit } = report;
  if (!audit) return undefined;
  const about =
    audit.steps.length === 0
      ? [NOTHING_AUDITED]
      : [`${WHAT_A_FAULT_IS} The weakest step comes first.`, ...mendingNotes(audit, report)];
  return {
    title: "Audit",
    figures: [{ share: { covered: audit.caught, total: audit.total }, noun: caughtOf(audit) }],
    content: () => [
      ...about.map((text) => h("p", { class: "about hint" }, text)),
      h("div", {}, ...stepViews(audit, report)),
    ],
  };
}
