import { ACCEPTED_ENCODINGS } from "../http/decode.js";
import type { SentRequest } from "../run/events.js";
import type { RequestReport } from "./results.js";
import { UNPRINTABLE } from "./terminal/text.js";

/** One word that any POSIX shell reads back exactly, on one line and with nothing that a terminal would act on. */
export function shellWord(text: string): string {
  const quoted = (part: string): string => `'${part.replaceAll("'", String.raw`'\''`)}'`;
  if (/^[\w@%+=:,./-]+$/.test(text)) return text;
  // A command substitution drops line breaks at its end, so those stay literal.
  const body = text.replace(/(?<!\n)\n+$/, "");
  if (!/[\t\n]/.test(body) && body.search(UNPRINTABLE) < 0) return quoted(text);
  const octal = (character: string): string =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  const format = body
    .replace(/[\\%]/g, "$&$&")
    .replaceAll("\n", "\\n")
    .replaceAll("\t", "\\t")
    .replace(/^-/, octal)
    .replace(UNPRINTABLE, octal);
  return `"$(printf ${quoted(format)})"${body === text ? "" : quoted(text.slice(body.length))}`;
}

/** A command that sends the same request. */
export function curlCommand({ method, url, headers, body, bodyFile, parts }: RequestReport, sent: SentRequest): string {
  const hasBody = body !== undefined || bodyFile !== undefined || parts !== undefined;
  // With -X, curl would keep the method across a redirect that makes a POST a GET.
  const verb = method === "HEAD" ? ["--head"] : method === (hasBody ? "POST" : "GET") ? [] : ["-X", method];
  const words = [...verb, url, ...(/[[\]{}]/.test(url) ? ["--globoff"] : [])];
  if (sent.followRedirects) words.push("--location");
  if (sent.insecure) words.push("--insecure");
  for (const [name, value] of Object.entries(headers)) {
    if (name === "accept-encoding" && value === ACCEPTED_ENCODINGS) words.push("--compressed");
    else if (name === "content-type" && parts) continue;
    else if (!(name === "accept" && value === "*/*")) words.push("-H", value === "" ? `${name};` : `${name}: ${value}`);
  }
  if (hasBody && !parts && !("content-type" in headers)) words.push("-H", "content-type:");
  if (body !== undefined) words.push("--data-raw", body);
  if (bodyFile !== undefined) words.push("--data-binary", `@${bodyFile}`);
  for (const part of parts ?? []) {
    if ("file" in part) words.push("-F", `${part.name}=@"${part.file.replace(/["\\]/g, "\\$&")}"`);
    else words.push("--form-string", `${part.name}=${part.text}`);
  }
  return `curl ${words.map(shellWord).join(" ")}`;
}
