import { Agent } from "node:http";
import type { PeerCertificate } from "node:tls";
import { loadPackage } from "../lang/packages.js";
import { proxyFor } from "./proxy.js";
import type { TlsSettings } from "./tls.js";

declare module "http" {
  interface Agent {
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
  lastUsed: number;
}

export class Pools {
  private readonly pools = new Map<string, Promise<Pool>>();

  constructor(private readonly network: Network) {}

  for(url: URL, insecure: boolean): Promise<Pool> {
    const key = `${url.origin} ${insecure}`;
    const pool = this.pools.get(key) ?? this.open(url, insecure);
    this.pools.set(key, pool);
    return pool;
  }

  private async open(url: URL, insecure: boolean): Promise<Pool> {
    const proxy = proxyFor(url, this.network.proxy, this.network.environment);
    const isTls = url.protocol === "https:";
    const tls = { ...this.network.tls, ...(insecure && { rejectUnauthorized: false }) };
    const settings = { keepAlive: true, ...tls };
    if (!proxy)
      return {
        agent: isTls ? new (loadPackage("node:https").Agent)(settings) : new Agent({ keepAlive: true }),
        options: {},
        lastUsed: 0,
      };
    const agent = isTls
      ? new (await import("https-proxy-agent")).HttpsProxyAgent(proxy, settings)
      : new (await import("http-proxy-agent")).HttpProxyAgent(proxy, settings);
    // Left alone, these agents guess the protocol from the call stack.
    agent.protocol = url.protocol;
    // Inside a tunnel, the agent would check the certificate of an IP address against the proxy's name.
    const identify = (_host: string, certificate: PeerCertificate): Error | undefined =>
      loadPackage("node:tls").checkServerIdentity(url.hostname.replace(/^\[|\]$/g, ""), certificate);
    return {
      agent,
      options: { ...(isTls && { ...tls, checkServerIdentity: identify }), secureEndpoint: isTls },
      proxy,
      lastUsed: 0,
    };
  }

  async close(): Promise<void> {
    for (const pool of await Promise.allSettled(this.pools.values())) {
      if (pool.status === "fulfilled") pool.value.agent.destroy();
    }
  }
}

export function closeIdleConnections({ agent }: Pool): void {
  for (const sockets of Object.values(agent.freeSockets)) for (const socket of [...(sockets ?? [])]) socket.destroy();
}
