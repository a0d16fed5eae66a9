import { METHODS as HTTP_METHODS } from "node:http";
import { withBytesEncoded } from "../lang/bytes.js";
import { toBoolean, toObject, toText, toTimeLimit, toWord } from "../lang/convert.js";
import { LangError } from "../lang/error.js";
import { textOf } from "../lang/json.js";
import { fillUrl } from "../lang/template/url.js";
import type { Json } from "../lang/value.js";
import { isOneSlipFrom } from "../lang/wording.js";
import { entriesOf, itemsOf, stringOf, type Tree } from "../source/tree.js";
import type { Compiler } from "./compiler.js";
import { hasShape, type Keys } from "./keys.js";
import { compilePayload, sendsNoBody } from "./payload.js";
import { fixed } from "./slot.js";
import type { Message, Pairs } from "./steps.js";
import type { MESSAGE_KEYS } from "./vocabulary/request.js";
import { SCALAR } from "./vocabulary/shapes.js";

type MessageKeys = Keys<keyof typeof MESSAGE_KEYS>;

const KNOWN_METHODS = [...new Set([...HTTP_METHODS, "QUERY"])].filter((method) => method !== "CONNECT");
const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

/** `defaults` gives what the keys do not state, and `auth`. */
export function compileMessage(
  keys: MessageKeys,
  compiler: Compiler,
  defaults: Pick<Message, "method"> & Partial<Message>,
): Message {
  const method = compiler.optional(keys.get("method"), toMethod) ?? defaults.method;
  const sendBody = compiler.optional(keys.get("send_body"), toBoolean) ?? defaults.sendBody;
  const isQuery = sendsNoBody(method.known?.value) && (!sendBody || sendBody.known?.value === false);
  const url = keys.need("url");
  const text = stringOf(url) ?? "";
  const query = keys.get("query");
  const slot = compiler.template(url, text, fillUrl);
  if (slot.known && /^[a-z][\w+.-]*:\/\//i.test(text))
    compiler.problems.attempt(url, () => parseUrl(slot.known?.value ?? ""));
  return {
    method,
    url: slot,
    isRelative: needsBase(text),
    query: query ? compiler.map(compiler.value(query), toObject) : defaults.query,
    payload: compilePayload(keys, { method: method.known?.value, isQuery }, compiler) ?? defaults.payload ?? {},
    sendBody,
    headers: compileHeaders(keys.get("headers"), compiler) ?? defaults.headers,
    cookies: compileCookies(keys.get("cookies"), compiler) ?? defaults.cookies,
    noCookies: compiler.optional(keys.get("no_cookies"), toBoolean) ?? defaults.noCookies,
    auth: defaults.auth,
    timeout: compiler.optional(keys.get("timeout"), toTimeLimit) ?? defaults.timeout,
    insecure: compiler.optional(keys.get("insecure"), toBoolean) ?? defaults.insecure,
    followRedirects: compiler.optional(keys.get("follow_redirects"), toBoolean) ?? defaults.followRedirects,
  };
}

/** A method of the server's own is written in capitals. One slip from a known method is taken for that slip. */
function toMethod(value: Json): string {
  const name = toText(value);
  const isOwn =
    /^[A-Z][A-Z\d_-]*$/.test(name) && name !== "CONNECT" && !KNOWN_METHODS.some((known) => isOneSlipFrom(name, known));
  return isOwn ? name : toWord(name, KNOWN_METHODS, "a method");
}

/** A placeholder at the start may bring the host. */
export function needsBase(template: string): boolean {
  return !/^(?:[a-z][\w+.-]*:\/\/|[a-z]*(?:%\(|\$\{))/i.test(template);
}

export function parseUrl(text: string): URL {
  try {
    if (/^https?:\/\/[^/]/i.test(text)) return new URL(withBytesEncoded(text));
  } catch {
    // Refused below.
  }
  const hint = /^https?:\/\//i.test(text) ? "Check its host and port." : "It must start with http:// or https://.";
  throw new LangError(`${JSON.stringify(text)} is not a URL that can be requested.`, hint);
}

export function checkHeader(name: string, value: string): string {
  if (!TOKEN.test(name)) throw new LangError(`${JSON.stringify(name)} cannot be the name of a header.`);
  if (!/[\0-\x08\n-\x1f\x7f]/.test(value)) return value;
  const what = /[\r\n]/.test(value) ? "a line break" : "a control character";
  throw new LangError(
    `The header ${name} would hold ${what}, so the request is refused.`,
    "%(name|trim)s drops one at the end.",
  );
}

function checkCookie(name: string, value: string): string {
  if (/^$|[\0- ;=\x7f]/.test(name)) throw new LangError(`${JSON.stringify(name)} cannot be the name of a cookie.`);
  if (!/[\0-\x1f;\x7f]/.test(value)) return value;
  throw new LangError(`The cookie ${name} would hold a semicolon or a line break.`, "Encode it, as with %(name|url)s.");
}

export function compileHeaders(tree: Tree | undefined, compiler: Compiler): Pairs | undefined {
  const seen = new Set<string>();
  for (const [name, { key }] of entriesOf(tree)) {
    if (seen.has(name.toLowerCase()))
      compiler.problems.add(key, `The header "${name}" is repeated; names ignore case.`);
    seen.add(name.toLowerCase());
  }
  return tree && compilePairs(tree, checkHeader, compiler, true);
}

export function compileCookies(tree: Tree | undefined, compiler: Compiler): Pairs | undefined {
  for (const [, { value }] of entriesOf(tree)) compiler.noteSecret(value);
  return tree && compilePairs(tree, checkCookie, compiler);
}

function compilePairs(
  tree: Tree,
  check: (name: string, value: string) => string,
  compiler: Compiler,
  repeats = false,
): Pairs {
  const checked = (name: string, value: Json): string[] => (value === null ? [] : [check(name, textOf(value))]);
  if (tree.kind !== "map") {
    return compiler.map(compiler.value(tree), (whole) => {
      if (typeof whole === "string")
        throw new LangError("Headers and cookies are an object of names and values.", 'Write {"Name": "value"}.');
      return new Map(Object.entries(toObject(whole)).map(([name, value]) => [name, fixed(tree, checked(name, value))]));
    });
  }
  return compiler.entries(tree, (written, name) => {
    const values = (repeats ? itemsOf(written) : [written]).map((item) =>
      hasShape(item, SCALAR, "this value", compiler.problems) ? compiler.value(item) : compiler.broken<Json>(item),
    );
    const lines = compiler.compute(written, [name, ...values], (bindings) =>
      values.flatMap((value) => checked(name.fill(bindings), value.fill(bindings))),
    );
    return fixed(written, lines);
  });
}
