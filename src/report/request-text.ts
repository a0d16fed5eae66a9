// How the terminal, the log and the page write a request. It imports only types, as it also runs in the browser.
import type { ExchangeReport, RequestReport } from "./results.js";

export function urlWithoutBase({ url, baseUrl }: Pick<RequestReport, "url" | "baseUrl">): string {
  const base = baseUrl?.replace(/\/+$/, "");
  return base && url.startsWith(`${base}/`) ? url.slice(base.length) : url;
}

/** The body's text, its file, or each field of an upload. */
export function bodyParts({ body, bodyFile, parts = [] }: RequestReport): string[] {
  const fields = parts.map((part) => `${part.name} = ${"file" in part ? `the file ${part.file}` : part.text}`);
  return [body, bodyFile && `the file ${bodyFile}`, ...fields].flatMap((text) => text || []);
}

/** What follows a request's URL when it was redirected, as in ` → 301 → GET /groups/`. */
export function redirectTrail({ request, redirects = [] }: Partial<ExchangeReport>): string {
  const origin = /^\w+:\/\/[^/]*/.exec(request?.url ?? "")?.[0];
  const hops = redirects.map(({ status, method, location }) => {
    // Another origin is always named, and a path is short only beside the base URL or origin that it belongs to.
    const short = urlWithoutBase({ url: location, baseUrl: request?.baseUrl });
    return ` → ${status} → ${method} ${location.startsWith(`${origin}/`) ? short : location}`;
  });
  return hops.join("");
}

/** A redirect that turns a POST into a GET drops its body, and the status then says nothing of what was asked for. */
export function changedMethod({ request, redirects = [] }: Partial<ExchangeReport>): boolean {
  return redirects.some(({ method }) => method !== request?.method);
}
