import { printable } from "../terminal/text.js";
import type { Traffic } from "../traffic.js";

const COLUMNS = ["method", "path", "params", "start_time", "end_time", "date", "status_code", "duration", "duration_s"];

/** A spreadsheet runs a cell that starts like a formula; an apostrophe before it keeps it text. */
function cell(value: string | number): string {
  const text = printable(String(value)).replace(/^(?=\s*[=+\-@]|[\t\n])/, "'");
  return /["\t\n,;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const row = (cells: readonly (string | number)[]): string => `${cells.map(cell).join("\t")}\n`;

export function* csvReport(traffic: Traffic): Iterable<string> {
  yield row(COLUMNS);
  for (const { exchange } of traffic.sent()) {
    const { request, response, startedAt, ms } = exchange;
    const [, path = "", query = ""] = /^\w+:\/\/[^/]*([^?]*)\??(.*)$/s.exec(request.url) ?? [];
    const duration = Math.round(ms);
    const date = new Date(startedAt).toISOString().slice(0, 19).replace("T", " ");
    yield row([
      request.method,
      path,
      request.body ?? query,
      startedAt,
      startedAt + duration,
      date,
      response?.status ?? "",
      duration,
      duration / 1000,
    ]);
  }
}
