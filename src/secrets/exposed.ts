// The values that are secret for where they stand: in a header, in a text, or at a path.
import { LangError } from "../lang/error.js";
import { parseJson } from "../lang/json.js";
import { isObject, type Json, scalarsOf } from "../lang/value.js";
import { keyedValues } from "./keyed.js";
import {
  decidingPart,
  headerAt,
  isCookieAttribute,
  isCookiePath,
  isSecretHeader,
  isSecretPath,
  underSecretKeys,
} from "./names.js";
import { SHORTEST_DISTINCT } from "./secrets.js";
import { cookieValuesAt, isSetCookiePath } from "./set-cookies.js";

/** Most short cookies are settings, such as a language, and are ordinary words elsewhere. */
export function secretsInCookies(values: readonly Json[]): string[] {
  return values
    .flatMap(scalarsOf)
    .map((value) => String(value).replace(/^"(.*)"$/, "$1"))
    .filter((value) => value.length >= SHORTEST_DISTINCT);
}

/** What a header that carries a credential gives away. */
export function secretsInCredential(name: string, value: string): string[] {
  if (name === "cookie" || name === "set-cookie") {
    const pairs =
      name === "cookie" ? value.split(";") : value.split(/,(?=[^;,]*=)/).map((one) => one.replace(/;.*/s, ""));
    return secretsInCookies(
      pairs.filter((pair) => !isCookieAttribute(pair)).map((pair) => pair.slice(pair.indexOf("=") + 1).trim()),
    );
  }
  const [, scheme, credential = value] = /^([A-Za-z]+) +(\S.*)$/.exec(value) ?? [];
  if (scheme?.toLowerCase() !== "basic") return [credential];
  const pair = Buffer.from(credential, "base64").toString();
  return [credential, pair.slice(pair.indexOf(":") + 1)];
}

export function secretsInHeaders(headers: Iterable<readonly [name: string, value: string]>): Json[] {
  return [...headers].flatMap(([name, value]) =>
    isSecretHeader(name) ? secretsInCredential(name.toLowerCase(), value) : secretsInText(value),
  );
}

/** The values under secret keys in a URL, a form, XML or JSON, which may be cut off. */
export function secretsInText(text: string): Json[] {
  return keyedValues(text).map(({ start, end, isBare }) => {
    const written = text.slice(start, end);
    return readJson(isBare ? written : `"${written}"`) ?? written;
  });
}

export function secretsInUrl(url: string): string[] {
  if (!url.includes("@")) return [];
  const password = /^(?:\w+:\/\/)?[^/:]*:([^/]*)@/.exec(url)?.[1];
  return password ? [password] : [];
}

/** The secrets in a value that stands, or is expected, at a path. */
export function secretsAt(whole: string, value: Json): Json[] {
  const path = decidingPart(whole);
  if (isCookiePath(path)) return secretsInCookies([value]);
  if (isSetCookiePath(path)) return secretsInCookies(cookieValuesAt(path, value));
  if (path.startsWith("rt:redirects") && !isSecretPath(path))
    return [...underSecretKeys(value), ...scalarsOf(value).flatMap((url) => secretsInText(String(url)))];
  const header = headerAt(path);
  if (header === undefined) return isSecretPath(path) ? [value] : underSecretKeys(value);
  const headers = isObject(value) ? Object.entries(value) : [[header, value] as const];
  return secretsInHeaders(
    headers.flatMap(([name, texts]) => scalarsOf(texts).map((text): [string, string] => [name, String(text)])),
  );
}

function readJson(text: string): Json | undefined {
  try {
    return parseJson(text);
  } catch (error) {
    if (error instanceof LangError) return undefined;
    throw error;
  }
}
