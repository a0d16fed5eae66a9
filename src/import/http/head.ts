// A request's URL, headers and credentials.
import type { Auth, Pair } from "../draft.js";
import { concat, credential, filtered, splitAll, splitOnce, type Text, trimmed } from "../text.js";
import { HEADER, type Line, type Message } from "./blocks.js";
import type { Variables } from "./variables.js";

export interface Head {
  readonly url: Text;
  readonly headers: readonly Pair[];
  readonly auth: Auth | undefined;
}

interface Header extends Line {
  readonly name: string;
}

const SHORT_FORM = /^(?:Basic\s+\S*[:\s]|Digest\s+(?!\w+=)\S+\s|AWS\s+\S+\s|COGNITO\s)/i;
const HOST = /^(?:localhost|\[[\da-f:]+\]|[\w-]+(?:\.[\w-]+)+|[\w-]+(?=:[\d{]))(?:[:/?]|$)/i;
const squeezed = (text: string): string => text.replace(/\{\{[^{}]*\}\}/g, "x");

export function headOf({ target, place, headers: lines }: Message, variables: Variables): Head {
  const written = lines.flatMap((line) => headerOf(line, variables));
  const host = target.startsWith("/") ? written.find(({ name }) => /^host$/i.test(name)) : undefined;
  const address = (host?.text ?? "") + target;
  const url = concat([schemeFor(address, variables), variables.url({ text: address, place })]);
  const headers: Pair[] = [];
  let auth: Auth | undefined;
  for (const header of written.filter((one) => one !== host)) {
    const value = /^authorization$/i.test(header.name) ? authorizationOf(header, variables) : variables.text(header);
    if (typeof value === "object" && "kind" in value) auth = value;
    else if (value !== undefined) headers.push([variables.text({ ...header, text: header.name }), value]);
  }
  return { url, headers, auth };
}

/** A variable may hold a whole header. */
function headerOf(line: Line, variables: Variables): Header[] {
  const whole = HEADER.test(line.text) ? undefined : variables.leading(line.text);
  const [, name, value = ""] = HEADER.exec(whole ? whole.definition.text + whole.rest : line.text) ?? [];
  if (whole) variables.inlined.add(whole.definition);
  if (name !== undefined && !value.includes("\n")) return [{ name, text: value.trim(), place: line.place }];
  variables.todo("This line is no header", line.text, line.place);
  return [];
}

function schemeFor(address: string, variables: Variables): string {
  let start = address;
  for (let depth = 0; depth < 20; depth++) {
    const { definition, rest } = variables.leading(start) ?? {};
    if (definition) start = (definition.text + rest).slice(0, 300);
  }
  return !HOST.test(start) ? "" : /^[^/]*:8?443(?:[/?]|$)/.test(start) ? "https://" : "http://";
}

/** The editors take a user and a password as they are, and encode them or answer the challenge. */
function authorizationOf({ text, place }: Line, variables: Variables): Auth | Text | undefined {
  const scheme = /^(?:Basic|Digest)\s+/i.exec(text)?.[0] ?? "";
  const whole = variables.leading(text.slice(scheme.length));
  const held = whole?.rest === "" ? whole.definition : undefined;
  if (held && /^basic/i.test(scheme) && /^[^\s:]*:\S*$/.test(squeezed(held.text)))
    return concat(["Basic ", filtered(variables.text({ text: text.slice(scheme.length), place }), "base64")]);
  const spelled = held ? scheme + held.text : text;
  if (!SHORT_FORM.test(squeezed(spelled))) return variables.text({ text, place });
  if (held) variables.inlined.add(held);
  const [, word = "", rest = ""] = /^(\w+)\s+(.*)$/s.exec(spelled) ?? [];
  const [kind, value] = [word.toLowerCase(), variables.text({ text: rest, place })];
  if (kind === "basic" || kind === "digest") {
    const [user, password = ""] = splitOnce(value, /^[^\s:]*:/.test(squeezed(rest)) && kind === "basic" ? ":" : " ");
    return { kind, user, password: trimmed(password) };
  }
  const auth = kind === "aws" ? awsOf(value) : undefined;
  const reason = kind === "aws" ? "AWS signing needs region: and service:" : "This sign-in is not translated";
  if (!auth) variables.todo(reason, `Authorization: ${word} …`, place);
  return auth ?? concat([`${word} `, credential(value, "authorization")]);
}

function awsOf(value: Text): Auth | undefined {
  const [id = "", secret = "", ...rest] = splitAll(value, " ").filter((word) => word !== "");
  const options = new Map(rest.map((word) => splitOnce(word, ":")).map(([key, item]) => [key, item]));
  const [region, service] = [options.get("region"), options.get("service")];
  if (!region || !service) return undefined;
  return {
    kind: "aws",
    keys: { access_key: id, secret_key: secret, session_token: options.get("token"), region, service },
  };
}
