// What a name or a path says about its value.
import { isList, isObject, type Json } from "../lang/value.js";

/** A form asks for a new password twice. */
const PASSWORD = String.raw`pass(?:[_-]?word|wd|[_-]?phrase)(?:[_-]?(?:\d|confirm(?:ation)?|repeat|again))?`;

/** How such a name ends, as the source of a regular expression that ignores case. */
export const SECRET_ENDING = `(?:token|secret|${PASSWORD}|(?:api|secret)[_. -]{0,2}key)[_-]{0,2}`;
const SECRET_NAME = new RegExp(String.raw`${SECRET_ENDING}\W{0,2}$`, "i");
const SECRET_KEY_IN_PATH = new RegExp(String.raw`${SECRET_ENDING}["']?(?:[.[\]}]|$)`, "i");
const FILTER = /\[[^\]]*[=<>][^\]]*\]/g;
const CREDENTIAL_HEADERS = new Set(["authorization", "proxy-authorization", "cookie", "set-cookie"]);

/** Whether a name says that its value is secret: `accessToken`, `API-KEY`, `db_password`. */
export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name);
}

export function isSecretHeader(name: string): boolean {
  return CREDENTIAL_HEADERS.has(name.toLowerCase()) || isSecretName(name);
}

/** The part of a path that says whether its value is secret. A JWT's claims are not, as they lack its signature. */
export function decidingPart(path: string): string {
  return /\.jwt\(\)((?:\.[\w$@-]+|\[[^'\]]*\]|\.\w+\(\))*)$/.exec(path)?.[1] ?? path;
}

/** The header that a path reads; "" for all of them. */
export function headerAt(path: string): string | undefined {
  const [whole, name = ""] = /^rt:header(?:s|_values)\W*([\w-]*)/.exec(path) ?? [];
  return whole && name.toLowerCase();
}

export function isCookiePath(path: string): boolean {
  return path.startsWith("rt:cookies");
}

/** A test may look for one of these in `Set-Cookie`. It is no cookie. */
export function isCookieAttribute(text: string): boolean {
  return /^\s*(?:HttpOnly|Secure|Partitioned|(?:Path|Domain|SameSite|Max-Age|Expires)(?:=.*)?)$/i.test(text);
}

/** Whether a path leads through a secret key. A length is no secret, nor is what a filter only looks at. */
export function isSecretPath(path: string): boolean {
  return !path.startsWith("#") && SECRET_KEY_IN_PATH.test(path.replace(FILTER, "[]"));
}

export function underSecretKeys(
  value: Json | undefined,
  found: Json[] = [],
  verdicts = new Map<string, boolean>(),
): Json[] {
  if (isList(value)) for (const item of value) underSecretKeys(item, found, verdicts);
  if (!isObject(value)) return found;
  for (const [key, item] of Object.entries(value)) {
    if (!verdicts.has(key)) verdicts.set(key, isSecretName(key));
    if (verdicts.get(key)) found.push(item);
    else underSecretKeys(item, found, verdicts);
  }
  return found;
}
