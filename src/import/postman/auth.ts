// An auth setting as a part of a request.
import type { Tree } from "../../source/tree.js";
import type { Auth, Pair, Todo } from "../draft.js";
import { concat, credential, type Text, variableName } from "../text.js";
import type { Placeholders } from "./placeholders.js";
import { settingsAt, textAt } from "./shape.js";

export interface Authorised {
  readonly auth?: Auth;
  readonly header?: Pair;
  readonly parameter?: Pair;
  readonly todo?: Todo;
}

const SECRET_SETTING = /secret|password|token$|^value$|(?:auth|private)Key|verifier/i;

function secretSettings(tree: Tree): string[] {
  return [...settingsAt(tree, textAt(tree, "type") ?? "")]
    .filter(([key]) => SECRET_SETTING.test(key))
    .map(([, value]) => value);
}

/** The literal secrets of a setting, whether or not a request uses them. */
export function secretsOf(tree: Tree): string[] {
  return secretSettings(tree).filter((value) => value !== "" && !/\{\{|^(?:true|false)$/.test(value));
}

/** The variables that a setting's secrets are made of. */
export function carriersOf(tree: Tree): string[] {
  return secretSettings(tree).flatMap((value) =>
    Array.from(value.matchAll(/\{\{([^{}$]+)\}\}/g), ([, name = ""]) => variableName(name)),
  );
}

export function authOf(tree: Tree | undefined, placeholders: Placeholders): Authorised {
  const type = textAt(tree, "type") ?? "noauth";
  if (!tree || type === "noauth") return {};
  const settings = settingsAt(tree, type);
  const text = (key: string): Text => placeholders.text(settings.get(key) ?? "");
  const optional = (key: string): Text | undefined => (settings.get(key) ? text(key) : undefined);
  const secret = (key: string, name: string): Text => optional(key) ?? credential("", name);
  const todo = (): Authorised => ({
    todo: {
      kind: "todo",
      reason: "Give this request its credentials",
      text: `auth: ${type} (${[...settings.keys()].join(", ")})`,
      place: tree,
    },
  });
  const carried = (name: Text, value: Text, isInQuery: boolean): Authorised =>
    isInQuery ? { parameter: [name, value] } : { header: [name, value] };
  switch (type) {
    case "bearer":
      return { auth: { kind: "bearer", token: secret("token", "token") } };
    case "basic":
    case "digest":
      return { auth: { kind: type, user: text("username"), password: text("password") } };
    case "apikey": {
      const key = settings.get("key");
      return key ? carried(text("key"), credential(text("value"), key), settings.get("in") === "query") : todo();
    }
    case "awsv4": {
      if (settings.get("addAuthDataToQuery") === "true") return todo();
      const keys = {
        access_key: secret("accessKey", "access_key"),
        secret_key: secret("secretKey", "secret_key"),
        session_token: optional("sessionToken"),
        region: optional("region") ?? "us-east-1",
        service: optional("service") ?? "execute-api",
      };
      return { auth: { kind: "aws", keys } };
    }
    case "oauth2": {
      const [grant, prefix] = [settings.get("grant_type"), settings.get("headerPrefix")?.trim() ?? "Bearer"];
      const token = credential(text("accessToken"), "token");
      if (settings.get("addTokenTo") === "queryParams") return carried("access_token", token, true);
      if (prefix !== "Bearer") return carried("Authorization", concat([prefix && `${prefix} `, token]), false);
      const isPassword = grant === "password_credentials";
      const canFetch = (isPassword || grant === "client_credentials") && settings.get("accessTokenUrl");
      if (settings.get("accessToken") || !canFetch)
        return { auth: { kind: "bearer", token: secret("accessToken", "token") } };
      const keys = {
        token_url: text("accessTokenUrl"),
        client_id: secret("clientId", "client_id"),
        client_secret: isPassword ? optional("clientSecret") : secret("clientSecret", "client_secret"),
        client_auth: settings.get("client_authentication") === "body" ? "body" : undefined,
        username: isPassword ? text("username") : undefined,
        password: isPassword ? secret("password", "password") : undefined,
        scope: optional("scope"),
      };
      return { auth: { kind: "oauth2", keys } };
    }
    default:
      return todo();
  }
}
