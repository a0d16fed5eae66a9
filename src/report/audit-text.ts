// How the terminal and the page speak of an audit. It imports only types, as it also runs in the browser.
import type { Audit, AuditedStep, Fault } from "./results.js";

/** Places that would go unnoticed in the same ways. */
export interface Gap {
  readonly places: readonly [string, ...string[]];
  readonly faults: readonly Fault[];
}

/** Each reads the same after one name and after several. */
const EVENTS: Readonly<Record<Fault, string>> = {
  status: "came back wrong",
  missing: "went missing",
  type: "changed type",
  value: "had a wrong value",
  emptied: "came back empty",
};

export const WHAT_A_FAULT_IS = "A fault is one thing made wrong in a copy of a response, to see if a check fails.";
export const NOTHING_AUDITED = 'Nothing was audited: that takes a request that passes, and has no "audit": false.';
export const MENDING = "--audit-fix writes the checks for missing keys and changed types into your files.";

/** Follows "14 of 40". */
export function caughtOf({ caught, total }: Audit): string {
  return `faults would be caught (${total === 0 ? 0 : Math.floor((100 * caught) / total)}%)`;
}

export function scoreOf(audit: Audit): string {
  return `${audit.caught} of ${audit.total} ${caughtOf(audit)}`;
}

export function weakestFirst(a: AuditedStep, b: AuditedStep): number {
  const share = ({ caught, total }: AuditedStep): number => (total === 0 ? 1 : caught / total);
  return share(a) - share(b) || b.total - b.caught - (a.total - a.caught);
}

/** Whether a native step misses a fault of the kinds that `--audit-fix` mends. */
export function lacksShape({ steps }: Audit): boolean {
  return steps.some(
    ({ format, missed }) =>
      !format && missed.some(({ faults }) => faults.includes("missing") || faults.includes("type")),
  );
}

/** The status first, and then the widest gaps. */
export function gapsOf({ missed }: AuditedStep): Gap[] {
  const gaps = new Map<string, { places: [string, ...string[]]; faults: Fault[] }>();
  for (const { place, faults } of missed) {
    const gap = gaps.get(faults.join());
    if (gap) gap.places.push(place);
    else gaps.set(faults.join(), { places: [place], faults });
  }
  const width = ({ faults }: Gap): number => (faults.includes("status") ? 9 : faults.length);
  return [...gaps.values()].sort((a, b) => width(b) - width(a));
}

export function either(words: readonly string[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(", ")} or ${words.at(-1)}` : words.join("");
}

/** Follows "if id". */
export function eventsOf(faults: readonly Fault[]): string {
  return either(faults.map((fault) => EVENTS[fault]));
}

export function nameOf(place: string): string {
  return place === "$" ? "the body" : place === "rt:status" ? "the status" : place;
}
