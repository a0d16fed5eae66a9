// What a path reads in a running workflow: the body, the rest of the exchange, or the variables.

import { type Cookies, describeCookie, parseCookies } from "../http/cookies.js";
import { forWire } from "../http/headers.js";
import { headerObject, headerValues, type Response, readHeaderValue } from "../http/response.js";
import { textOfBytes } from "../lang/bytes.js";
import type { Passed } from "../lang/check/passed.js";
import { LangError } from "../lang/error.js";
import type { FilledPath } from "../lang/path/ignore.js";
import { joinPieces, type Path } from "../lang/path/path.js";
import type { Json } from "../lang/value.js";
import type { Variables } from "../variables/variables.js";

/** A path into a body that is not JSON fails its check, whatever the mode. */
export class NotJson extends LangError {
  constructor(
    readonly isEmpty: boolean,
    message = `The body is ${isEmpty ? "empty" : "not JSON"}, so no path can be read in it.`,
  ) {
    super(message, isEmpty ? undefined : "To check it as text, use the path rt:body.");
  }
}

export const NO_EVENTS = "The body is neither server-sent events nor lines of JSON.";

/** All that a check can look at. */
export interface Evidence {
  /** The last one, if there is one. */
  readonly response: Response | undefined;
  readonly cookies: Cookies;
  readonly variables: Variables;
  readonly copy?: Copy | undefined;
}

/** The response is a copy of one that has passed these checks, with one change. What it shares need not be judged again. */
export interface Copy {
  /** The keys that lead to the change; undefined if the body is as it was. */
  readonly changedAt: readonly (string | number)[] | undefined;
  readonly passed: Passed;
  /** It pays to compile a schema again, so that it remembers what has passed. */
  readonly isLarge: boolean;
}

export interface Target extends FilledPath {
  readonly root: Json;
}

export function responseIn({ response }: Evidence): Response {
  if (response) return response;
  throw new LangError(
    "There is no response to read.",
    "No request has run before this step, or the last one got no response.",
  );
}

export function targetOf(filled: FilledPath, evidence: Evidence): Target {
  const { path, values } = filled;
  if (path.source === "vars") return variableTarget(filled, evidence.variables);
  const response = responseIn(evidence);
  const { reply } = response;
  switch (path.source) {
    case "json":
      if (response.json === undefined) throw new NotJson(reply.bytes.length === 0);
      return { path, values, root: response.json };
    case "headers":
      return { path: withFirstKey(filled, (name) => name.toLowerCase()), values, root: headerObject(reply.headers) };
    case "header_values": {
      const root = Object.fromEntries(reply.headers.map(([name]) => [name, headerValues(reply, name)]));
      return { path: withFirstKey(filled, (name) => name.toLowerCase()), values, root };
    }
    case "cookies": {
      const { url, host, setCookies } = response.route;
      const justSet = setCookies.flatMap((header) => parseCookies(header).slice(0, 1));
      const expired = setCookies.map((header) => /;\s*max-age=(?:0|-\d+)\b|;\s*expires=[^;]*\b19\d\d\b/i.test(header));
      const cookies = [
        ...justSet.filter((_, index) => !expired[index]),
        ...evidence.cookies
          .forUrl(url, host)
          .map(([name, value]) => [name, readHeaderValue(forWire(value))])
          .reverse(),
      ];
      return { path, values, root: Object.fromEntries(cookies) };
    }
    case "set_cookies":
      return { path, values, root: Object.fromEntries(response.route.setCookies.map(describeCookie)) };
    case "redirects": {
      const root = response.route.redirects.map(({ status, url, location }) => ({ status, url, location }));
      return { path, values, root };
    }
    case "events":
      if (!response.events) throw new NotJson(false, NO_EVENTS);
      return { path, values, root: response.events };
    case "status_text": {
      const usual = process.getBuiltinModule("node:http").STATUS_CODES[reply.status];
      return { path, values, root: reply.statusText || (usual ?? "") };
    }
    case "bytes":
      return { path, values, root: textOfBytes(reply.bytes) };
    case "body":
      return { path, values, root: response.text };
    default:
      return {
        path,
        values,
        root: { status: reply.status, time: Math.round(response.ms), size: reply.bytes.length, url: response.url }[
          path.source
        ],
      };
  }
}

function withFirstKey({ path, values }: FilledPath, change: (name: string) => string): Path {
  const [first, ...rest] = path.steps;
  return first?.kind === "key"
    ? { ...path, steps: [{ ...first, name: [change(joinPieces(first.name, values))] }, ...rest] }
    : path;
}

/** Only the variable that the path names is worked out. A variable whose name is the whole path comes first. */
export function variableTarget({ path, values }: FilledPath, variables: Variables): Target {
  const [first] = path.steps;
  if (first?.kind !== "key") return { path, values, root: Object.fromEntries(variables.snapshot()) };
  const whole = path.text.slice(path.source === "vars" ? first.span.start : path.counted ? 1 : 0);
  const isWhole = path.steps.length > 1 && variables.has(whole);
  const name = isWhole ? whole : joinPieces(first.name, values);
  const value = variables.get(name);
  // The other names are there so that a miss can suggest one.
  const root =
    value === undefined
      ? Object.fromEntries(Array.from(variables.names(), (other) => [other, null]))
      : { [name]: value };
  return {
    path: { ...path, source: "vars", steps: isWhole ? [{ ...first, name: [whole] }] : path.steps },
    values,
    root,
  };
}
