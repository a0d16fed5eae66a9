// A recording's cookies. The jar sends them, so the workflow holds none.
import { parseCookies } from "../../http/cookies.js";
import type { Entry, Header } from "./entries.js";

function valuesOf(headers: readonly Header[], name: string): string[] {
  return headers.filter(([key]) => key.toLowerCase() === name).map(([, value]) => value);
}

export function cookiesSetBy({ answer }: Entry): Header[] {
  const inHeaders = valuesOf(answer.headers, "set-cookie").flatMap((header) => parseCookies(header).slice(0, 1));
  // Safari joins several with commas, and has them apart only in its list.
  return [...new Map([...answer.cookies, ...inHeaders])];
}

export function cookiesSentBy({ headers, cookies }: Entry): Header[] {
  return [...new Map([...cookies, ...valuesOf(headers, "cookie").flatMap(parseCookies)])];
}

/** The names of those that were sent before any of these calls set them. */
export function unsetCookies(calls: readonly Entry[]): string[] {
  const [set, unset] = [new Set<string>(), new Set<string>()];
  for (const call of calls) {
    for (const [name] of cookiesSentBy(call)) if (name !== "" && !set.has(name)) unset.add(name);
    for (const [name] of cookiesSetBy(call)) set.add(name);
  }
  return [...unset];
}
