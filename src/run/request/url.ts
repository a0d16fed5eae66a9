import { LangError } from "../../lang/error.js";
import { encodeComponent } from "../../lang/functions/encodings.js";
import { textOf } from "../../lang/json.js";
import { isList, type JsonObject } from "../../lang/value.js";

export const NO_BASE_HINT = 'Give --base-url, or "base_url" under "system", or start the URL with http://.';

export function isAbsolute(url: string): boolean {
  return /^[a-z][\w+.-]*:\/\//i.test(url);
}

function withOneSlash(left: string, right: string): string {
  if (right === "" || right.startsWith("?")) return left + right;
  return `${left.replace(/\/+$/, "")}/${right.replace(/^\/+/, "")}`;
}

/** The prefix goes before a relative URL that has no leading slash, and the base URL before both. */
export function joinUrl(url: string, base: string | undefined, prefix: string | undefined): string {
  if (isAbsolute(url)) return url;
  const path = prefix && !url.startsWith("/") ? withOneSlash(prefix, url) : url;
  if (isAbsolute(path)) return path;
  if (base === undefined) throw new LangError(`The URL "${url}" is relative, and there is no base URL.`, NO_BASE_HINT);
  const [, start = "", query] = /^([^?]*)(?:\?(.*))?$/s.exec(base) ?? [];
  return withQuery(withOneSlash(start, path), query);
}

export function withQuery(url: string, query: string | undefined): string {
  if (!query) return url;
  const [start = ""] = url.split("#");
  return `${start}${!start.includes("?") ? "?" : /[?&]$/.test(start) ? "" : "&"}${query}`;
}

/** Null leaves a name out. A list repeats the name, or else goes as JSON text, as an object always does. */
export function parameterPairs(parameters: JsonObject, repeatsLists: boolean): [string, string][] {
  return Object.entries(parameters).flatMap(([name, value]) =>
    (repeatsLists && isList(value) ? value : [value]).flatMap((item): [string, string][] =>
      item === null ? [] : [[name, textOf(item)]],
    ),
  );
}

export function queryText(parameters: JsonObject, repeatsLists: boolean): string {
  return parameterPairs(parameters, repeatsLists)
    .map((pair) => pair.map(encodeComponent).join("="))
    .join("&");
}
