/** Shorter values turn up in other text by chance. */
export const SHORTEST_SOUGHT_SECRET = 4;

const CREDENTIAL_HEADERS = new Set(["authorization", "proxy-authorization", "cookie", "set-cookie"]);

/** Whether a name says that its value is secret: `accessToken`, `API-KEY`, `db_password`. */
export function isSecretName(name: string): boolean {
  return /(?:token|secret|password|(?:api|secret)[\W_]?key)[\W_]*$/i.test(name);
}

export function isSecretHeader(name: string): boolean {
  return CREDENTIAL_HEADERS.has(name.toLowerCase()) || isSecretName(name);
}
