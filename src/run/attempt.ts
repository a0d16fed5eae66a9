/** One try of something that has retries. When another takes its place, what it decided no longer counts. */
export class Attempt {
  outcome: "open" | "kept" | "forgotten" = "open";

  constructor(private readonly outer: Attempt | undefined) {}

  get isForgotten(): boolean {
    return this.outcome === "forgotten" || (this.outer?.isForgotten ?? false);
  }

  /** Whether this one can only be forgotten together with `other`, so that what runs there may count on it. */
  holdsFor(other: Attempt | undefined): boolean {
    if (this.outcome === "kept") return this.outer?.holdsFor(other) ?? true;
    return other !== undefined && (other === this || this.holdsFor(other.outer));
  }
}
