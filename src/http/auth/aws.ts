// AWS Signature Version 4.

import { loadPackage } from "../../lang/packages.js";
import { HttpError } from "../error.js";
import type { Hop } from "../outgoing.js";
import type { HeaderList } from "../response.js";
import type { AwsKeys, Means } from "./scheme.js";
import type { Signer } from "./signer.js";

/** Those that AWS wants signed. A proxy may change others. */
const SIGNED = /^(?:host$|content-type$|content-md5$|x-amz-)/i;
const ADDED = ["X-Amz-Date", "X-Amz-Content-Sha256", "X-Amz-Security-Token", "Authorization"];

export function signer(keys: AwsKeys, { markSecret }: Means): Signer {
  return {
    sign(hop) {
      const added = signatureHeaders(keys, hop);
      markSecret(added.at(-1)?.[1].split("Signature=")[1] ?? "");
      return added;
    },
  };
}

function signatureHeaders(keys: AwsKeys, { method, url, headers, body }: Hop): HeaderList {
  const { region, service, accessKey: accessKeyId, secretKey: secretAccessKey, sessionToken } = keys;
  const stated = [...headers]
    .filter(({ name, values }) => SIGNED.test(name) && values.length > 0)
    .map(({ name, values }) => [name.toLowerCase(), values.map((value) => value.trim()).join(",")]);
  const request = {
    method,
    host: url.host,
    // Given a character such as "[", aws4 would escape the escapes beside it again.
    path: `${url.pathname}?${url.searchParams}`.replace(/[[\]|^]/g, encodeURIComponent),
    headers: Object.fromEntries(stated),
    body,
    region,
    service,
    // aws4 adds these two to what it signs, whether or not they are sent.
    extraHeadersToIgnore: { "content-length": true, "content-type": headers.get("content-type") === undefined },
  };
  try {
    const signed = loadPackage("aws4").sign(request, { accessKeyId, secretAccessKey, sessionToken }).headers;
    return ADDED.flatMap((name) => (signed?.[name] === undefined ? [] : [[name, String(signed[name])] as const]));
  } catch (error) {
    if (!(error instanceof URIError)) throw error;
    throw new HttpError("The path cannot be signed: its escapes are not UTF-8.", "Write a percent sign as %25.");
  }
}
