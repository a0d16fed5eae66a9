// Whether the reports are a whole run: no shard missing, and nothing counted twice.
import { listed } from "../../lang/wording.js";
import type { Problems } from "../../source/problem.js";
import type { Part } from "./part.js";

const MOST_NAMED = 12;

export function checkComplete(parts: readonly Part[], problems: Problems): void {
  checkShards(parts, problems);
  checkRepeats(parts, problems);
}

function checkShards(parts: readonly Part[], problems: Problems): void {
  const shards = parts.flatMap(({ path, report: { shard } }) => (shard ? { path, ...shard } : []));
  const [first] = shards;
  if (!first) return;
  const odd = shards.find(({ of }) => of !== first.of);
  if (odd) {
    const message = `${first.path} is one of ${first.of} shards, but ${odd.path} is one of ${odd.of}.`;
    problems.add(undefined, message, "Merge the shards of one run. Is one left from an earlier run?");
    return;
  }
  const paths = new Map<number, string>();
  for (const { index, of, path } of shards) {
    const other = paths.get(index);
    if (other === undefined) paths.set(index, path);
    else problems.add(undefined, `Shard ${index}/${of} is repeated: in ${other} and ${path}.`, "Give each shard once.");
  }
  const lacking = first.of - paths.size;
  if (lacking === 0) return;
  const named: string[] = [];
  for (let index = 1; named.length < Math.min(lacking, MOST_NAMED); index++)
    if (!paths.has(index)) named.push(`${index}/${first.of}`);
  const more = lacking > named.length ? ` and ${lacking - named.length} more` : "";
  problems.add(
    undefined,
    lacking === 1 ? `Shard ${named[0]} is missing.` : `Shards ${listed(named)}${more} are missing.`,
    "Give the report of every shard. A run that was refused or killed wrote none: see its log.",
  );
}

/** A copy of a report, or the result of an earlier merge, has the very same steps, down to their times. */
function checkRepeats(parts: readonly Part[], problems: Problems): void {
  const unsharded = parts.filter(({ report }) => !report.shard);
  if (unsharded.length === 0) return;
  const runs = new Map(parts.map((part) => [part, new Set(part.report.files.map((file) => JSON.stringify(file)))]));
  const repeated = new Set<Part>();
  for (const [part, own] of [...runs].reverse()) {
    const holdsAll = (other: Part): boolean => [...own].every((run) => runs.get(other)?.has(run));
    const holder = own.size > 0 && unsharded.find((other) => other !== part && !repeated.has(other) && holdsAll(other));
    if (!holder) continue;
    repeated.add(part);
    problems.add(
      undefined,
      `The steps of ${part.path} are in ${holder.path} too, and would count twice.`,
      "Leave out a copy, or the result of an earlier merge.",
    );
  }
}
