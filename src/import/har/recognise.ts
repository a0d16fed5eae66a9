import type { Input } from "../input.js";

const OPENING = /^\s*\{\s*"log"\s*:\s*\{\s*"(?:version|creator|browser|pages|entries)"/;

/** One that was cut off is known by its opening, so that its fault is reported as a recording's. */
export function isHar(input: Input): boolean {
  if (input.json() === undefined) return OPENING.test(input.file.text);
  const has = (key: string): boolean => input.at("log", key) !== undefined;
  return input.at("actions") === undefined && (has("entries") || (has("version") && has("creator")));
}
