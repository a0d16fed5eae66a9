import type { RunOptions } from "../run/options.js";
import type { RequestReport } from "./results.js";
import type { Sent } from "./traffic.js";

const SCHEMA = "https://schema.getpostman.com/json/collection/v2.1.0/collection.json";

/** JSON for a place that is this far indented. */
const nested = (value: object, indent: string): string =>
  JSON.stringify(value, null, 2).replaceAll("\n", `\n${indent}`);

export function* postmanReport(sent: Iterable<Sent>, options: RunOptions): Iterable<string> {
  yield `{\n  "info": ${nested({ name: options.postmanName ?? "restest", schema: SCHEMA }, "  ")},\n  "item": [`;
  let comma = "";
  for (const { title, exchange } of sent) {
    const request = {
      method: exchange.request.method,
      url: urlOf(exchange.request, options.postmanBaseUrl),
      header: headersOf(exchange.request, options),
      body: bodyOf(exchange.request),
    };
    yield `${comma}\n    ${nested({ name: title, request }, "    ")}`;
    comma = ",";
  }
  yield `${comma && "\n  "}]\n}\n`;
}

function urlOf({ url, baseUrl }: RequestReport, replacement: string | undefined): string {
  const base = baseUrl?.replace(/\/+$/, "") ?? /^\w+:\/\/[^/]*/.exec(url)?.[0] ?? "";
  const isUnderBase = url.startsWith(base) && /^(?:[/?]|$)/.test(url.slice(base.length));
  return replacement !== undefined && isUnderBase ? replacement.replace(/\/+$/, "") + url.slice(base.length) : url;
}

function headersOf(
  { headers, parts }: RequestReport,
  { postmanAuthName, postmanAuthValue }: RunOptions,
): { key: string; value: string }[] {
  const authName = postmanAuthName ?? "Authorization";
  // Postman writes these itself.
  const isImplied = (name: string, value: string): boolean =>
    name === "accept-encoding" || value.startsWith("restest/") || (name === "content-type" && parts !== undefined);
  const isToken = (name: string): boolean =>
    name === authName.toLowerCase() || (name === "authorization" && !(authName.toLowerCase() in headers));
  return Object.entries(headers)
    .filter(([name, value]) => !isImplied(name, value))
    .map(([key, value]) => (isToken(key) ? { key: authName, value: postmanAuthValue ?? value } : { key, value }));
}

function bodyOf({ body, bodyFile, parts, headers }: RequestReport): object | undefined {
  if (bodyFile !== undefined) return { mode: "file", file: { src: bodyFile } };
  if (parts) {
    const formdata = parts.map((part) =>
      "file" in part
        ? { key: part.name, type: "file", src: part.file }
        : { key: part.name, type: "text", value: part.text },
    );
    return { mode: "formdata", formdata };
  }
  const language = /json/.test(headers["content-type"] ?? "") ? "json" : "text";
  return body === undefined ? undefined : { mode: "raw", raw: body, options: { raw: { language } } };
}
