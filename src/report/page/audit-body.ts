// The body of an audited step, with its unchecked places marked.
import { either } from "../audit-text.js";
import type { AuditedStep, Fault, StepReport } from "../results.js";
import { h } from "./dom.js";
import { type Line, outlineOf } from "./outline.js";

const LABELS: Readonly<Record<Fault, string>> = {
  status: "wrong",
  missing: "missing",
  type: "of another type",
  value: "wrong",
  emptied: "empty",
};
/** Of a step that ran more often, only so many bodies are looked at. */
const MOST_RUNS = 200;

function lineView({ depth, text }: Line, faults: readonly Fault[] | undefined): HTMLElement {
  const code = h(faults ? "mark" : "code", { style: `padding-left:${2 * Math.min(depth, 8)}ch` }, text);
  const labels =
    faults && h("span", { class: "faults" }, `unnoticed if ${either(faults.map((fault) => LABELS[fault]))}`);
  return h("div", { class: faults ? "line unchecked" : "line" }, code, labels);
}

function linesView(label: string, lines: readonly HTMLElement[]): HTMLElement {
  return h("div", { class: "outline", tabindex: "0", role: "group", "aria-label": label }, ...lines);
}

/** `runs` are the times that it passed. The one that shows the most unchecked places is drawn. */
export function markedBody({ missed }: AuditedStep, runs: readonly StepReport[]): HTMLElement[] {
  const faultsAt = new Map(missed.map(({ place, faults }) => [place, faults]));
  const outlines = runs.slice(0, MOST_RUNS).flatMap(({ response }, index) => {
    if (!response) return [];
    const { status, statusText, body = "" } = response;
    const isJson = /^\s*[[{]/.test(body) || faultsAt.has("$");
    const lines: Line[] = [
      { depth: 0, text: `${status} ${statusText}`, place: "rt:status" },
      ...(isJson ? outlineOf(body) : []),
    ];
    // The last line of a place stands for it.
    const marked = new Map(
      lines.flatMap((line) => (line.place && faultsAt.has(line.place) ? [[line.place, line]] : [])),
    );
    return { index, lines, marked };
  });
  const [best] = outlines.sort((a, b) => b.marked.size - a.marked.size);
  const views: HTMLElement[] = [];
  if (best) {
    const { index, lines, marked } = best;
    const title = runs.length > 1 ? `Response ${index + 1} of ${runs.length.toLocaleString("en")}` : "Response";
    const faultsOf = (line: Line): Fault[] | undefined =>
      line.place && marked.get(line.place) === line ? faultsAt.get(line.place) : undefined;
    const drawn = lines.map((line) => lineView(line, faultsOf(line)));
    views.push(
      h("h4", {}, missed.length > 0 ? `${title}, with its unchecked places marked` : title),
      linesView(title, drawn),
    );
  }
  const rest = missed.filter(({ place }) => !best?.marked.has(place));
  if (rest.length === 0) return views;
  const count = `${rest.length.toLocaleString("en")} unchecked ${rest.length === 1 ? "place" : "places"}`;
  const why = best
    ? `not shown above: past the start that this report keeps, masked${runs.length > 1 ? ", or in another response" : ""}`
    : "in a response that this report does not hold";
  const others = rest.map(({ place, faults }) => lineView({ depth: 0, text: place }, faults));
  return [...views, h("h4", {}, `${count} ${why}`), linesView(count, others)];
}
