// Which check would close a gap. It imports only types, as it also runs in the browser.
import type { Gap } from "./audit-text.js";
import type { Fault, ForeignFormat } from "./results.js";

export interface Advice {
  readonly lead: string;
  /** What to write, with … for what only the user knows. */
  readonly code: string;
}

/** Where each tool checks a status and a body. */
const ELSEWHERE: Readonly<Record<ForeignFormat, readonly [status: string, body: string]>> = {
  Jikken: ["response.status", "response.body or response.bodySchema"],
  Capti: ["expect.status", "expect.body"],
  Qapir: ["expected_http_status", "execute, with SELECT and EXPECT"],
};

/** For one place of the gap. Together the checks catch all its faults. */
export function adviceFor({ places, faults }: Gap, format: ForeignFormat | undefined): Advice[] {
  if (format) return [{ lead: `add a ${format} check to`, code: ELSEWHERE[format][faults.includes("status") ? 0 : 1] }];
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
