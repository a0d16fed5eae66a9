// Fetches a document that is given as a URL, and the parts that it refers to.
import type { Client, Request } from "../http/client.js";
import { HttpError } from "../http/error.js";
import { RequestHeaders } from "../http/headers.js";
import { basicCredentials } from "../http/proxy.js";
import { headerValues, type Response } from "../http/response.js";
import { VERSION } from "../package.js";
import { problem } from "../source/problem.js";

const MOST_REDIRECTS_OF_A_PART = 5;

export interface Fetching {
  readonly client: Client;
  readonly insecure: boolean;
  readonly timeout: number;
  readonly signal: AbortSignal;
}

export interface Fetched {
  /** Where the document turned out to be, without credentials. Its references start from there. */
  readonly url: URL;
  fetch(url: URL): Promise<Buffer>;
}

/** The document itself may redirect anywhere, and its parts only within its origin. Credentials stay with their own. */
export async function fetchDocument(given: URL, fetching: Fetching): Promise<Fetched> {
  const credentials = basicCredentials(given);
  const get = (url: URL, follows: boolean): Promise<Response> =>
    ask(url, url.origin === given.origin ? credentials : undefined, follows, fetching);
  const first = await get(given, true);
  const [bytes, home] = [bodyOf(first), first.route.url];
  if (/^\s*<(?:!doctype html|html)/i.test(bytes.toString("latin1", 0, 200))) {
    const hint = "Give the URL of the JSON or YAML that the page shows, such as /openapi.json.";
    throw problem(undefined, `${shown(home)} is a web page, not an OpenAPI document.`, hint);
  }
  const fetchPart = async (url: URL, redirects = 0): Promise<Buffer> => {
    const response = await get(url, false);
    const { status } = response.reply;
    const [location] = status >= 300 && status < 400 ? headerValues(response.reply, "location") : [];
    if (!location || !URL.canParse(location, url.href) || redirects === MOST_REDIRECTS_OF_A_PART)
      return bodyOf(response);
    const next = new URL(location, url);
    if (next.origin === home.origin) return fetchPart(next, redirects + 1);
    throw problem(undefined, `Cannot fetch ${shown(url)}: it redirects to ${next.origin}, which is another origin.`);
  };
  return { url: home, fetch: async (url) => (url.href === home.href ? bytes : fetchPart(url)) };
}

/** A query may hold a key. */
const shown = ({ origin, pathname }: URL): string => origin + pathname;

async function ask(to: URL, credentials: string | undefined, follows: boolean, fetching: Fetching): Promise<Response> {
  const { client, insecure, timeout, signal } = fetching;
  const url = new URL(to);
  [url.username, url.password, url.hash] = ["", "", ""];
  const headers = new RequestHeaders()
    .set("User-Agent", `restest/${VERSION}`)
    .set("Accept", "application/json, application/yaml, */*;q=0.8");
  if (credentials) headers.set("Authorization", credentials);
  const request: Request = {
    method: "GET",
    url,
    headers,
    cookies: { header: "Cookie", defaults: new Map(), overrides: new Map() },
    followRedirects: follows,
    insecure,
    timeout,
    isCredential: (name) => name === "authorization",
  };
  try {
    return await client.send(request, signal, { redirects: [], hops: [] });
  } catch (error) {
    if (signal.aborted) throw problem(undefined, `Interrupted while fetching ${shown(url)}.`);
    if (!(error instanceof HttpError)) throw error;
    throw problem(undefined, `Cannot fetch ${shown(url)}. ${error.message}`, error.hint);
  }
}

function bodyOf({ reply, route }: Response): Buffer {
  const { status, statusText, bytes } = reply;
  if (status >= 200 && status < 300) return bytes;
  throw problem(
    undefined,
    `Cannot fetch ${shown(route.url)}: the server answered ${`${status} ${statusText}`.trim()}.`,
    status === 401 || status === 403
      ? "Put user:password@ in the URL, or save the document and give its path."
      : undefined,
  );
}
