// Which check would close a gap. It imports only types, as it also runs in the browser.
import type { Gap } from "./audit-text.js";
import type { Fault, ForeignFormat } from "./results.js";

export interface Advice {
  readonly lead: string;
  /** What to write, with … for what only the user knows. */
  readonly code: string;
}

/** For one place of the gap. Together the checks catch all its faults. */
export function adviceFor({ places, faults }: Gap, format: ForeignFormat | undefined): Advice[] {
  if (format)
    return [{ lead: `add a ${format.name} check to`, code: faults.includes("status") ? format.status : format.body }];
  // A key that was masked or shortened cannot be copied.
  const place = places.find((one) => !one.includes("***") && !one.endsWith("…"));
  if (place === undefined) return [];
  return testsFor(place, faults).map((code, index) => ({ lead: index === 0 ? 'add to "tests":' : "and:", code }));
}

export function testsFor(place: string, faults: readonly Fault[]): string[] {
  const test = (rest: string, path = place): string => `{ "field": ${JSON.stringify(escaped(path))}, ${rest} }`;
  const isInList = place.includes("[*]");
  const ofItems = faults.filter((fault) => fault !== "emptied");
  // Counted together, since some of the lists in a list may be empty.
  const ofSize = isInList ? test('"mode": "SIZE", "value": …', `${place}[*]`) : test('"mode": "SIZE-GT", "value": 0');
  const ofValue = test(isInList ? '"value": […]' : '"value": …');
  return [...(ofItems.length > 0 ? [ofValue] : []), ...(faults.includes("emptied") ? [ofSize] : [])];
}

/** A key of a body may look like a placeholder. */
function escaped(path: string): string {
  return (path.includes("%(") ? path.replaceAll("%", "%%") : path).replaceAll("${", () => "$${");
}
