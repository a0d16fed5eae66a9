import type { Variables } from "../variables/variables.js";

const TOKEN_NAME = /(?:token|jwt|bearer)$/i;
const OTHER_PURPOSE = /[cx]srf|refresh|page|next|continuation|reset/i;

/** For a 401 to a request that had no token: the variable that its author may have expected to be sent. */
export function unsentTokenHint(variables: Variables): string | undefined {
  if (variables.has("token") && (variables.glance("token") ?? null) !== null) return undefined;
  const names = [...variables.names()].filter(
    (name) => name !== "token" && TOKEN_NAME.test(name) && !OTHER_PURPOSE.test(name),
  );
  const name = names.find((one) => /access/i.test(one)) ?? names[0];
  return (
    name &&
    `No token was sent: "${name}" is set, but only the variable "token" is sent. Give the value that name, or add "auth": {"bearer": "%(${name})s"}.`
  );
}
