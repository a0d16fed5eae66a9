import { HttpError } from "../../http/error.js";
import { proxyFor } from "../../http/proxy.js";
import type { Connection, SentRequest } from "../../run/events.js";
import { MASK, type Mask } from "../../secrets/mask.js";
import { statOf } from "../../source/read.js";
import { asFile, shellWord } from "./shell.js";

export function proxyOf(url: string, { proxy, environment }: Connection): URL | undefined {
  try {
    return URL.canParse(url) ? proxyFor(new URL(url), proxy, environment) : undefined;
  } catch (error) {
    // The step has already reported it.
    if (error instanceof HttpError) return undefined;
    throw error;
  }
}

/** curl's own default port is 1080. */
function proxyAddress({ protocol, username, password, hostname, port }: URL, mask: Mask): string {
  // A name with no password is a token.
  const name = mask.isOn && !password ? MASK : username;
  const user = username || password ? `${name}:${password}@` : "";
  return `${protocol}//${user}${hostname}:${port || (protocol === "https:" ? 443 : 80)}`;
}

/** A Host header also names the server in TLS. curl takes that name from the URL, so the address is given apart. */
export function addressWords(url: string, host: string | undefined, connection: Connection): string[] {
  const name = /^[\w.-]*[a-z][\w.-]*(?=:\d+$|$)/i.exec(host ?? "")?.[0];
  const [start, address] = /^https:\/\/(\[.*?\]|[^:/]*)/.exec(url) ?? [];
  if (!name || !start || name === address || proxyOf(url, connection)) return [url];
  return [`https://${name}${url.slice(start.length)}`, "--connect-to", `::${address}:`];
}

export interface ConnectionOptions {
  /** A command that must run first. */
  readonly setUp: string | undefined;
  /** As the shell is to read them. */
  optionsFor(url: string): string[];
}

/** The proxy and the certificates for a command that requests these URLs. */
export function connectionOptions(
  { connection, insecure }: SentRequest,
  urls: readonly string[],
  mask: Mask,
): ConnectionOptions {
  const word = (text: string): string => shellWord(mask.text(text, Number.POSITIVE_INFINITY));
  const { cacert, cert, certKey, certPassword, isPkcs12, environment } = connection;
  const { NODE_EXTRA_CA_CERTS: extra, ...proxyVariables } = environment;
  const usesTls = urls.some((url) => url.startsWith("https:") || proxyOf(url, connection)?.protocol === "https:");
  const authorities = [cacert, usesTls && extra && statOf(extra)?.isFile() && extra].flatMap((path) =>
    path && !insecure ? word(asFile(path)) : [],
  );
  // curl takes one file of authorities.
  const joins = usesTls && authorities.length > 1;
  const authority = joins ? '"$ca"' : authorities[0];
  const tls = (prefix: string): string[] => [
    ...(insecure ? [`${prefix}insecure`] : []),
    ...(authority ? [`${prefix}cacert`, authority] : []),
    // After a bare colon, curl expects a passphrase.
    ...(cert ? [`${prefix}cert`, word(cert.replace(/[\\:]/g, "\\$&"))] : []),
    ...(isPkcs12 ? [`${prefix}cert-type`, "P12"] : []),
    ...(certPassword ? [`${prefix}pass`, shellWord(mask.isOn ? MASK : certPassword)] : []),
    ...(certKey ? [`${prefix}key`, word(certKey)] : []),
  ];
  const route = (proxy: URL | undefined): string[] => {
    if (!proxy) return Object.keys(proxyVariables).length > 0 ? ["--noproxy", "'*'"] : [];
    const exempt = environment.no_proxy ?? environment.NO_PROXY;
    return [
      ...["--proxy", word(proxyAddress(proxy, mask))],
      ...(exempt ? ["--noproxy", word(exempt)] : []),
      ...(proxy.protocol === "https:" ? tls("--proxy-") : []),
    ];
  };
  return {
    setUp: joins ? `ca=$(mktemp) && awk 1 ${authorities.join(" ")} >"$ca"` : undefined,
    optionsFor: (url) => [...(usesTls ? ["--http1.1"] : []), ...tls("--"), ...route(proxyOf(url, connection))],
  };
}
