// A shape, and which parts of it the checks of its step do not yet ask for.
import type { Fault } from "../checks/audit/faults.js";
import { WHOLE_BODY } from "../checks/audit/places.js";
import type { StepAudit } from "../checks/audit/tally.js";
import { childPath } from "../lang/path/print.js";
import type { Shape } from "./shape.js";

export interface Need {
  readonly shape: Shape;
  /** It was missing or null somewhere. */
  readonly isOptional: boolean;
  /** Only those that may be written. */
  readonly keys: ReadonlyMap<string, Need>;
  readonly items: Need | undefined;
  /** How many places, here and below, miss a fault that a pattern would catch. */
  readonly places: number;
  /** It is written with its object: it has such places, or a type that a null in the last item hid from the audit. */
  readonly isWanted: boolean;
}

/** Undefined if the whole body is left out. */
export function needOf(body: Shape, missed: StepAudit["missed"], isSecret: (key: string) => boolean): Need | undefined {
  const faultsAt = new Map(missed.map(({ place, faults }) => [place, faults]));
  const visit = (shape: Shape, path: string, isLacking: boolean): Need => {
    const isOptional = isLacking || shape.types.has("null");
    const keys = new Map<string, Need>();
    for (const [key, child] of shape.keys)
      if (!child.isLeftOut && !isSecret(key))
        keys.set(key, visit(child, childPath(path, key), shape.sometimesLacks(child)));
    const items = shape.items && !shape.items.isLeftOut ? visit(shape.items, `${path}[*]`, false) : undefined;
    const wouldCatch = (fault: Fault): boolean =>
      (fault === "missing" && !isOptional) ||
      (fault === "type" && !shape.types.has("object")) ||
      (fault === "emptied" && !shape.wasEmpty);
    const own = faultsAt.get(path || WHOLE_BODY)?.some(wouldCatch) ? 1 : 0;
    const places = [...keys.values()].reduce((sum, key) => sum + key.places, own + (items?.places ?? 0));
    const hidesType = shape.types.has("null") && shape.types.size > 1 && faultsAt.get(path)?.join() === "missing";
    return { shape, isOptional, keys, items, places, isWanted: places > 0 || (hidesType && shape.endsNull) };
  };
  return body.isLeftOut ? undefined : visit(body, "", false);
}
