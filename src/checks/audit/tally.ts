import type { Place } from "../../source/place.js";
import type { Fault } from "./faults.js";
import type { Tried } from "./trial.js";

/** What the audit found for one step. Nothing in it is masked yet. */
export interface StepAudit {
  readonly place: Place;
  readonly title: string;
  readonly caught: number;
  readonly total: number;
  readonly missed: readonly { readonly place: string; readonly faults: readonly Fault[] }[];
  readonly leftOut: number;
}

/** All runs of one step. A fault is caught if it was caught each time that it could be made. */
export class Tally {
  private readonly places = new Map<string, Map<Fault, boolean>>();
  private leftOut = 0;

  constructor(
    private readonly place: Place,
    private readonly title: string,
  ) {}

  add(tried: readonly Tried[], leftOut: number): void {
    this.leftOut = Math.max(this.leftOut, leftOut);
    for (const { place, fault, isCaught } of tried) {
      const faults = this.places.get(place) ?? new Map<Fault, boolean>();
      this.places.set(place, faults.set(fault, isCaught && (faults.get(fault) ?? true)));
    }
  }

  result(): StepAudit {
    const { place, title, leftOut } = this;
    const verdicts = [...this.places.values()].flatMap((faults) => [...faults.values()]);
    const missed = [...this.places]
      .map(([name, faults]) => ({ place: name, faults: [...faults.keys()].filter((fault) => !faults.get(fault)) }))
      .filter(({ faults }) => faults.length > 0);
    return { place, title, caught: verdicts.filter(Boolean).length, total: verdicts.length, missed, leftOut };
  }
}
