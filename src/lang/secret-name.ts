import { isList, isObject, type Json } from "./value.js";

/** Shorter values turn up in other text by chance. */
export const SHORTEST_SOUGHT_SECRET = 4;

/** How such a name ends, as the source of a regular expression that ignores case. */
export const SECRET_ENDING = "(?:token|secret|pass[_-]?word|(?:api|secret)[_. -]{0,2}key)[_-]{0,2}";

const SECRET_NAME = new RegExp(String.raw`${SECRET_ENDING}\W{0,2}$`, "i");
const CREDENTIAL_HEADERS = new Set(["authorization", "proxy-authorization", "cookie", "set-cookie"]);

/** Whether a name says that its value is secret: `accessToken`, `API-KEY`, `db_password`. */
export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name);
}

export function isSecretHeader(name: string): boolean {
  return CREDENTIAL_HEADERS.has(name.toLowerCase()) || isSecretName(name);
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
