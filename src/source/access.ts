// Says which files a run depends on and which it makes. Only --watch listens, and nothing is kept here.
import { channel } from "node:diagnostics_channel";

export const ACCESS_CHANNEL = "restest:file";

/** `miss`: it was looked for, and is not there. `list`: a folder was searched for workflows. */
export type Access = "read" | "miss" | "list" | "write";

const accesses = channel(ACCESS_CHANNEL);

/** Call it before reading, so that a change in the middle of the read counts as one after it. */
export function announceAccess(access: Access, path: string): void {
  if (accesses.hasSubscribers) accesses.publish({ access, path });
}
