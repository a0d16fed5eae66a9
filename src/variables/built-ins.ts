import { DATE_FORMAT } from "../lang/generate/choices.js";
import type { Random } from "../lang/generate/random.js";
import { now } from "../lang/generate/time.js";
import { writeTime } from "../lang/generate/time-format.js";
import type { Json } from "../lang/value.js";

const MOMENT_FORMAT = "%Y-%m-%d %H:%M:%S%.3f";

/** Variables that are there unless something sets them. Each use works them out anew. */
export const BUILT_INS: ReadonlyMap<string, (random: Random) => Json> = new Map<string, (random: Random) => Json>([
  ["NOW", () => writeTime(now(false), MOMENT_FORMAT)],
  ["NOW_UTC", () => writeTime(now(true), MOMENT_FORMAT)],
  ["TODAY", () => writeTime(now(false), DATE_FORMAT)],
  ["TODAY_UTC", () => writeTime(now(true), DATE_FORMAT)],
  ["TIMESTAMP", () => Date.now()],
  ["UUID", (random) => random.uuid()],
]);
