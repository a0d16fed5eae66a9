import type { Report } from "../results.js";

/** One of the reports that are merged. */
export interface Part {
  readonly path: string;
  readonly report: Report;
}

export type Warn = (message: string, hint?: string) => void;
