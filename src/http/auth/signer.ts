import type { Hop } from "../outgoing.js";
import type { HeaderList, Reply } from "../response.js";

/** Serves one request and its redirects. It never sees those that go to another origin. */
export interface Signer {
  /** The headers to add. */
  sign(hop: Hop): HeaderList;
  /** Whether this 401 is a challenge, which the next `sign` answers. */
  takesChallenge?(reply: Reply): boolean;
  /** Replaces credentials that the server has refused. */
  renew?(): Promise<void>;
}
