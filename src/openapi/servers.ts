// Where a document says that its API is.
import { problem } from "../source/problem.js";
import { child, itemsOf, spellingOf, type Tree } from "../source/tree.js";
import type { ApiDocument } from "./document.js";
import { prefixOf } from "./path-template.js";

const MOST_SERVER_URLS = 10_000;

export interface Servers {
  readonly origins: readonly string[];
  /** Whether any of them names a host. */
  readonly isAbsolute: boolean;
  /** Their paths, as segments. None is empty. */
  readonly prefixes: readonly (readonly string[])[];
}

export function documentServers({ root, version, url }: ApiDocument): Servers {
  if (version !== "2.0") return listedServers(child(root, "servers"), url) ?? serversAt([], url);
  const host = spellingOf(child(root, "host"));
  const path = `/${spellingOf(child(root, "basePath")) ?? ""}`.replace(/^\/+/, "/");
  if (!host) return serversAt([path], url);
  const schemes = itemsOf(child(root, "schemes")).flatMap((scheme) => spellingOf(scheme) ?? []);
  return serversAt(schemes.length ? schemes.map((scheme) => `${scheme}://${host}${path}`) : [`//${host}${path}`], url);
}

/** Undefined if the list is absent or empty, so that the one further out holds. */
export function listedServers(list: Tree | undefined, home: URL | undefined): Servers | undefined {
  const urls = itemsOf(list).flatMap(urlsOf);
  return urls.length ? serversAt(urls, home) : undefined;
}

/** A server's URL with each variable at its default, and at each value of its `enum`. */
function urlsOf(server: Tree): string[] {
  const written = spellingOf(child(server, "url"));
  if (written === undefined) return [];
  let urls = [written];
  for (const template of new Set(written.match(/\{[^{}]*\}/g))) {
    const variable = child(child(server, "variables"), template.slice(1, -1));
    const stated = [child(variable, "default"), ...itemsOf(child(variable, "enum"))];
    const values = [...new Set(stated.flatMap((value) => spellingOf(value) ?? []))];
    if (urls.length * values.length > MOST_SERVER_URLS)
      throw problem(server, `This server's variables make more than ${MOST_SERVER_URLS} URLs, which is the limit.`);
    if (values.length) urls = urls.flatMap((url) => values.map((value) => url.split(template).join(value)));
  }
  return urls;
}

/** A relative URL starts from `home`, where the document was fetched. */
function serversAt(urls: readonly string[], home: URL | undefined): Servers {
  const [origins, paths] = [new Set<string>(), new Set<string>()];
  let isAbsolute = false;
  for (const url of urls.flatMap((one) => (one.startsWith("//") ? [`http:${one}`, `https:${one}`] : one))) {
    const [, origin, path = ""] = /^([^/]*:\/\/[^/?#]*)?([^?#]*)/.exec(url) ?? [];
    if (origin === undefined && home && URL.canParse(path, home.href)) {
      origins.add(home.origin);
      paths.add(new URL(path, home).pathname);
    } else paths.add(path.replace(/^\.(?:\/|$)/, ""));
    if (origin === undefined || !URL.canParse(origin)) continue;
    origins.add(new URL(origin).origin);
    isAbsolute = true;
  }
  return { origins: [...origins], isAbsolute, prefixes: [...paths].map(prefixOf).filter(({ length }) => length > 0) };
}
