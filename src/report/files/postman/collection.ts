import { ACCEPTED_ENCODINGS } from "../../../http/decode.js";
import { typeOfPart } from "../../../http/multipart.js";
import type { RunOptions } from "../../../options/run-options.js";
import { headerOf } from "../../replay.js";
import type { Traffic } from "../../traffic.js";
import { type Item, Replayer } from "./replayer.js";

const SCHEMA = "https://schema.getpostman.com/json/collection/v2.1.0/collection.json";

/** JSON for a place that is this far indented. */
const nested = (value: object, indent: string): string =>
  JSON.stringify(value, null, 2).replaceAll("\n", `\n${indent}`);

function* itemsOf(traffic: Traffic): Iterable<Item> {
  const replayer = new Replayer();
  for (const { raw, title, exchange, mask } of traffic.forReplay())
    yield* replayer.itemsFor(raw, title, exchange.request, mask);
}

export function* postmanReport(traffic: Traffic, options: RunOptions): Iterable<string> {
  yield `{\n  "info": ${nested({ name: options.postmanName ?? "restest", schema: SCHEMA }, "  ")},\n  "item": [`;
  let comma = "";
  for (const item of itemsOf(traffic)) {
    const request = {
      method: item.method,
      url: urlOf(item, options.postmanBaseUrl),
      header: headersOf(item, options),
      body: bodyOf(item),
      auth: authOf(item),
    };
    const protocolProfileBehavior = behaviourOf(item);
    yield `${comma}\n    ${nested({ name: item.title, request, protocolProfileBehavior }, "    ")}`;
    comma = ",";
  }
  yield `${comma && "\n  "}]\n}\n`;
}

/** Postman signs and answers challenges by itself. */
function authOf({ scheme }: Item): object | undefined {
  if (!scheme) return undefined;
  const [type, keys] =
    scheme.name === "aws"
      ? ["awsv4", scheme.keys]
      : ["digest", { username: scheme.keys.name, password: scheme.keys.password }];
  const stated = Object.entries(keys).filter(([, value]) => value !== undefined);
  return { type, [type]: stated.map(([key, value]) => ({ key, value, type: "string" })) };
}

function behaviourOf(item: Item): object {
  const isUntyped = item.body && headerOf(item, "content-type") === undefined;
  const unwanted = [...item.removedHeaders, ...(isUntyped ? ["content-type"] : [])];
  return {
    followRedirects: item.follows,
    disableUrlEncoding: true,
    ...(item.keepsMethod && { followOriginalHttpMethod: true }),
    ...(!item.usesJar && { disableCookies: true }),
    ...(item.insecure && { strictSSL: false }),
    ...(item.body && { disableBodyPruning: true }),
    ...(item.follows && { removeRefererHeaderOnRedirect: true }),
    ...(unwanted.length > 0 && { disabledSystemHeaders: Object.fromEntries(unwanted.map((name) => [name, true])) }),
  };
}

function urlOf({ url, baseUrl }: Item, replacement: string | undefined): string {
  const base = baseUrl?.replace(/\/+$/, "") ?? /^\w+:\/\/[^/]*/.exec(url)?.[0] ?? "";
  const isUnderBase = url.startsWith(base) && /^(?:[/?]|$)/.test(url.slice(base.length));
  return replacement !== undefined && isUnderBase ? replacement.replace(/\/+$/, "") + url.slice(base.length) : url;
}

function headersOf(item: Item, { postmanAuthName, postmanAuthValue }: RunOptions): { key: string; value: string }[] {
  const authName = postmanAuthName ?? "Authorization";
  // Postman writes these itself.
  const isImplied = (name: string, value: string): boolean =>
    (name === "accept-encoding" && value === ACCEPTED_ENCODINGS) ||
    (item.scheme !== undefined && /^(?:authorization|x-amz-(?:date|security-token))$/.test(name)) ||
    (name === "user-agent" && value.startsWith("restest/")) ||
    (name === "content-type" && item.body !== undefined && "parts" in item.body);
  const isToken = (name: string): boolean =>
    name === authName.toLowerCase() || (name === "authorization" && !headerOf(item, authName.toLowerCase()));
  return item.headers
    .filter(([name, value]) => !isImplied(name.toLowerCase(), value))
    .map(([key, value]) =>
      isToken(key.toLowerCase()) ? { key: authName, value: postmanAuthValue ?? value } : { key, value },
    );
}

function bodyOf(item: Item): object | undefined {
  const { body } = item;
  if (!body) return undefined;
  if ("file" in body) return { mode: "file", file: { src: body.file } };
  if ("parts" in body) {
    const formdata = body.parts.map((part) =>
      "file" in part
        ? { key: part.name, type: "file", src: part.file, contentType: typeOfPart(part), fileName: part.filename }
        : { key: part.name, type: "text", value: part.text },
    );
    return { mode: "formdata", formdata };
  }
  // Postman strips what looks like a comment from a body that it takes for JSON.
  const mayHoldComment = /\/[/*]/.test(body.text.replaceAll("://", ""));
  const language = /json/.test(headerOf(item, "content-type") ?? "") && !mayHoldComment ? "json" : "text";
  return { mode: "raw", raw: body.text, options: { raw: { language } } };
}
