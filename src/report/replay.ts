// What was sent, masked, in the detail that another client needs to send it again.
import type { SentHop } from "../http/client.js";
import { textOfBytes } from "../lang/bytes.js";
import type { Exchange, SentBody } from "../run/events.js";
import { secretsInHeaders } from "../secrets/exposed.js";
import type { Mask } from "../secrets/mask.js";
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

export function headerOf({ headers }: SentHop, lowerName: string): string | undefined {
  return headers.find(([name]) => name.toLowerCase() === lowerName)?.[1];
}
