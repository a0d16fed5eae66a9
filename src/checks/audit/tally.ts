import type { Json } from "../../lang/value.js";
import type { Place } from "../../source/place.js";
import type { Fault } from "./faults.js";
import type { Tried } from "./trial.js";

/** A step's title; if it has none, the first request that it sent. */
export type Name = string | { readonly method: string; readonly url: string; readonly baseUrl?: string | undefined };

/** What the audit found for one step. Nothing in it is masked yet. */
export interface StepAudit {
  readonly place: Place;
  readonly title: Name;
  /** What its exchanges held under secret names, which its title and its places may repeat. */
  readonly secrets: readonly Json[];
  readonly caught: number;
  readonly total: number;
  readonly missed: readonly { readonly place: string; readonly faults: readonly Fault[] }[];
  readonly leftOut: number;
}

/** All runs of one step. A fault is caught if it was caught each time that it could be made. */
export class Tally {
  private readonly places = new Map<string, Map<Fault, boolean>>();
  private leftOut = 0;
  private secrets: readonly Json[] = [];

  constructor(
    private readonly place: Place,
    private readonly title: Name,
  ) {}

  add(tried: readonly Tried[], leftOut: number, secrets: () => readonly Json[]): void {
    if (this.places.size === 0 || tried.some(({ place }) => !this.places.has(place)))
      this.secrets = this.secrets.concat(secrets());
    this.leftOut = Math.max(this.leftOut, leftOut);
    for (const { place, fault, isCaught } of tried) {
      const faults = this.places.get(place) ?? new Map<Fault, boolean>();
      this.places.set(place, faults.set(fault, isCaught && (faults.get(fault) ?? true)));
    }
  }

  result(): StepAudit {
    const { place, title, secrets, leftOut } = this;
    const verdicts = [...this.places.values()].flatMap((faults) => [...faults.values()]);
    const missed = [...this.places]
      .map(([name, faults]) => ({ place: name, faults: [...faults.keys()].filter((fault) => !faults.get(fault)) }))
      .filter(({ faults }) => faults.length > 0);
    return { place, title, secrets, caught: verdicts.filter(Boolean).length, total: verdicts.length, missed, leftOut };
  }
}
