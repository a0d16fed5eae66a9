// The table of auth schemes. Basic and bearer need no row: each is a header that the plan can write.

import type { KeysOf, Means, Scheme } from "./scheme.js";
import type { Signer } from "./signer.js";

interface Row<Keys> {
  load(): Promise<{ signer(keys: Keys, means: Means): Signer | Promise<Signer> }>;
  secrets(keys: Keys): (string | undefined)[];
  /** The Authorization header that a dry run shows. */
  readonly standIn: string;
}

const SCHEMES: { readonly [Name in keyof KeysOf]: Row<KeysOf[Name]> } = {
  oauth2: {
    load: () => import("./oauth2.js"),
    secrets: ({ clientSecret, user, params }) => [
      clientSecret,
      user?.password,
      ...params.map(([name, value]) => (isPublicParam(name, value) ? undefined : value)),
    ],
    standIn: "Bearer %(access_token)s",
  },
  aws: {
    load: () => import("./aws.js"),
    secrets: ({ secretKey, sessionToken }) => [secretKey, sessionToken],
    standIn: "AWS4-HMAC-SHA256 %(signature)s",
  },
  digest: { load: () => import("./digest.js"), secrets: ({ password }) => [password], standIn: "Digest %(response)s" },
};

/** A URL, a name, an id or a scope. Any other parameter of a token request may be a credential. */
export function isPublicParam(name: string, value: string): boolean {
  const isPublicName = /(?:^|_)(?:audience|resource|scope|realm|tenant|organization|type|id|ur[il]|(?:user)?name)$/i;
  return isPublicName.test(name) || /^(?:https?:\/\/|urn:)/.test(value);
}

export function secretsOfScheme<Name extends keyof KeysOf>({ name, keys }: Scheme<Name>): string[] {
  return SCHEMES[name].secrets(keys).filter((secret) => secret !== undefined);
}

export function standInFor({ name }: Scheme): string {
  return SCHEMES[name].standIn;
}

export async function signerFor<Name extends keyof KeysOf>(
  { name, keys }: Scheme<Name>,
  means: Means,
): Promise<Signer> {
  return (await SCHEMES[name].load()).signer(keys, means);
}
