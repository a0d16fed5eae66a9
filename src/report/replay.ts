// What was sent, masked, in the detail that another client needs to send it again.
import type { Scheme } from "../http/auth/scheme.js";
import type { SentHop } from "../http/client.js";
import { textOfBytes } from "../lang/bytes.js";
import type { Exchange, SentBody, SentRequest } from "../run/events.js";
import { secretsInHeaders } from "../secrets/exposed.js";
import { MASK, type Mask } from "../secrets/mask.js";
import type { RequestReport } from "./results.js";

const WHOLE = Number.POSITIVE_INFINITY;

export type Hops = readonly [first: SentHop, ...redirected: SentHop[]];

/** The request, and then each that a redirect led to. Not masked. */
export function hopsOf({ request: { method, url, headers, body }, hops = [] }: Exchange): Hops {
  // A dry run has the URL as it was written.
  const isWhole = !url.includes("%(") && URL.canParse(url);
  return [{ method, url: isWhole ? new URL(url).href : url, headers, hasBody: !!body, setBefore: [] }, ...hops];
}

export function maskedHop(hop: SentHop, general: Mask): SentHop {
  const mask = general.knowing(secretsInHeaders(hop.headers));
  return {
    ...hop,
    url: mask.data(hop.url, WHOLE),
    headers: hop.headers.map(([name, value]) => [general.text(name), general.header(name, value)]),
    setBefore: [],
    headersBefore: undefined,
  };
}

/** Its text stands for the bytes that were sent, unless a secret in it was masked. */
export function maskedBody(sent: SentBody | undefined, { body, bodyFile, parts }: RequestReport): SentBody | undefined {
  if (parts) return { parts };
  if (bodyFile !== undefined) return { file: bodyFile };
  if (body === undefined) return undefined;
  return { text: sent && "text" in sent && sent.bytes && sent.text === body ? textOfBytes(sent.bytes) : body };
}

/** The scheme that signed a hop, with its keys masked. */
export function schemeOf(hop: SentHop, { scheme, url }: SentRequest, mask: Mask): Scheme<"aws" | "digest"> | undefined {
  if (!scheme || URL.parse(hop.url)?.origin !== URL.parse(url)?.origin) return undefined;
  const [shown, hidden] = [(text: string) => mask.text(text, WHOLE), (text: string) => (mask.isOn ? MASK : text)];
  if (scheme.name === "digest")
    return { name: "digest", keys: { name: shown(scheme.keys.name), password: hidden(scheme.keys.password) } };
  if (scheme.name !== "aws") return undefined;
  const { accessKey, secretKey, sessionToken, region, service } = scheme.keys;
  const secrets = { secretKey: hidden(secretKey), sessionToken: sessionToken && hidden(sessionToken) };
  return {
    name: "aws",
    keys: { accessKey: shown(accessKey), ...secrets, region: shown(region), service: shown(service) },
  };
}

export function headerOf({ headers }: SentHop, lowerName: string): string | undefined {
  return headers.find(([name]) => name.toLowerCase() === lowerName)?.[1];
}
