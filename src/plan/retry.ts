import { toCount, toDuration } from "../lang/convert.js";
import type { Compiler } from "./compiler.js";
import type { Keys } from "./keys.js";
import type { Retry } from "./steps.js";
import type { RETRY_KEYS } from "./vocabulary/shapes.js";

export function compileRetry(keys: Keys<keyof typeof RETRY_KEYS>, compiler: Compiler): Retry | undefined {
  const retries = compiler.optional(keys.get("retries"), toCount);
  const deadline = compiler.optional(keys.get("retry_for"), toDuration);
  const interval = compiler.optional(keys.get("interval"), toDuration);
  if (retries || deadline) return { retries, deadline, interval };
  if (interval)
    compiler.problems.warn(keys.keyPlace("interval"), '"interval" does nothing without "retries" or "retry_for".');
  return undefined;
}
