import type { FileReport, Report, StepReport } from "../results.js";
import { stepDetail } from "./detail.js";
import { duration, h, lazyDetails } from "./dom.js";

export interface Row {
  readonly step: StepReport;
  readonly file: FileReport;
}

/** Rows are added this many at a time, as the reader nears the end, so that any number of steps opens quickly. */
const PAGE = 150;
const OPENED_FAILURES = 10;

export const SIGNS = { passed: "✓", failed: "✗", error: "!", skipped: "–" } as const;

function percent(part: number, whole: number): string {
  return `${Math.min(100, Math.max(0, (100 * part) / Math.max(1, whole))).toFixed(2)}%`;
}

/** The bar of the waterfall: when in the run the step started, and how long it took. */
function bar({ startedAt, ms, status }: StepReport, report: Report): HTMLElement {
  const offset = startedAt - report.startedAt;
  const style = `left:min(${percent(offset, report.ms)},100% - 3px);width:${percent(ms, report.ms)}`;
  const title = `Started at ${duration(offset)}, took ${duration(ms)}`;
  return h(
    "span",
    { class: "track", "aria-hidden": "true" },
    status !== "skipped" && h("span", { class: "bar", style, title }),
  );
}

function rowView({ step }: Row, report: Report, open: boolean): HTMLElement {
  const { request, response, status } = step;
  const base = request?.baseUrl?.replace(/\/+$/, "") ?? "";
  const target =
    request && `${request.method} ${request.url.startsWith(`${base}/`) ? request.url.slice(base.length) : request.url}`;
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
    bar(step, report),
  );
  return lazyDetails(`step ${status}`, summary, () => stepDetail(step), open);
}

export function listView(title: string, rows: readonly Row[], report: Report, opensFirst: boolean): HTMLElement {
  const list = h("div", { class: "list" });
  const more = h("button", { type: "button", class: "load" });
  let shown = 0;
  const showMore = (): void => {
    for (const row of rows.slice(shown, shown + PAGE)) {
      const { name, path } = row.file;
      if (row.file !== rows[shown - 1]?.file)
        list.append(h("h3", {}, name ?? path, name && h("span", { class: "target" }, path)));
      list.append(rowView(row, report, opensFirst && shown < OPENED_FAILURES));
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
    h("span", {}, duration(report.ms)),
  );
  return h("section", { "aria-label": title }, h("div", { class: "head" }, h("h2", {}, title), scale), list, more);
}
