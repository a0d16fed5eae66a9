import { changedMethod, redirectTrail, urlWithoutBase } from "../request-text.js";
import type { FileReport, StepReport } from "../results.js";
import { stepDetail } from "./detail.js";
import { duration, h, lazyDetails } from "./dom.js";

export interface Row {
  readonly step: StepReport;
  readonly file: FileReport;
}

/** What the waterfall spans. */
export interface Timeline {
  readonly startedAt: number;
  readonly ms: number;
}

/** Rows are added this many at a time, as the reader nears the end, so that any number of steps opens quickly. */
const PAGE = 150;
const OPENED_FAILURES = 10;

export const SIGNS = { passed: "✓", failed: "✗", error: "!", skipped: "–" } as const;

function percent(part: number, whole: number): string {
  return `${Math.min(100, Math.max(0, (100 * part) / Math.max(1, whole))).toFixed(2)}%`;
}

/** From the first step's start to the last one's end: loading the files would leave half of a short run blank. */
export function timelineOf(rows: readonly Row[]): Timeline {
  const ran = rows.map(({ step }) => step).filter(({ status }) => status !== "skipped");
  const startedAt = ran.reduce((first, step) => Math.min(first, step.startedAt), ran[0]?.startedAt ?? 0);
  return { startedAt, ms: ran.reduce((most, step) => Math.max(most, step.startedAt + step.ms - startedAt), 0) };
}

/** The bar of the waterfall: when in the run the step started, and how long it took. */
function bar({ startedAt, ms, status }: StepReport, timeline: Timeline): HTMLElement {
  const offset = startedAt - timeline.startedAt;
  const style = `left:min(${percent(offset, timeline.ms)},100% - 3px);width:${percent(ms, timeline.ms)}`;
  const title = `Started at ${duration(offset)}, took ${duration(ms)}`;
  return h(
    "span",
    { class: "track", "aria-hidden": "true" },
    status !== "skipped" && h("span", { class: "bar", style, title }),
  );
}

function rowView({ step }: Row, timeline: Timeline, open: boolean): HTMLElement {
  const { request, response, status } = step;
  const trail = changedMethod(step) || step.failures.length > 0 ? redirectTrail(step) : "";
  const target = request && `${request.method} ${urlWithoutBase(request)}${trail}`;
  const summary = h(
    "summary",
    {},
    h("span", { class: "sign", role: "img", "aria-label": status }, SIGNS[status]),
    h(
      "span",
      { class: "what" },
      step.within.length > 0 && h("span", { class: "within" }, `${step.within.join(" › ")} › `),
      h("span", { class: "title" }, step.titled || !target ? step.title : target),
      h("span", { class: "target" }, step.reason ?? (step.titled && target)),
    ),
    h("span", { class: "code" }, response && String(response.status)),
    h("span", { class: "time" }, status !== "skipped" && duration(step.ms)),
    bar(step, timeline),
  );
  return lazyDetails(`step ${status}`, summary, () => stepDetail(step), open);
}

export function listView(title: string, rows: readonly Row[], timeline: Timeline, opensFirst: boolean): HTMLElement {
  const list = h("div", { class: "list" });
  const more = h("button", { type: "button", class: "load" });
  let shown = 0;
  const showMore = (): void => {
    for (const row of rows.slice(shown, shown + PAGE)) {
      const { name, path } = row.file;
      if (row.file !== rows[shown - 1]?.file)
        list.append(h("h3", {}, name ?? path, name && h("span", { class: "target" }, path)));
      list.append(rowView(row, timeline, opensFirst && shown < OPENED_FAILURES));
      shown++;
    }
    more.textContent = `Show more (${(rows.length - shown).toLocaleString("en")} left)`;
    more.hidden = shown === rows.length;
  };
  more.addEventListener("click", () => {
    const last = list.lastElementChild;
    showMore();
    const next = last?.nextElementSibling;
    (next?.matches("h3") ? next.nextElementSibling : next)?.querySelector("summary")?.focus();
  });
  // Scrolling through failures must not push the list of all steps away for ever.
  if (!opensFirst)
    new IntersectionObserver(([entry]) => entry?.isIntersecting && showMore(), { rootMargin: "600px" }).observe(more);
  showMore();
  const scale = h(
    "span",
    { class: "scale", "aria-hidden": "true" },
    h("span", {}, "0"),
    h("span", {}, duration(timeline.ms)),
  );
  return h("section", { "aria-label": title }, h("div", { class: "head" }, h("h2", {}, title), scale), list, more);
}
