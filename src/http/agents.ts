import { setMaxListeners } from "node:events";
import { Agent } from "node:http";
import type { PeerCertificate } from "node:tls";
import { loadPackage } from "../lang/packages.js";
import { basicCredentials, proxyFor } from "./proxy.js";
import type { TlsSettings } from "./tls.js";

declare module "http" {
  interface Agent {
    protocol: string;
    addRequest(request: ClientRequest, options: object): void;
  }
}

export interface Network {
  readonly tls: TlsSettings;
  readonly proxy?: string | undefined;
  readonly environment: Readonly<Record<string, string | undefined>>;
}

/** The open connections to one origin. */
export interface Pool {
  readonly agent: Agent;
  /** What each connection needs beyond node-fetch's options. */
  readonly options: object;
  readonly proxy?: URL | undefined;
  /** The proxy is sent whole URLs, as there is no tunnel. */
  readonly forwards?: boolean;
  lastUsed: number;
}

const bareHost = ({ hostname }: URL): string => hostname.replace(/^\[|\]$/g, "");

export class Pools {
  private readonly pools = new Map<string, Promise<Pool>>();
  /** A tunnel that is still being opened belongs to no agent yet, and would keep the process alive. */
  private tunnels: AbortController | undefined;

  constructor(private readonly network: Network) {}

  for(url: URL, insecure: boolean): Promise<Pool> {
    const key = `${url.origin} ${insecure}`;
    const pool = this.pools.get(key) ?? this.open(url, insecure);
    this.pools.set(key, pool);
    return pool;
  }

  proxyFor(url: URL): URL | undefined {
    return proxyFor(url, this.network.proxy, this.network.environment);
  }

  private async open(url: URL, insecure: boolean): Promise<Pool> {
    const proxy = this.proxyFor(url);
    const tls = { ...this.network.tls, ...(insecure && { rejectUnauthorized: false }) };
    if (!proxy) return { agent: agentFor(url, tls), options: {}, lastUsed: 0 };
    if (url.protocol === "https:") return this.tunnel(url, proxy, tls);
    const host = bareHost(proxy);
    const port = proxy.port || (proxy.protocol === "https:" ? 443 : 80);
    const servername = /^[\d.]+$|:/.test(host) ? "" : host;
    const options = { host, hostname: host, port, servername };
    return { agent: agentFor(proxy, tls), options, proxy, forwards: true, lastUsed: 0 };
  }

  private async tunnel(url: URL, proxy: URL, tls: object): Promise<Pool> {
    const { HttpsProxyAgent } = await import("https-proxy-agent");
    this.tunnels ??= new AbortController();
    const { signal } = this.tunnels;
    setMaxListeners(0, signal);
    // The agent would refuse a password with a bare percent sign.
    const credentials = basicCredentials(proxy);
    const headers = credentials ? { "Proxy-Authorization": credentials } : {};
    const agent = new HttpsProxyAgent(proxy.origin, { keepAlive: true, ...tls, headers, signal });
    // Left alone, it guesses the protocol from the call stack.
    agent.protocol = url.protocol;
    // Inside a tunnel, it would check the certificate of an IP address against the proxy's name.
    const checkServerIdentity = (_host: string, certificate: PeerCertificate): Error | undefined =>
      loadPackage("node:tls").checkServerIdentity(bareHost(url), certificate);
    return { agent, options: { ...tls, checkServerIdentity, secureEndpoint: true }, proxy, lastUsed: 0 };
  }

  async close(): Promise<void> {
    for (const pool of await Promise.allSettled(this.pools.values())) {
      if (pool.status === "fulfilled") pool.value.agent.destroy();
    }
    this.tunnels?.abort();
  }
}

function agentFor({ protocol }: URL, tls: object): Agent {
  return protocol === "https:"
    ? new (loadPackage("node:https").Agent)({ keepAlive: true, ...tls })
    : new Agent({ keepAlive: true });
}

export function closeIdleConnections({ agent }: Pool): void {
  for (const sockets of Object.values(agent.freeSockets)) for (const socket of [...(sockets ?? [])]) socket.destroy();
}
