import { isUtf8 } from "node:buffer";
import { parseJson } from "../lang/json.js";
import type { Json } from "../lang/value.js";
import { decodeAs, markedEncoding } from "../source/text.js";

export type HeaderList = readonly (readonly [name: string, value: string])[];

/** One reply as it came. Header names are in lower case. */
export interface Reply {
  readonly status: number;
  readonly statusText: string;
  readonly headers: HeaderList;
  readonly bytes: Buffer;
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

export function bodyText(reply: Pick<Reply, "headers" | "bytes">): string {
  const charset = /charset\s*=\s*"?([\w:.-]+)/i.exec(headerValues(reply, "content-type").join())?.[1];
  return decodeAs(reply.bytes, markedEncoding(reply.bytes) ?? charset ?? "utf-8");
}

/** The final response of an exchange. Its text and JSON are worked out when first asked for. */
export class Response {
  private decoded: string | undefined;
  private parsed: { readonly value: Json | undefined } | undefined;

  constructor(
    /** The first request, before any redirect. */
    readonly request: { readonly url: URL; readonly body?: Buffer | undefined },
    readonly reply: Reply,
    /** After any redirects. */
    readonly url: string,
    readonly ms: number,
    /** The Set-Cookie headers of every reply on the way. */
    readonly setCookies: readonly string[],
  ) {}

  get text(): string {
    this.decoded ??= bodyText(this.reply);
    return this.decoded;
  }

  /** Undefined if the body is not JSON. */
  get json(): Json | undefined {
    this.parsed ??= { value: parseJson(this.decoded ?? bodyText(this.reply)) };
    return this.parsed.value;
  }
}
