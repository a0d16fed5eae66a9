/** One try of something that has retries. When another takes its place, what it decided no longer counts. */
export class Attempt {
  private outcome: "open" | "kept" | "forgotten" = "open";
  private readonly undoings: (() => void)[] = [];

  constructor(private readonly outer: Attempt | undefined) {}

  /** `undo` is called if this attempt, or one around it, is forgotten. */
  whenForgotten(undo: () => void): void {
    this.undoings.push(undo);
  }

  keep(): void {
    this.outcome = "kept";
    for (const undo of this.undoings.splice(0)) this.outer?.whenForgotten(undo);
  }

  forget(): void {
    this.outcome = "forgotten";
    for (const undo of this.undoings.splice(0)) undo();
  }

  /** Whether it may yet be forgotten. */
  get isOpen(): boolean {
    return !this.isForgotten && (this.outcome === "open" || (this.outer?.isOpen ?? false));
  }

  get isForgotten(): boolean {
    return this.outcome === "forgotten" || (this.outer?.isForgotten ?? false);
  }

  /** Whether this one can only be forgotten together with `other`, so that what runs there may count on it. */
  holdsFor(other: Attempt | undefined): boolean {
    if (this.outcome === "kept") return this.outer?.holdsFor(other) ?? true;
    return other !== undefined && (other === this || this.holdsFor(other.outer));
  }
}
