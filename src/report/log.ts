import type { Traffic } from "./record.js";
import { bodyParts } from "./request-text.js";
import type { ExchangeReport } from "./results.js";
import { formatDuration, oneLine, printable } from "./terminal/text.js";

/** Every line from a server or a file has a sign before it, so that none can pass for an entry of the log. */
function marked(sign: string, head: string, headers: Record<string, string>, body: string | undefined): string {
  const lines = [
    head,
    ...Object.entries(headers).map(([name, value]) => `${name}: ${value}`),
    ...(body ? ["", body] : []),
  ];
  return printable(lines.join("\n")).replace(/^/gm, `${sign} `);
}

function entryFor(title: string, { request, response, startedAt, ms }: ExchangeReport): string {
  const body = bodyParts(request).join("\n");
  return [
    `=== ${new Date(startedAt).toISOString()} ${oneLine(title)}`,
    request.curl,
    marked(">", `${request.method} ${request.url}`, request.headers, body),
    response
      ? marked(
          "<",
          `${response.status} ${response.statusText} (${formatDuration(ms)})`,
          response.headers,
          response.body ?? `(${response.size} bytes that are not text)`,
        )
      : `< no response (${formatDuration(ms)})`,
  ].join("\n");
}

export function logReport(traffic: readonly Traffic[]): string {
  const entries = traffic.map((entry) =>
    "output" in entry
      ? marked("#", entry.output, {}, undefined)
      : entryFor(`${entry.path}: ${entry.title}`, entry.exchange),
  );
  return entries.map((entry) => `${entry}\n\n`).join("");
}
