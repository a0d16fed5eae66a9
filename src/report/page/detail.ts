// What an opened step shows: its failures, its output, and each exchange.
import { bodyParts } from "../request-text.js";
import type { ExchangeReport, FailureReport, ProblemReport, StepReport } from "../results.js";
import { h, lazyDetails } from "./dom.js";

/** Indents JSON without parsing it, so that long numbers keep their digits and a shortened body still works. */
function indented(text: string): string {
  if (!/^[[{]/.test(text) || text.includes("\n") || text.length < 50) return text;
  let depth = 0;
  const newLine = (): string => `\n${"  ".repeat(Math.min(Math.max(depth, 0), 20))}`;
  return text.replace(/"(?:[^"\\]|\\.)*"?|\{\}|\[\]|[{}[\]]|[,:] ?/g, (token) => {
    if (token === "{" || token === "[") depth++;
    else if (token === "}" || token === "]") depth--;
    if (/^[{[,] ?$/.test(token)) return token.trim() + newLine();
    return /^[}\]]$/.test(token) ? newLine() + token : token === ":" ? ": " : token;
  });
}

/** Long text scrolls, so it takes the focus for those who scroll by keyboard. */
function block(text: string, className = ""): HTMLElement {
  return h("pre", { class: className, ...(text.length > 400 && { tabindex: "0" }) }, text);
}

function labelled(label: string, ...content: (Node | false | undefined)[]): HTMLElement {
  return h("div", { class: "side" }, h("h4", {}, label), ...content);
}

export function problemView(
  { message, hint, path, line, column, source }: ProblemReport,
  className: string,
  ...more: (Node | false)[]
): HTMLElement {
  const marked = source && [
    source.text.slice(0, source.start),
    h("mark", {}, source.text.slice(source.start, source.end)),
    source.text.slice(source.end),
  ];
  return h(
    "div",
    { class: `problem ${className}` },
    h("p", { class: "message" }, message),
    hint && h("p", { class: "hint" }, hint),
    ...more,
    marked &&
      h("pre", { class: "source" }, h("span", { class: "where" }, `${path}:${line}:${column}`), "\n", ...marked),
  );
}

/** Without the relation, "greater than 0" would show as 0 beside 0. */
function expectedBlock(expected: string, relation: string | undefined): HTMLElement {
  const view = block(indented(expected), "expected");
  if (relation) view.prepend(h("span", { class: "relation" }, `should ${relation} `));
  return view;
}

function failureView(failure: FailureReport): HTMLElement {
  const { expected, actual, relation, negated } = failure;
  const sides =
    expected !== undefined &&
    h(
      "div",
      { class: "sides" },
      labelled(negated ? "Ruled out" : "Expected", expectedBlock(expected, relation)),
      labelled("Actual", block(actual === undefined ? "(missing)" : indented(actual), "actual")),
    );
  return problemView(failure, failure.kind, sides);
}

function headerBlock(first: string, headers: Record<string, string>): HTMLElement {
  const rest = Object.entries(headers).map(([name, value]) => `\n${name}: ${value}`);
  return h("pre", {}, h("b", {}, first), h("span", { class: "headers" }, rest.join("")));
}

function copyButton(text: string, source: HTMLElement): HTMLElement {
  const button = h("button", { type: "button", class: "copy", "aria-live": "polite" }, "Copy");
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(text);
      button.textContent = "Copied";
    } catch {
      // A page that was opened from a file may have no clipboard.
      getSelection()?.selectAllChildren(source);
      button.textContent = "Selected";
    }
  });
  return button;
}

function exchangeView({ request, redirects = [], response }: Omit<ExchangeReport, "startedAt" | "ms">): HTMLElement {
  const sent = bodyParts(request).join("\n");
  const received = response && (response.body ?? `(${response.size} bytes that are not text)`);
  const hops = redirects.map(({ status, method, location }) => `${status} → ${method} ${location}`);
  const curl = block(request.curl ?? "", "curl");
  return h(
    "div",
    { class: "exchange" },
    h(
      "div",
      { class: "sides" },
      labelled(
        "Request",
        headerBlock(`${request.method} ${request.url}`, request.headers),
        sent ? block(indented(sent)) : false,
      ),
      labelled(
        response?.unfinished ? "Response, as far as it came" : "Response",
        hops.length > 0 && block(hops.join("\n"), "redirects"),
        response ? headerBlock(`${response.status} ${response.statusText}`, response.headers) : block("None came."),
        received ? block(indented(received)) : false,
      ),
    ),
    h("div", { class: "command" }, h("h4", {}, "Send it again"), copyButton(request.curl ?? "", curl)),
    curl,
  );
}

export function stepDetail(step: StepReport): (Node | false | undefined)[] {
  const { request, redirects, response, compared, failures } = step;
  const exchanges = (): HTMLElement[] =>
    [...(request ? [{ request, redirects, response }] : []), ...(compared ? [compared] : [])].map(exchangeView);
  const facts = [
    `${step.path}:${step.line}`,
    step.reason && `skipped: ${step.reason}`,
    step.attempts > 1 && `${step.attempts} attempts`,
  ];
  return [
    ...failures.map(failureView),
    ...step.warnings.map((warning) => problemView(warning, "warning")),
    step.output.length > 0 && labelled("Output", block(step.output.join("\n"))),
    ...(request && failures.length > 0
      ? [lazyDetails("more", h("summary", {}, "Request, response and curl command"), exchanges)]
      : exchanges()),
    failures.length === 0 && h("p", { class: "where" }, facts.filter(Boolean).join(" · ")),
  ];
}
