// Credentials in a header or a URL, as the `auth` that a person would write.
import { isUtf8 } from "node:buffer";
import { headerIn } from "./body.js";
import type { Auth, Request } from "./draft.js";
import { unescaped } from "./finder.js";
import { after, concat, piecesOf, sketchOf, splitOnce, startOf, type Text } from "./text.js";

export function withAuthApart(request: Request): Request {
  const { url, login } = withoutLogin(request.url);
  const { headers = [] } = request;
  const stated = headers.filter(([name]) => typeof name === "string" && name.toLowerCase() === "authorization");
  const inHeader = stated.length === 1 && stated[0] ? authOfHeader(stated[0][1]) : undefined;
  if (inHeader) return { ...request, url, auth: inHeader, headers: headers.filter((pair) => pair !== stated[0]) };
  const isOverridden = request.auth || headerIn(headers, "authorization") !== undefined;
  return { ...request, url, auth: isOverridden ? request.auth : (login ?? request.auth) };
}

export function passwordsOf({ url, auth }: Request): string[] {
  return [auth, withoutLogin(url).login]
    .map((one) => one && ("password" in one ? one.password : "token" in one && one.token))
    .filter((password) => typeof password === "string");
}

function authOfHeader(value: Text): Auth | undefined {
  const [lead = "", scheme] = /^(Bearer|Basic) +/.exec(startOf(value)) ?? [];
  const rest = after(value, lead.length);
  if (scheme === "Bearer" && rest !== "") return { kind: "bearer", token: rest };
  if (scheme !== "Basic" || typeof rest !== "string") return undefined;
  const bytes = Buffer.from(rest, "base64");
  const [user, password] = splitOnce(bytes.toString(), ":");
  const isExact = isUtf8(bytes) && bytes.toString("base64") === rest;
  return isExact && password !== undefined ? { kind: "basic", user, password } : undefined;
}

function withoutLogin(url: Text): { url: Text; login?: Auth } {
  const scheme = /^https?:\/\//i.exec(startOf(url))?.[0];
  const signs = /^\w+:\/\/[^/?#]*@/.exec(sketchOf(url))?.[0].match(/@/g)?.length;
  if (!scheme || !signs) return { url };
  // The last @ ends the password.
  const parts: Text[] = [];
  let rest = after(url, scheme.length);
  while (parts.length < 2 * signs) {
    const [before, behind = ""] = splitOnce(rest, "@");
    parts.push(before, "@");
    rest = behind;
  }
  const plain = (text: Text): Text =>
    concat(piecesOf(text).map((piece) => (typeof piece === "string" ? unescaped(piece) : piece)));
  const [user, password = ""] = splitOnce(concat(parts.slice(0, -1)), ":");
  return { url: concat([scheme, rest]), login: { kind: "basic", user: plain(user), password: plain(password) } };
}
