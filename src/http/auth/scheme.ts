// What an auth scheme holds, and what it works with.
import type { Client, Request } from "../client.js";
import type { Response } from "../response.js";

export interface OAuth2Keys {
  readonly tokenUrl: string;
  readonly clientId: string;
  readonly clientSecret?: string | undefined;
  readonly clientAuth: "basic" | "body";
  readonly user?: Login | undefined;
  readonly scope?: string | undefined;
  readonly params: readonly (readonly [name: string, value: string])[];
}

export interface AwsKeys {
  readonly accessKey: string;
  readonly secretKey: string;
  readonly sessionToken?: string | undefined;
  readonly region: string;
  readonly service: string;
}

export interface Login {
  readonly name: string;
  readonly password: string;
}

export interface KeysOf {
  oauth2: OAuth2Keys;
  aws: AwsKeys;
  digest: Login;
}

/** Credentials that take more than a fixed header. */
export type Scheme<Name extends keyof KeysOf = keyof KeysOf> = {
  [One in Name]: { readonly name: One; readonly keys: KeysOf[One] };
}[Name];

export interface Token {
  readonly access: string;
  readonly refresh: string | undefined;
  /** On the clock of `performance.now`. */
  readonly renewAt: number;
}

/** A run's tokens, by the keys that they were granted for. */
export type Tokens = Map<
  string,
  { token?: Token; coming?: { readonly token: Promise<Token>; readonly signal: AbortSignal } | undefined }
>;

/** What the run lends to a scheme. */
export interface Means {
  readonly request: Request;
  readonly client: Client;
  readonly signal: AbortSignal;
  readonly tokens: Tokens;
  markSecret(value: string): void;
  /** Tells of a request of the scheme's own, once the secrets in its answer are marked. */
  noteExchange(request: Request, response: Response): void;
}
