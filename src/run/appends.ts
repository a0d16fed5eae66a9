import { isList, type Json } from "../lang/value.js";
import type { Addition } from "../variables/captures.js";
import type { Variables } from "../variables/variables.js";
import type { Attempt } from "./attempt.js";

/** The items of a list that an attempt added. */
interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly attempt: Attempt;
}

interface History {
  readonly wasUnset: boolean;
  readonly stretches: readonly Stretch[];
}

/**
 * Takes back what an attempt appended when it is retried. Going back to the list as it was before would also lose
 * what a parallel step has added meanwhile. A list that has been set anew has no history, and is left alone.
 */
export class Appends {
  private readonly histories = new WeakMap<readonly Json[], History>();

  note({ name, before, after }: Addition, variables: Variables, attempt: Attempt | undefined): void {
    const { wasUnset, stretches } = (before && this.histories.get(before)) ?? { wasUnset: !before, stretches: [] };
    const open = stretches.filter((stretch) => !stretch.attempt.holdsFor(undefined));
    if (attempt) open.push({ start: before?.length ?? 0, end: after.length, attempt });
    this.histories.set(after, { wasUnset: wasUnset && attempt !== undefined, stretches: open });
    attempt?.whenForgotten(() => this.takeBack(name, variables));
  }

  private takeBack(name: string, variables: Variables): void {
    const list = variables.peek(name);
    if (typeof list === "symbol" || !isList(list)) return;
    const history = this.histories.get(list);
    if (!history?.stretches.some(({ attempt }) => attempt.isForgotten)) return;
    const isDropped = new Uint8Array(list.length);
    const stretches: Stretch[] = [];
    let dropped = 0;
    for (const { start, end, attempt } of history.stretches) {
      if (attempt.isForgotten) {
        isDropped.fill(1, start, end);
        dropped += end - start;
      } else stretches.push({ start: start - dropped, end: end - dropped, attempt });
    }
    const kept = list.filter((_, index) => !isDropped[index]);
    this.histories.set(kept, { ...history, stretches });
    variables.set(name, history.wasUnset && kept.length + stretches.length === 0 ? undefined : kept);
  }
}
