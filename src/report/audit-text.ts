// How the terminal and the page speak of an audit. It imports only types, as it also runs in the browser.
import type { Audit, AuditedStep, Fault } from "./results.js";

/** Places that would go unnoticed in the same ways. */
export interface Gap {
  readonly places: readonly [string, ...string[]];
  readonly faults: readonly Fault[];
}

const STATES: Readonly<Record<Fault, string>> = {
  status: "wrong",
  missing: "missing",
  type: "of another type",
  value: "wrong",
  emptied: "empty",
};

export function scoreOf({ caught, total }: Audit): string {
  return `${caught} of ${total} faults would be caught (${total === 0 ? 0 : Math.floor((100 * caught) / total)}%)`;
}

export function weakestFirst(a: AuditedStep, b: AuditedStep): number {
  const share = ({ caught, total }: AuditedStep): number => (total === 0 ? 1 : caught / total);
  return share(a) - share(b) || b.total - b.caught - (a.total - a.caught);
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

/** Follows "if id were". */
export function statesOf(faults: readonly Fault[]): string {
  return either(faults.map((fault) => STATES[fault]));
}

export function nameOf(place: string): string {
  return place === "$" ? "the body" : place === "rt:status" ? "the status" : place;
}

/** A check that would catch these faults at a place, with a blank for what only the user knows. */
export function checkFor(place: string, faults: readonly Fault[]): string {
  if (faults.includes("status")) return '{ "field": "rt:status", "value": … }';
  const field = `"field": ${JSON.stringify(place)}`;
  const inList = place.includes("[*]");
  if (faults.includes("emptied")) return `{ ${field}, "mode": "SIZE-GT", "value": 0${inList ? ', "each": true' : ""} }`;
  if (!inList) return `{ ${field}, "value": … }`;
  return faults.includes("type") ? `{ ${field}, "mode": "TYPE", "value": … }` : `{ ${field}, "value": […] }`;
}
