import type { OperationCoverage, Report } from "../results.js";
import { h } from "./dom.js";
import type { Section } from "./section.js";

/** Gaps come first. */
const GROUPS = { uncalled: "Never called", partial: "Called, with responses never seen", full: "Covered" } as const;

function groupOf({ calls, responses }: OperationCoverage): keyof typeof GROUPS {
  return calls === 0 ? "uncalled" : Object.values(responses).includes(0) ? "partial" : "full";
}

/** A sign and a dashed border say what the colour does. */
function statusView([status, calls]: [string, number]): HTMLElement {
  const title = calls === 0 ? `${status} never came` : `${status} came ${calls === 1 ? "once" : `${calls} times`}`;
  const attributes = { class: `status ${calls ? "seen" : "unseen"}`, title, role: "img", "aria-label": title };
  return h("span", attributes, `${calls ? "✓" : "✗"} ${status}`, calls > 1 && ` ×${calls.toLocaleString("en")}`);
}

function rowView({ method, path, calls, responses }: OperationCoverage): HTMLElement {
  const pieces = path.split(/(?=\/)/).flatMap((piece) => [h("wbr"), piece]);
  return h(
    "tr",
    {},
    h("th", { scope: "row" }, h("b", {}, `${method} `), h("span", {}, ...pieces)),
    h("td", { class: "calls" }, calls.toLocaleString("en")),
    h("td", {}, ...Object.entries(responses).map(statusView)),
  );
}

function groupViews(rows: readonly OperationCoverage[]): HTMLElement[] {
  return Object.entries(GROUPS).flatMap(([group, title]) => {
    const members = rows.filter((row) => groupOf(row) === group);
    if (members.length === 0) return [];
    const heading = h(
      "th",
      { class: "heading group", colspan: "3", scope: "rowgroup" },
      `${title}: ${members.length.toLocaleString("en")}`,
    );
    const body = h("tbody", { class: group }, h("tr", {}, heading));
    for (const row of members) body.append(rowView(row));
    return body;
  });
}

/** A table this short needs no search. */
const FEW = 15;

function tableView(details: readonly OperationCoverage[]): HTMLElement[] {
  const columns = ["Operation", "Calls", "Responses"].map((name) => h("th", { class: "heading", scope: "col" }, name));
  const head = h("thead", {}, h("tr", {}, ...columns));
  const table = h("table");
  const search = h("input", { type: "search", placeholder: "Search operations", "aria-label": "Search operations" });
  const render = (): void => {
    const words = search.value.toLowerCase().split(/\s+/);
    const chosen = details.filter(({ method, path }) =>
      words.every((word) => `${method} ${path}`.toLowerCase().includes(word)),
    );
    const none = h("tbody", {}, h("tr", {}, h("td", { colspan: "3", class: "none" }, "No operation matches.")));
    table.replaceChildren(head, ...(chosen.length > 0 ? groupViews(chosen) : [none]));
  };
  search.addEventListener("input", render);
  render();
  const scroller = h("div", { class: "operations", tabindex: "0", role: "group", "aria-label": "Operations" }, table);
  return details.length > FEW ? [search, scroller] : [scroller];
}

export function coverageSection({ coverage }: Report): Section | undefined {
  if (!coverage) return undefined;
  const figures = [
    { share: coverage.operations, noun: "operations" },
    { share: coverage.responses, noun: "responses" },
  ];
  return { title: "OpenAPI coverage", figures, content: () => tableView(coverage.details) };
}
