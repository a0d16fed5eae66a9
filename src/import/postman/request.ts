// An item's request, without its scripts.
import { toJson } from "../../lang/json.js";
import { isObject, type Json } from "../../lang/value.js";
import { stringOf, type Tree } from "../../source/tree.js";
import { headerIn, IS_ENCODED, IS_FORM } from "../body.js";
import type { Body, Pair, Request } from "../draft.js";
import { concat, isPlaceholder, piecesOf, sketchOf, type Text } from "../text.js";
import { authOf } from "./auth.js";
import { bodyOf } from "./body.js";
import type { Placeholders } from "./placeholders.js";
import { enabledAt, isOn, objectAt, partOf, textAt } from "./shape.js";
import { urlOf } from "./url.js";

export interface Inherited {
  readonly auth: Tree | undefined;
  /** `protocolProfileBehavior` */
  readonly behaviour: Readonly<Record<string, Json>>;
  /** The texts of the collection's variables. */
  readonly values: ReadonlyMap<string, string>;
}

const WITHOUT_BODY = /^(?:GET|HEAD|COPY|PURGE|UNLOCK)$/;
const KNOWN_BEHAVIOUR = /^(?:disableBodyPruning|followRedirects|strictSSL|disableCookies|disabledSystemHeaders)$/;
const CONNECTION = Object.entries({ proxy: "--proxy", certificate: "--cert" });

export function requestOf(tree: Tree, inherited: Inherited, placeholders: Placeholders): Omit<Request, "status"> {
  const { behaviour, values } = inherited;
  const { todos } = placeholders;
  const method = (textAt(tree, "method") || "GET").replace(/^[^{]*$/, (word) => word.toUpperCase());
  const url = urlOf(tree.kind === "scalar" ? tree : partOf(tree, "url"), values, (secret, key) =>
    placeholders.marked(secret, key),
  );
  const isUsable = url.includes("{{") || (/^https?:/i.test(url) && URL.canParse(url));
  if (!isUsable) todos.push({ kind: "todo", reason: "This request has no HTTP URL", text: `${method} ${url}` });
  const { auth, header, parameter, todo } = authOf(inherited.auth, placeholders);
  if (todo) todos.push(todo);
  for (const [key, flag] of CONNECTION)
    if (partOf(tree, key)?.kind === "map" && isOn(partOf(tree, key)))
      todos.push({ kind: "todo", reason: `Run it with ${flag}`, text: `${key}: …` });
  for (const [key, value] of Object.entries(behaviour))
    if (!KNOWN_BEHAVIOUR.test(key) && value !== false)
      todos.push({ kind: "todo", reason: "restest has no such setting", text: `${key}: ${toJson(value)}` });
  // An auth setting replaces the request's own header.
  const replaced = header ? sketchOf(header[0]).toLowerCase() : auth && "authorization";
  const headers = headersOf(tree, placeholders).filter(([name]) => sketchOf(name).toLowerCase() !== replaced);
  const stated = headerIn(headers, "content-type");
  const isPruned = WITHOUT_BODY.test(method) && behaviour.disableBodyPruning !== true;
  const { body, type } = isPruned ? {} : bodyOf(objectAt(tree, "body"), stated, placeholders);
  const disabled = isObject(behaviour.disabledSystemHeaders) ? Object.entries(behaviour.disabledSystemHeaders) : [];
  const withoutHeaders = disabled
    .filter(([name, isOff]) => isOff === true && /^(?:accept|accept-encoding|user-agent|content-type)$/.test(name))
    .map(([name]) => name);
  if (type && stated === undefined && !withoutHeaders.includes("content-type")) headers.push(["Content-Type", type]);
  return {
    kind: "request",
    method: placeholders.text(method),
    url: withPiecesRaw(placeholders.text(isUsable ? withoutParameter(url, parameter) : "{{url}}"), values),
    query: parameter && [parameter],
    headers: [...headers, ...(header ? [header] : [])].filter((pair) => !isOverruled(pair, body)),
    withoutHeaders,
    body,
    auth,
    followsRedirects: behaviour.followRedirects !== false,
    more: {
      insecure: behaviour.strictSSL === false || undefined,
      no_cookies: behaviour.disableCookies === true || undefined,
    },
  };
}

/** An API key replaces the request's own parameter. */
function withoutParameter(url: string, parameter: Pair | undefined): string {
  const [, start, query] = /^([^?]*)\?(.*)$/s.exec(url) ?? [];
  if (!parameter || query === undefined) return url;
  const kept = query.split("&").filter((one) => one.replace(/=.*/s, "") !== parameter[0]);
  return kept.length > 0 ? `${start}?${kept.join("&")}` : `${start}`;
}

/** Postman sends a form as what it is, whatever type the request states. */
function isOverruled([name, value]: Pair, body: Body | undefined): boolean {
  if (sketchOf(name).toLowerCase() !== "content-type" || typeof value !== "string") return false;
  return body?.kind === "multipart" || (body?.kind === "form" && !IS_FORM.test(value));
}

function headersOf(tree: Tree, placeholders: Placeholders): Pair[] {
  const lines = stringOf(partOf(tree, "header"))?.split(/\r?\n/);
  const written = lines
    ? lines.filter((line) => !line.startsWith("//")).map((line) => /^([^:]*):(.*)/.exec(line)?.slice(1) ?? [line])
    : enabledAt(tree, "header").map((one) => [textAt(one, "key"), textAt(one, "value")]);
  return written.flatMap(([key = "", value = ""]): Pair[] => {
    if (key.trim() === "") return [];
    if (/^[\w!#$%&'*+.^`|~-]+$/.test(key.trim().replace(/\{\{[^{}]+\}\}/g, "x")) && !/[\r\n\0]/.test(value))
      return [[placeholders.text(key.trim()), placeholders.text(value.trim())]];
    placeholders.todos.push({ kind: "todo", reason: "HTTP does not allow this header", text: `${key}: ${value}` });
    return [];
  });
}

/** A variable that the collection gives a piece of a URL, or text that is encoded already, goes in as it is. */
function withPiecesRaw(url: Text, values: ReadonlyMap<string, string>): Text {
  let isInQuery = false;
  return concat(
    piecesOf(url).map((piece, index) => {
      if (!isPlaceholder(piece)) {
        isInQuery ||= typeof piece === "string" && piece.includes("?");
        return piece;
      }
      const isPiece = (isInQuery ? IS_ENCODED : /^\/|\/$|\?/).test(values.get(piece.name) ?? "x");
      return isPiece && index > 0 ? { ...piece, name: `${piece.name}|raw` } : piece;
    }),
  );
}
