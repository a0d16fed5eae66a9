import { listed } from "../../lang/wording.js";
import type { Coverage, OperationCoverage, Share } from "../results.js";
import type { Part, Warn } from "./part.js";
import { count, listOf, mapOf, object, type Shape, text } from "./shape.js";

const operation = object(
  ({ need }): OperationCoverage => ({
    method: need("method", text),
    path: need("path", text),
    calls: need("calls", count),
    responses: need("responses", mapOf(count)),
  }),
);

export const COVERAGE: Shape<Coverage> = object(({ need }) => coverageOf(need("details", listOf(operation))));

function coverageOf(details: OperationCoverage[]): Coverage {
  const share = (counts: readonly number[]): Share => ({
    covered: counts.filter(Boolean).length,
    total: counts.length,
  });
  return {
    operations: share(details.map(({ calls }) => calls)),
    responses: share(details.flatMap(({ responses }) => Object.values(responses))),
    details,
  };
}

/** Calls add up. An operation that any report describes counts, as in one run with all of the documents. */
export function joinCoverage(parts: readonly Part[], warn: Warn): Coverage | undefined {
  if (!parts.some(({ report }) => report.coverage)) return undefined;
  const joined = new Map<string, OperationCoverage>();
  for (const { report } of parts) {
    // Two documents of one run may each have a GET /health.
    const seen = new Map<string, number>();
    for (const row of report.coverage?.details ?? []) {
      const name = `${row.method} ${row.path}`;
      seen.set(name, (seen.get(name) ?? 0) + 1);
      const key = `${seen.get(name)} ${name}`;
      joined.set(key, added(joined.get(key), row));
    }
  }
  const whole = coverageOf([...joined.values()]);
  const pathsOf = (holds: (coverage: Coverage | undefined) => boolean): string =>
    listed(parts.filter(({ report }) => holds(report.coverage)).map(({ path }) => path));
  const without = pathsOf((coverage) => !coverage);
  if (without) warn(`Coverage leaves out the calls of ${without}.`, "Give every run --openapi.");
  const narrower = pathsOf(
    (coverage) =>
      coverage !== undefined &&
      (coverage.operations.total < whole.operations.total || coverage.responses.total < whole.responses.total),
  );
  if (narrower)
    warn(
      `The runs had different OpenAPI documents. Coverage counts all that any describes, which is more than in ${narrower}.`,
      "If they test one API, give every run the same --openapi.",
    );
  return whole;
}

function added(earlier: OperationCoverage | undefined, row: OperationCoverage): OperationCoverage {
  if (!earlier) return row;
  const responses = new Map(Object.entries(earlier.responses));
  for (const [status, calls] of Object.entries(row.responses))
    responses.set(status, (responses.get(status) ?? 0) + calls);
  return { ...row, calls: earlier.calls + row.calls, responses: Object.fromEntries(responses) };
}
