import { listed } from "../../lang/wording.js";
import { auditOf } from "../audit.js";
import { weakestFirst } from "../audit-text.js";
import type { Audit, AuditedStep } from "../results.js";
import type { Part, Warn } from "./part.js";
import { count, listOf, object, oneOf, type Shape, text } from "./shape.js";

const fault = oneOf("status", "missing", "type", "value", "emptied");
const format = object(({ need }) => ({
  name: need("name", text),
  status: need("status", text),
  body: need("body", text),
}));
const missed = object(({ need }) => ({ place: need("place", text), faults: need("faults", listOf(fault)) }));

const step = object(({ need, may }): AuditedStep => {
  const [path, line, places] = [need("path", text), need("line", count), need("missed", listOf(missed))];
  const caught = need("caught", count);
  return {
    path,
    line,
    column: may("column", count) ?? 1,
    title: may("title", text) ?? `${path}:${line}`,
    format: may("format", format),
    caught,
    total: places.reduce((sum, { faults }) => sum + faults.length, caught),
    missed: places,
    leftOut: may("leftOut", count),
  };
});

export const AUDIT: Shape<Audit> = object(({ need }) => auditOf(need("steps", listOf(step))));

/** A step that several runs have counts once, at its weakest. */
export function joinAudits(parts: readonly Part[], warn: Warn): Audit | undefined {
  if (!parts.some(({ report }) => report.audit)) return undefined;
  const weakest = new Map<string, AuditedStep>();
  for (const { report } of parts) {
    // The requests that a translator makes of one place in a file share it.
    const seen = new Map<string, number>();
    for (const one of report.audit?.steps ?? []) {
      const place = `${one.line}:${one.column} ${one.path}`;
      seen.set(place, (seen.get(place) ?? 0) + 1);
      const key = `${seen.get(place)} ${place}`;
      const other = weakest.get(key);
      if (!other || weakestFirst(one, other) < 0) weakest.set(key, one);
    }
  }
  const without = listed(parts.filter(({ report }) => !report.audit).map(({ path }) => path));
  if (without) warn(`The audit leaves out the steps of ${without}.`, "Give every run --audit.");
  return auditOf([...weakest.values()]);
}
