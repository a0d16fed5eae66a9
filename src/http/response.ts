import { isUtf8 } from "node:buffer";
import type { IncomingMessage } from "node:http";
import { textOfBytes } from "../lang/bytes.js";
import { Memo } from "../lang/functions/definition.js";
import { parseJson } from "../lang/json.js";
import type { Json } from "../lang/value.js";
import { decodeAs, isValidIn, markedEncoding, meansUtf8 } from "../source/text.js";
import { charsetOf } from "./charset.js";
import { eventsIn, type RawEvent } from "./events.js";

export type HeaderList = readonly (readonly [name: string, value: string])[];

/** One reply as it came. Header names are in lower case. */
export interface Reply {
  readonly status: number;
  readonly statusText: string;
  readonly headers: HeaderList;
  readonly bytes: Buffer;
}

/** A reply that was followed. */
export interface Redirect {
  readonly status: number;
  /** The URL that gave it. */
  readonly url: string;
  /** Where it led, as a whole URL, and the method that was used there. */
  readonly location: string;
  readonly method: string;
}

/** How the reading of a stream went. */
export interface Streamed {
  readonly ending: "met" | "for" | "ended" | "cut" | "timeout";
  readonly count: number;
  /** The last few events. */
  readonly recent: readonly RawEvent[];
  /** False for a body of another kind. */
  readonly isEvents: boolean;
}

/** How a response was reached. */
interface Route {
  /** After any redirects. */
  readonly url: URL;
  /** The Host header that was sent there, if the user gave one. */
  readonly host: string | undefined;
  readonly ms: number;
  /** The Set-Cookie headers of every reply on the way. */
  readonly setCookies: readonly string[];
  readonly redirects: readonly Redirect[];
  readonly streamed?: Streamed | undefined;
}

/** `setCookies` keep their bytes, as they must go back in them. */
export function replyOf(message: IncomingMessage, bytes: Buffer): Reply & { readonly setCookies: readonly string[] } {
  const { statusCode = 0, statusMessage = "", rawHeaders } = message;
  const headers: [string, string][] = [];
  const setCookies: string[] = [];
  for (let index = 0; index < rawHeaders.length; index += 2) {
    const [name, value] = [(rawHeaders[index] ?? "").toLowerCase(), rawHeaders[index + 1] ?? ""];
    headers.push([name, readHeaderValue(value)]);
    if (name === "set-cookie") setCookies.push(textOfBytes(Buffer.from(value, "latin1")));
  }
  return { status: statusCode, statusText: statusMessage, headers, bytes, setCookies };
}

export function headerValues({ headers }: Pick<Reply, "headers">, name: string): string[] {
  return headers.filter((header) => header[0] === name).map((header) => header[1]);
}

/** Repeated headers are joined, as RFC 9110 allows. */
export function headerObject(headers: HeaderList): Record<string, string> {
  const joined = new Map<string, string>();
  for (const [name, value] of headers) joined.set(name, joined.has(name) ? `${joined.get(name)}, ${value}` : value);
  return Object.fromEntries(joined);
}

/** Node gives header bytes as Latin-1; servers that go past ASCII mostly mean UTF-8. */
export function readHeaderValue(latin1: string): string {
  if (!/[\x80-\xff]/.test(latin1)) return latin1;
  const bytes = Buffer.from(latin1, "latin1");
  return isUtf8(bytes) ? bytes.toString() : latin1;
}

type Content = Pick<Reply, "headers" | "bytes">;

function typeOf(reply: Content): string {
  return headerValues(reply, "content-type").join();
}

function encodingOf(reply: Content): string {
  const charset = markedEncoding(reply.bytes) ?? charsetOf(typeOf(reply)) ?? "utf-8";
  // TextDecoder would take any byte for ASCII.
  return /^(?:us-)?ascii$/i.test(charset) ? "utf-8" : charset;
}

/** Servers add a charset to any type, so one only counts where the type and the bytes leave room for text. */
function isDownload(reply: Content): boolean {
  const type = typeOf(reply);
  if (/^(?:image\/(?!svg)|audio\/|video\/|font\/|application\/(?:pdf|g?zip)\b)/i.test(type)) return true;
  if (!/^(?:application|binary|multipart)\//i.test(type) || TEXT_TYPE.test(type)) return false;
  const charset = charsetOf(type) ?? "utf-8";
  return meansUtf8(charset) || (!/^utf-?16/i.test(charset) && reply.bytes.includes(0));
}

const TEXT_TYPE = /^[^;]*\b(?:\w*json\w*|xml|yaml|javascript|csv|graphql|urlencoded)\b/i;

/** The body without loss: its text, or its bytes if it is a download or is not valid in its charset. */
export function bodyText(reply: Content): string {
  const encoding = encodingOf(reply);
  const isText = !isDownload(reply) && isValidIn(reply.bytes, encoding);
  return isText ? decodeAs(reply.bytes, encoding) : textOfBytes(reply.bytes);
}

/** The body taken for text, whatever its type, and in spite of stray bytes. */
function lenientText(reply: Content): string {
  const encoding = encodingOf(reply);
  if (!meansUtf8(encoding)) return decodeAs(reply.bytes, encoding);
  return textOfBytes(reply.bytes.subarray(markedEncoding(reply.bytes) ? 3 : 0));
}

/** The body for people to read, with U+FFFD for a stray byte. Undefined for bytes that are not text. */
export function readableText(reply: Content): string | undefined {
  if (isDownload(reply) && !isUtf8(reply.bytes)) return undefined;
  const text = lenientText(reply).toWellFormed();
  return /\0|(?:\ufffd[^\ufffd]{0,8}){4}/.test(text.slice(0, 1000)) ? undefined : text;
}

/** The final response of an exchange. Its text and JSON are worked out when first asked for. */
export class Response {
  /** What functions have parsed of it. */
  readonly memo: Memo = new Memo();
  private decoded: string | undefined;
  private parsed: { readonly value: Json | undefined } | undefined;
  private split: { readonly events: readonly Json[] | undefined } | undefined;

  constructor(
    /** The first request, before any redirect. */
    readonly request: { readonly url: URL; readonly body?: Buffer | undefined },
    readonly reply: Reply,
    readonly route: Route,
  ) {}

  get url(): string {
    return this.route.url.href;
  }

  get ms(): number {
    return this.route.ms;
  }

  get text(): string {
    this.decoded ??= bodyText(this.reply);
    return this.decoded;
  }

  /** Undefined if the body is not JSON. */
  get json(): Json | undefined {
    this.parsed ??= { value: parseJson(lenientText(this.reply)) };
    return this.parsed.value;
  }

  /** Undefined if the body is neither server-sent events nor NDJSON. */
  get events(): readonly Json[] | undefined {
    this.split ??= { events: eventsIn(this.reply.bytes, typeOf(this.reply)) };
    return this.split.events;
  }
}
