import type { ExchangeReport } from "./results.js";
import { printable } from "./terminal/text.js";

const COLUMNS = ["method", "path", "params", "start_time", "end_time", "date", "status_code", "duration", "duration_s"];

/** A spreadsheet runs a cell that starts like a formula; an apostrophe before it keeps it text. */
function cell(value: string | number): string {
  const text = printable(String(value)).replace(/^(?=\s*[=+\-@]|[\t\n])/, "'");
  return /["\t\n,;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvReport(exchanges: readonly ExchangeReport[]): string {
  const rows = exchanges.map(({ request, response, startedAt, ms }) => {
    const [, path = "", query = ""] = /^\w+:\/\/[^/]*([^?]*)\??(.*)$/s.exec(request.url) ?? [];
    const duration = Math.round(ms);
    const date = new Date(startedAt).toISOString().slice(0, 19).replace("T", " ");
    return [
      request.method,
      path,
      request.body ?? query,
      startedAt,
      startedAt + duration,
      date,
      response?.status ?? "",
      duration,
      duration / 1000,
    ];
  });
  return [COLUMNS, ...rows].map((row) => `${row.map(cell).join("\t")}\n`).join("");
}
