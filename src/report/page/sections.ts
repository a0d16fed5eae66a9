import type { Report } from "../results.js";
import { auditSection } from "./audit.js";
import { coverageSection } from "./coverage.js";
import { h, lazyDetails } from "./dom.js";
import type { Section } from "./section.js";

/** Each gives undefined if the run did not measure it. */
const SECTIONS: readonly ((report: Report) => Section | undefined)[] = [coverageSection, auditSection];

/** The sections above the steps. They start open unless a failed step has the first claim to the screen. */
export function sectionViews(report: Report): HTMLElement[] {
  const isOpen = report.summary.failed + report.summary.errors === 0;
  return SECTIONS.flatMap((make) => make(report) ?? []).map(({ title, figures, content }) => {
    const meters = figures.map(({ share: { covered, total }, noun }) =>
      h(
        "span",
        { class: "figure" },
        h("span", {}, h("b", {}, `${covered.toLocaleString("en")} of ${total.toLocaleString("en")}`), ` ${noun}`),
        h("span", { class: "meter" }, h("span", { style: `width:${(100 * covered) / Math.max(1, total)}%` })),
      ),
    );
    const summary = h("summary", {}, h("h2", {}, title), ...meters);
    return h("section", { "aria-label": title }, lazyDetails("measure", summary, content, isOpen));
  });
}
