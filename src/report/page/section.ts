import type { Share } from "../results.js";

/** Something that was measured over the whole run. */
export interface Section {
  readonly title: string;
  /** Shown as meters, also while the section is closed. */
  readonly figures: readonly { readonly share: Share; readonly noun: string }[];
  content(): HTMLElement[];
}
