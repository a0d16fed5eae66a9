// The script of the HTML report. It runs in the browser, on the results that the page holds.
import { headlineOf } from "../headline.js";
import type { Report, StepReport, StepStatus } from "../results.js";
import { missedGates } from "../verdict.js";
import { problemView } from "./detail.js";
import { duration, h } from "./dom.js";
import { listView, type Row, SIGNS, timelineOf } from "./list.js";
import { sectionViews } from "./sections.js";

const report: Report = JSON.parse(document.getElementById("results")?.textContent ?? "");
const rows: Row[] = report.files.flatMap((file) => file.steps.map((step) => ({ step, file })));
const timeline = timelineOf(rows);
const searchTexts = new Map<StepReport, string>();
let status: StepStatus | undefined;

function searchText({ step, file }: Row): string {
  let text = searchTexts.get(step);
  if (text === undefined) {
    const { request, response } = step;
    const about = [
      file.path,
      file.name,
      ...step.within,
      step.title,
      step.reason,
      ...step.failures.map(({ message }) => message),
      ...step.output,
    ];
    text = [...about, request?.method, request?.url, request?.body, response?.status, response?.body]
      .join("\n")
      .toLowerCase();
    searchTexts.set(step, text);
  }
  return text;
}

const search = h("input", {
  type: "search",
  placeholder: "Search titles, URLs, bodies  ( / )",
  "aria-label": "Search the steps",
});
const count = h("p", { class: "count", role: "status" });
const lists = h("main");

function render(): void {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const chosen = rows.filter(
    (row) => (!status || row.step.status === status) && words.every((word) => searchText(row).includes(word)),
  );
  const wrong = chosen.filter(({ step }) => step.failures.length > 0);
  const isFiltered = status !== undefined || words.length > 0;
  count.textContent = isFiltered
    ? `${chosen.length.toLocaleString("en")} of ${rows.length.toLocaleString("en")} steps`
    : "";
  lists.replaceChildren(
    ...(wrong.length > 0 ? [listView("Failures", wrong, timeline, true)] : []),
    ...(chosen.length > wrong.length
      ? [listView(isFiltered ? "Matching steps" : "All steps", chosen, timeline, false)]
      : []),
    ...(chosen.length === 0 ? [h("p", { class: "none" }, "No step matches.")] : []),
  );
}

function filterButtons(): HTMLElement {
  const { passed, failed, errors, skipped } = report.summary;
  const choices: [StepStatus | undefined, string, number][] = [
    [undefined, "All", rows.length],
    ["failed", "Failed", failed],
    ["error", "Errors", errors],
    ["passed", "Passed", passed],
    ["skipped", "Skipped", skipped],
  ];
  const buttons = choices.map(([choice, label, number]) => {
    const sign = choice && h("span", { class: "sign", "aria-hidden": "true" }, SIGNS[choice]);
    const button = h(
      "button",
      { type: "button", class: choice ?? "", "aria-pressed": String(!choice) },
      sign,
      `${label} `,
      h("b", {}, number.toLocaleString("en")),
    );
    button.disabled = number === 0;
    button.addEventListener("click", () => {
      status = choice;
      for (const other of buttons) other.setAttribute("aria-pressed", String(other === button));
      render();
    });
    return button;
  });
  return h("div", { class: "filters", role: "group", "aria-label": "Show only steps with this status" }, ...buttons);
}

function header(): HTMLElement {
  const { exitCode, seed, files, shard } = report;
  const started = new Date(report.startedAt).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
  const facts = [
    "restest",
    started,
    `${files.length} ${files.length === 1 ? "file" : "files"}`,
    duration(report.ms),
    shard && `shard ${shard.index}/${shard.of}`,
    `exit code ${exitCode}`,
    seed !== undefined && `--seed ${seed}`,
  ];
  return h(
    "header",
    { class: exitCode === 0 ? "passed" : "failed" },
    h(
      "h1",
      {},
      h("span", { class: "sign", "aria-hidden": "true" }, SIGNS[exitCode === 0 ? "passed" : "failed"]),
      headlineOf(report),
    ),
    h("p", { class: "facts" }, facts.filter(Boolean).join(" · ")),
    ...missedGates(report).map((gate) => problemView(gate, "check")),
    ...report.problems.map((problem) => problemView(problem, "error")),
    ...report.warnings.map((problem) => problemView(problem, "warning")),
  );
}

search.addEventListener("input", render);
document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target instanceof HTMLInputElement) return;
  event.preventDefault();
  search.focus();
});
document.body.append(
  header(),
  ...sectionViews(report),
  h("nav", { "aria-label": "Filters" }, filterButtons(), search, count),
  lists,
);
render();
