import { Cookies } from "../http/cookies.js";
import type { Response } from "../http/response.js";
import type { Steps, System, Workflow } from "../plan/steps.js";
import type { Store } from "../variables/store.js";
import type { Attempt } from "./attempt.js";
import { RanOnce } from "./ran-once.js";

/** What files share, unless they are isolated. */
export class State {
  readonly cookies = new Cookies();
  readonly batches = new Map<string, Steps | Workflow>();
  readonly ranOnce = new RanOnce();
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

  /** A state of its own for an isolated file, which starts from this one. */
  fork(keepsCookies: boolean, attempt: Attempt | undefined): State {
    const fork = new State(this.store.copy());
    fork.adoptDefinitions(this, attempt);
    if (keepsCookies) fork.cookies.adopt(this.cookies);
    return fork;
  }

  /** Takes over what a required file has left. */
  adopt(other: State, attempt: Attempt | undefined): void {
    if (other === this) return;
    this.adoptDefinitions(other, attempt);
    this.store.adopt(other.store);
    this.cookies.adopt(other.cookies);
  }

  private adoptDefinitions({ system, batches, ranOnce }: State, attempt: Attempt | undefined): void {
    this.configure(system);
    for (const [name, batch] of batches) this.batches.set(name, batch);
    this.ranOnce.adopt(ranOnce, attempt);
  }
}

export interface LastResponse {
  response?: Response | undefined;
}
