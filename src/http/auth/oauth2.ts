// OAuth 2.0: when a token is fetched, shared and renewed.

import type { Means, OAuth2Keys, Token } from "./scheme.js";
import type { Signer } from "./signer.js";
import { fetchToken } from "./token-endpoint.js";

export async function signer(keys: OAuth2Keys, means: Means): Promise<Signer> {
  let token = await tokenFor(keys, means);
  return {
    sign: () => [["Authorization", `Bearer ${token.access}`]],
    async renew() {
      token = await tokenFor(keys, means, token);
    },
  };
}

/** Steps that need a token at the same time wait for one request. */
async function tokenFor(keys: OAuth2Keys, means: Means, refused?: Token): Promise<Token> {
  const { tokens, signal } = means;
  const id = JSON.stringify({ ...keys, params: keys.params.toSorted() });
  const held = tokens.get(id) ?? {};
  tokens.set(id, held);
  const { token, coming } = held;
  if (coming) {
    // An interrupt ends a step's request, and a cleanup that waited for it must ask for itself.
    return coming.token.catch((error: unknown) =>
      coming.signal.aborted && !signal.aborted ? tokenFor(keys, means, refused) : Promise.reject(error),
    );
  }
  if (token && token !== refused && performance.now() < token.renewAt) return token;
  const fetching = async (): Promise<Token> => {
    held.token = await fetchToken(keys, token?.refresh, means);
    return held.token;
  };
  const next = fetching().finally(() => {
    held.coming = undefined;
  });
  held.coming = { token: next, signal };
  return next;
}
