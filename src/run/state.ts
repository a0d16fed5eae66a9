import { Cookies } from "../http/cookies.js";
import type { Response } from "../http/response.js";
import type { Steps, System, Workflow } from "../plan/steps.js";
import type { Store } from "./store.js";

/** What files share, unless they are isolated. */
export class State {
  readonly cookies = new Cookies();
  readonly batches = new Map<string, Steps | Workflow>();
  /** The `run-once` files that have run. */
  readonly ranOnce = new Set<string>();
  readonly last: LastResponse = {};
  system: System = { headers: [], cookies: [] };

  constructor(readonly store: Store) {}

  /** Lays a file's settings over those so far. */
  configure(system: System): void {
    const stated = Object.entries(system).filter(([, value]) => value !== undefined);
    const after = <T>(old: readonly T[], added: readonly T[]): T[] => [
      ...old.filter((one) => !added.includes(one)),
      ...added,
    ];
    this.system = {
      ...this.system,
      ...Object.fromEntries(stated),
      headers: after(this.system.headers, system.headers),
      cookies: after(this.system.cookies, system.cookies),
    };
  }

  /** A state of its own for an isolated file, which starts from this one and from those of the files it requires. */
  fork(keepsCookies: boolean, required: readonly State[]): State {
    const fork = new State(this.store.copy());
    for (const source of [this, ...required]) {
      fork.configure(source.system);
      for (const [name, batch] of source.batches) fork.batches.set(name, batch);
      for (const identity of source.ranOnce) fork.ranOnce.add(identity);
    }
    if (keepsCookies) fork.cookies.adopt(this.cookies);
    for (const source of required) {
      fork.store.adopt(source.store);
      fork.cookies.adopt(source.cookies);
    }
    return fork;
  }
}

export interface LastResponse {
  response?: Response | undefined;
}
