import { BlockList, isIP } from "node:net";
import { HttpError } from "./error.js";

type Environment = Readonly<Record<string, string | undefined>>;

export function parseProxy(text: string): URL {
  const written = /^\w+:\/\//.test(text) ? text : `http://${text}`;
  if (/^https?:/i.test(written) && URL.canParse(written)) return new URL(written);
  const shown = text.replace(/[^/]*@/, "");
  throw new HttpError(`"${shown}" is not the URL of an HTTP proxy.`, "Write it as http://host:port.");
}

/** The proxy for a URL, as curl chooses it: the flag, else the environment, and never for a host in NO_PROXY. */
export function proxyFor(url: URL, stated: string | undefined, environment: Environment): URL | undefined {
  const read = (name: string): string | undefined => environment[name] || environment[name.toUpperCase()];
  const proxy = stated ?? (read(url.protocol === "https:" ? "https_proxy" : "http_proxy") || read("all_proxy"));
  if (!proxy) return undefined;
  const exempt = (read("no_proxy") ?? "").toLowerCase().split(/[\s,]+/);
  return exempt.some((entry) => entry !== "" && covers(entry, url)) ? undefined : parseProxy(proxy);
}

function covers(entry: string, url: URL): boolean {
  if (entry === "*" || entry === url.host) return true;
  const host = url.hostname.replace(/^\[|\]$|\.$/g, "");
  const [name = "", bits] = entry.replace(/^\*?\.|[[\]]|\.$/g, "").split("/");
  const version = isIP(host);
  if (!version) return host === name || host.endsWith(`.${name}`);
  const most = version === 4 ? 32 : 128;
  if (isIP(name) !== version || !(/^\d+$/.test(bits ?? "0") && Number(bits ?? 0) <= most)) return false;
  const family = version === 4 ? "ipv4" : "ipv6";
  const subnet = new BlockList();
  subnet.addSubnet(name, Number(bits ?? most), family);
  return subnet.check(host, family);
}

/** The value of an authorization header for a URL's user and password. A percent sign that escapes nothing is itself. */
export function basicCredentials({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined;
  const bytes = `${username}:${password}`.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  return `Basic ${Buffer.from(bytes, "latin1").toString("base64")}`;
}
