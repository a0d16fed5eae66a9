import type { Means, Scheme } from "../../http/auth/scheme.js";
import { secretsOfScheme, signerFor } from "../../http/auth/schemes.js";
import type { Signer } from "../../http/auth/signer.js";
import type { Request } from "../../http/client.js";
import { parseUrl } from "../../plan/message.js";
import type { Place } from "../../source/place.js";
import { at } from "../../source/problem.js";
import type { Context } from "../context.js";
import { joinUrl } from "./url.js";

/** The scheme that a request goes with, and where it was stated. */
export interface Chosen {
  readonly scheme: Scheme;
  readonly place: Place;
}

/** From here on its secrets are masked. */
export function choose(scheme: Scheme, place: Place, { run, state, variables }: Context): Chosen {
  const { options, secrets } = run;
  secrets.add(secretsOfScheme(scheme).filter((secret) => !(options.dry && secret.includes("%("))));
  if (scheme.name !== "oauth2" || (options.dry && scheme.keys.tokenUrl.includes("%("))) return { scheme, place };
  const baseUrl = options.baseUrl ?? state.system.baseUrl?.fill(variables);
  if (options.dry && baseUrl?.includes("%(")) return { scheme, place };
  const url = at(place, () => parseUrl(joinUrl(scheme.keys.tokenUrl, baseUrl, options.prefix)));
  [url.username, url.password, url.hash] = ["", "", ""];
  return { scheme: { name: "oauth2", keys: { ...scheme.keys, tokenUrl: url.href } }, place };
}

/** Gets ready to sign, which may take a token request. Its faults, and those of a renewal, point at the scheme. */
export async function authorize(
  { scheme, place }: Chosen,
  request: Request,
  context: Context,
  noteExchange: Means["noteExchange"],
): Promise<Signer> {
  const { client, tokens, secrets } = context.run;
  const placed = (error: unknown): never =>
    at(place, () => {
      throw error;
    });
  const markSecret = (value: string): void => secrets.add(value);
  const signer = await signerFor(scheme, {
    request,
    client,
    tokens,
    signal: context.signal,
    markSecret,
    noteExchange,
  }).catch(placed);
  const { renew } = signer;
  return { ...signer, renew: renew && (() => renew().catch(placed)) };
}
