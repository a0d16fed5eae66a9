import { readFileSync } from "node:fs";
import { packageFile } from "../../package.js";
import { headlineOf } from "../headline.js";
import type { Report } from "../results.js";

/** The results go in as JSON, and the page's script only ever makes text nodes of them. */
export function htmlReport(report: Report): string {
  const [style, script] = ["css", "js"].map((ending) => readFileSync(packageFile(`dist/page/page.${ending}`), "utf8"));
  const { passed, failed, errors, skipped } = report.summary;
  const isToldBySteps = report.exitCode === 0 || (report.exitCode !== 130 && failed + errors > 0);
  const lead = isToldBySteps ? "" : `${headlineOf(report)}. `;
  const tally = `${lead}${failed + errors} failed, ${passed} passed, ${skipped} skipped`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>restest: ${tally}</title>
<style>${style}</style>
</head>
<body>
<noscript>restest: ${tally}. The details need JavaScript.</noscript>
<script type="application/json" id="results">${JSON.stringify(report).replaceAll("<", String.raw`\u003c`)}</script>
<script>${script}</script>
</body>
</html>
`;
}
