// Functions that read a value out of text.
import { parseJson } from "../json.js";
import { numberFrom } from "../number.js";
import { compileRegex, limitingTime, search } from "../regex.js";
import { isObject, type Json } from "../value.js";
import { unfit } from "./definition.js";

export function readJson(text: string): Json {
  const value = parseJson(text);
  return value === undefined ? unfit("text that is not JSON") : value;
}

export function readNumber(text: string): Json {
  const [, sign, whole, fraction = "", exponent = ""] =
    /^([+-]?)(?=\.?\d)(\d*)(\.\d+)?(e[+-]?\d+)?$/i.exec(text.trim()) ?? unfit("text that is not a number");
  return numberFrom(`${sign === "-" ? sign : ""}${whole?.replace(/^0+/, "") || 0}${fraction}${exponent}`);
}

export function readJwt(text: string): Json {
  const parts = text.split(".");
  if (parts.length !== 3 || parts.some((part) => !/^[\w-]*={0,2}$/.test(part))) {
    const hint = /^Bearer /i.test(text) ? "Take the scheme off first: .split(' ')[1].jwt()" : undefined;
    unfit("not a JWT, which is three parts of base64url with dots between them", hint);
  }
  const objectIn = (index: number, name: string): Json => {
    const value = parseJson(Buffer.from(parts[index] ?? "", "base64url").toString());
    return isObject(value) ? value : unfit(`not a JWT, as its ${name} is not a JSON object`);
  };
  return { header: objectIn(0, "header"), payload: objectIn(1, "payload") };
}

export function findByRegex(text: string, source: string, all: boolean): string[] {
  const regex = compileRegex(source);
  const everyMatch = (): RegExpExecArray[] => [...text.matchAll(new RegExp(regex, `${regex.flags}g`))];
  const matches = all ? limitingTime("The regular expression", everyMatch) : [search(regex, text)];
  return matches.flatMap((match) => match?.slice(match.length > 1 ? 1 : 0).find((group) => group !== undefined) ?? []);
}

/** RFC 8288. Of two links with one relation, the first counts. */
export function readLinks(text: string): Json {
  const links = new Map<string, string>();
  const token = /[\s,]*<([^<>]*)>|\s*;\s*([\w*.-]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;,"]*)))?|[\s,;]+/y;
  let url: string | undefined;
  while (token.lastIndex < text.length) {
    const [, target, name, quoted, bare] = token.exec(text) ?? unfit('not a Link header, such as </p/2>; rel="next"');
    url = target ?? url;
    if (url === undefined || name?.toLowerCase() !== "rel") continue;
    for (const rel of (quoted ?? bare)?.toLowerCase().match(/\S+/g) ?? []) if (!links.has(rel)) links.set(rel, url);
    url = undefined;
  }
  return Object.fromEntries(links);
}

/** A relative URL has the origin null, and its path as it is written. A repeated name has a list of values. */
export function readUrl(text: string): Json {
  const [, scheme, host, path = "", search = "", fragment = ""] =
    /^([a-z][a-z\d+.-]*:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(?:#(.*))?$/is.exec(text.trim()) ?? [];
  if (host !== undefined && !URL.canParse(text, "http://host")) unfit("not a URL");
  const url = scheme && host ? new URL(text) : undefined;
  const values = new Map<string, string[]>();
  for (const [name, value] of new URLSearchParams(search)) {
    if (!values.get(name)?.push(value)) values.set(name, [value]);
  }
  return {
    origin: url ? `${url.protocol}//${url.host}` : null,
    path: url?.pathname ?? path,
    query: Object.fromEntries(Array.from(values, ([name, all]) => [name, all.length > 1 ? all : (all[0] ?? "")])),
    fragment,
  };
}
