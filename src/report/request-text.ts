// How the terminal, the log and the page write a request. It imports only types, as it also runs in the browser.
import type { RequestReport } from "./results.js";

export function urlWithoutBase({ url, baseUrl }: RequestReport): string {
  const base = baseUrl?.replace(/\/+$/, "");
  return base && url.startsWith(`${base}/`) ? url.slice(base.length) : url;
}

/** The body's text, its file, or each field of an upload. */
export function bodyParts({ body, bodyFile, parts = [] }: RequestReport): string[] {
  const fields = parts.map((part) => `${part.name} = ${"file" in part ? `the file ${part.file}` : part.text}`);
  return [body, bodyFile && `the file ${bodyFile}`, ...fields].flatMap((text) => text || []);
}
