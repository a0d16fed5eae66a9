import { codeOf, LangError, messageOf } from "../lang/error.js";

/** A request that could not be carried out. */
export class HttpError extends LangError {}

/** The time limit of an exchange has run out. */
export class TimedOut extends Error {}

const TRUST_HINT = "Give its authority with --cacert FILE, or accept any certificate with --insecure.";

/** Says in the user's terms why a connection failed. `proxy` is the host that it went through, if any. */
export function explainNetworkError(error: unknown, url: URL, proxy?: string): HttpError {
  if (error instanceof HttpError) return error;
  const host = proxy ? `the proxy ${proxy}` : url.host;
  const code = codeOf(error) ?? "";
  // node-fetch puts the whole URL, which may hold secrets, before the reason.
  const reason = messageOf(error)
    .replace(/^.*?, reason: /s, "")
    .trim();
  if (code === "ECONNREFUSED")
    return new HttpError(`The connection to ${host} was refused.`, "Is the server running, and on this port?");
  if (code === "ENOTFOUND" || code === "EAI_AGAIN")
    return new HttpError(`The name of ${host} was not found.`, "Check its spelling, and your network.");
  if (/^(?:ECONNRESET|EPIPE|ERR_STREAM_PREMATURE_CLOSE)$/.test(code)) {
    const hint = "The server may have crashed, or may need https:// or a client certificate.";
    return new HttpError(`The connection to ${host} was closed before a response came.`, hint);
  }
  if (code === "HPE_HEADER_OVERFLOW")
    return new HttpError(`The headers of ${host} have more than 256 KB, which is the limit.`);
  if (code.startsWith("HPE_")) return new HttpError(`The reply of ${host} is not valid HTTP (${reason}).`);
  if (/wrong version number|packet length too long/.test(reason))
    return new HttpError(`${url.host} does not speak TLS.`, "Try http://.");
  if (/certificate required|bad certificate|alert unknown ca/.test(reason)) {
    return new HttpError(
      `${url.host} wants a client certificate that it trusts.`,
      "Give one with --cert FILE and --cert-key FILE.",
    );
  }
  if (code === "ERR_TLS_CERT_ALTNAME_INVALID") {
    const hint = "Use a name that the certificate lists, or accept any certificate with --insecure.";
    return new HttpError(
      `The certificate of ${url.host} is for another host name. ${reason.replace(/^.*?altnames: /, "").trim()}.`,
      hint,
    );
  }
  if (code === "CERT_HAS_EXPIRED" || code === "CERT_NOT_YET_VALID") {
    const hint = "Renew it or check this machine's clock, or accept any certificate with --insecure.";
    return new HttpError(`The certificate of ${url.host} is not valid today: ${reason}.`, hint);
  }
  if (/CERT|UNABLE_TO_VERIFY/.test(code))
    return new HttpError(`The certificate of ${url.host} is not trusted: ${reason}.`, TRUST_HINT);
  return new HttpError(`The request to ${host} failed: ${reason || code}.`);
}

export function cutOffBody(): HttpError {
  return new HttpError("The body was cut off: the connection ended or broke before all of it came.");
}

export function tooLargeBody(limit: number): HttpError {
  const size = limit % 1024 ** 2 === 0 ? `${limit / 1024 ** 2} MB` : `${limit} bytes`;
  return new HttpError(
    `The body is larger than ${size}, the limit that --max-body sets.`,
    "Raise --max-body, or ask for less.",
  );
}
