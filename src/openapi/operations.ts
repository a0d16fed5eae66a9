// The operations of a document. Only their names and statuses are read here; the rest waits until one is called.
import type { Place } from "../source/place.js";
import { type Problem, Problems } from "../source/problem.js";
import { child, type Entry, entriesOf, type Tree } from "../source/tree.js";
import type { ApiDocument } from "./document.js";
import { type PathTemplate, parseTemplate } from "./path-template.js";
import { RouteIndex } from "./route-index.js";
import { keyPlace } from "./rule.js";
import { documentServers, listedServers, type Servers } from "./servers.js";

const METHODS = new Set(["get", "put", "post", "delete", "options", "head", "patch", "trace"]);

interface Located {
  readonly path: string;
  readonly template: PathTemplate;
  readonly servers: Servers;
}

export interface Operation extends Located {
  readonly document: ApiDocument;
  /** In upper case. */
  readonly method: string;
  readonly place: Place;
  readonly tree: Tree;
  /** The keys that lead to its responses. */
  readonly keys: readonly Place[];
  /** The parameters of its path. */
  readonly shared: Tree | undefined;
  /** By "200", "4XX" or "default". */
  readonly responses: ReadonlyMap<string, Entry>;
}

/** A path that is repeated, or whose `$ref` leads nowhere. It is only a fault once a request goes there. */
export interface BrokenPath extends Located {
  readonly faults: readonly Problem[];
}

export type Route = Operation | BrokenPath;

export interface Api {
  readonly document: ApiDocument;
  readonly operations: readonly Operation[];
  readonly brokenPaths: readonly Route[];
  /** What a request of this method may lead to. */
  routesOf(method: string): RouteIndex<Route>;
  /** The document's own, and those of its paths and operations. */
  readonly servers: ReadonlySet<Servers>;
}

export function apiOf(document: ApiDocument): Api {
  const operations: Operation[] = [];
  const brokenPaths: BrokenPath[] = [];
  const general = documentServers(document);
  const pathsKey = keyPlace(document.root, "paths");
  for (const [path, { key: pathKey, value }] of entriesOf(child(document.root, "paths"))) {
    if (path.startsWith("x-")) continue;
    const template = parseTemplate(path);
    const problems = new Problems();
    const target = problems.attempt(value, () => document.resolve(value));
    problems.attempt(value, () => document.refuseRepeated(pathKey));
    if (problems.errors.length > 0) brokenPaths.push({ path, template, servers: general, faults: problems.errors });
    const item = new Map([...entriesOf(target), ...entriesOf(value)]);
    const ofPath = listedServers(item.get("servers")?.value, document.url) ?? general;
    for (const [name, { key, value: written }] of item) {
      if (!METHODS.has(name)) continue;
      const tree = resolvedIfSound(written, document);
      operations.push({
        document,
        method: name.toUpperCase(),
        path,
        template,
        servers: listedServers(child(tree, "servers"), document.url) ?? ofPath,
        place: key,
        tree,
        keys: [pathsKey, pathKey, key, keyPlace(tree, "responses")],
        shared: item.get("parameters")?.value,
        responses: responsesIn(child(tree, "responses"), document),
      });
    }
  }
  const byMethod = new Map<string, RouteIndex<Route>>();
  const routesOf = (method: string): RouteIndex<Route> => {
    const index =
      byMethod.get(method) ?? new RouteIndex([...operations.filter((one) => one.method === method), ...brokenPaths]);
    byMethod.set(method, index);
    return index;
  };
  const servers = new Set([general, ...operations.map((one) => one.servers)]);
  return { document, operations, brokenPaths, routesOf, servers };
}

/** The fault is met again, and reported, when the operation is called. */
function resolvedIfSound(tree: Tree, document: ApiDocument): Tree {
  return new Problems().attempt(tree, () => document.resolve(tree)) ?? tree;
}

function responsesIn(tree: Tree | undefined, document: ApiDocument): Map<string, Entry> {
  const entries = entriesOf(tree && resolvedIfSound(tree, document));
  return new Map(
    entries
      .filter(([status]) => /^(?:\d(?:\d\d|[Xx]{2})|default)$/.test(status))
      .map(([status, entry]) => [status.replace("xx", "XX"), entry]),
  );
}

/** The key of the response that describes a status. */
export function responseKey({ responses }: Operation, status: number): string | undefined {
  return [String(status), `${Math.floor(status / 100)}XX`, "default"].find((key) => responses.has(key));
}

export function nameOf({ method, path }: Operation): string {
  return `${method} ${path}`;
}
