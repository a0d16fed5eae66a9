import type { TlsSettings } from "../../http/tls.js";
import type { RunOptions } from "../../options/run-options.js";
import type { Connection } from "../events.js";

const PROXY_VARIABLES = ["http_proxy", "https_proxy", "all_proxy", "no_proxy"];
const VARIABLES = [...PROXY_VARIABLES, ...PROXY_VARIABLES.map((name) => name.toUpperCase()), "NODE_EXTRA_CA_CERTS"];

export function connectionOf(
  { proxy, cacert, cert, certKey, certPassword }: RunOptions,
  { pfx }: TlsSettings,
): Connection {
  const environment: Record<string, string> = {};
  for (const name of VARIABLES) {
    const value = process.env[name];
    if (value) environment[name] = value;
  }
  return { proxy, cacert, cert, certKey, certPassword, isPkcs12: pfx !== undefined, environment };
}
