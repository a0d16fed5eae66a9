// Digest authentication, by RFC 7616. Each request gets a challenge of its own, so no nonce is shared among jobs.

import { createHash, randomBytes } from "node:crypto";
import { bytesOfText } from "../../lang/bytes.js";
import { HttpError } from "../error.js";
import type { Hop } from "../outgoing.js";
import { headerValues, type Reply } from "../response.js";
import { type Challenge, parseChallenges } from "./challenges.js";
import type { Login, Means } from "./scheme.js";
import type { Signer } from "./signer.js";

type Params = Challenge["params"];

const HASHES = new Map([
  ["MD5", "md5"],
  ["SHA-256", "sha256"],
  ["SHA-512-256", "sha512-256"],
]);
const FIRST_USE = "00000001";

const algorithmOf = (params: Params): string => params.get("algorithm") ?? "MD5";
const hashOf = (params: Params): string | undefined =>
  HASHES.get(algorithmOf(params).toUpperCase().replace("-SESS", ""));
const isTrue = (params: Params, name: string): boolean => params.get(name)?.toLowerCase() === "true";
const quoted = (text: string): string => `"${text.replace(/["\\]/g, "\\$&")}"`;

export function signer(login: Login, { markSecret }: Means): Signer {
  let challenge: Params | undefined;
  /** How often in a row the request that is under way has answered one. */
  let answers = 0;
  return {
    sign(hop) {
      answers = challenge ? answers + 1 : 0;
      if (!challenge) return [];
      const { header, response } = answerChallenge(challenge, login, hop, randomBytes(16).toString("hex"));
      challenge = undefined;
      markSecret(response);
      return [["Authorization", header]];
    },
    takesChallenge(reply) {
      const offered = challengeIn(reply);
      // A second challenge means a wrong password, unless it says that only the nonce was too old.
      challenge = offered && (answers === 0 || (answers === 1 && isTrue(offered, "stale"))) ? offered : undefined;
      return challenge !== undefined;
    },
  };
}

/** The server lists first what it prefers. */
function challengeIn(reply: Reply): Params | undefined {
  const offered = headerValues(reply, "www-authenticate")
    .flatMap(parseChallenges)
    .flatMap(({ scheme, params }) => (scheme === "digest" ? [params] : []));
  const usable = offered.find((params) => hashOf(params) && params.has("nonce"));
  const [first] = offered;
  if (usable || !first) return usable;
  if (!first.has("nonce")) throw new HttpError("The server's Digest challenge has no nonce, so it cannot be answered.");
  throw new HttpError(
    `The server asks for Digest with the algorithm ${algorithmOf(first)}.`,
    `restest has ${[...HASHES.keys()].join(", ")}.`,
  );
}

export function answerChallenge(
  params: Params,
  { name, password }: Login,
  { method, url, body }: Pick<Hop, "method" | "url" | "body">,
  cnonce: string,
): { header: string; response: string } {
  const hash = (bytes: Buffer): string =>
    createHash(hashOf(params) ?? "md5")
      .update(bytes)
      .digest("hex");
  const digest = (...parts: string[]): string => hash(bytesOfText(parts.join(":")));
  const [realm = "", nonce = "", opaque, algorithm] = ["realm", "nonce", "opaque", "algorithm"].map((key) =>
    params.get(key),
  );
  const offered = params
    .get("qop")
    ?.toLowerCase()
    .split(/[\s,]+/);
  const qop = ["auth", "auth-int"].find((one) => offered?.includes(one));
  // An empty query is sent with its question mark.
  const uri = url.href.slice(url.origin.length);
  const isSession = /-sess$/i.test(algorithm ?? "");
  const secret = digest(name, realm, password);
  const response = digest(
    isSession ? digest(secret, nonce, cnonce) : secret,
    nonce,
    ...(qop ? [FIRST_USE, cnonce, qop] : []),
    digest(method, uri, ...(qop === "auth-int" ? [hash(body ?? Buffer.alloc(0))] : [])),
  );
  const hidesName = isTrue(params, "userhash");
  const fields = [
    `username=${quoted(hidesName ? digest(name, realm) : name)}`,
    `realm=${quoted(realm)}`,
    `nonce=${quoted(nonce)}`,
    `uri=${quoted(uri)}`,
    (qop || isSession) && `cnonce=${quoted(cnonce)}`,
    qop && `nc=${FIRST_USE}, qop=${qop}`,
    `response=${quoted(response)}`,
    opaque !== undefined && `opaque=${quoted(opaque)}`,
    algorithm && `algorithm=${algorithm}`,
    hidesName && "userhash=true",
  ];
  return { header: `Digest ${fields.filter(Boolean).join(", ")}`, response };
}
