// The entries of a recording, checked, and the same whichever browser wrote them.
import { type ProblemError, problem } from "../../source/problem.js";
import type { Tree } from "../../source/tree.js";
import type { Input } from "../input.js";

export type Header = readonly [name: string, value: string];

export interface Param {
  readonly name: string;
  readonly value: string;
  readonly filename: string | undefined;
  readonly type: string | undefined;
}

export interface Entry {
  readonly method: string;
  readonly url: string;
  readonly headers: readonly Header[];
  readonly cookies: readonly Header[];
  readonly posted: {
    readonly type: string;
    readonly text: string;
    readonly params: readonly Param[];
    /** In bytes, as it was sent. Undefined if the recording does not say. */
    readonly size: number | undefined;
  };
  /** Chromium's word for what was asked for, such as `xhr` or `image`; "" from other browsers. */
  readonly kind: string;
  /** Below 100 if no answer came. */
  readonly status: number;
  readonly answer: {
    readonly headers: readonly Header[];
    readonly cookies: readonly Header[];
    readonly type: string;
    /** Undefined if the recording left the body out. */
    text(): string | undefined;
  };
}

/** An earlier time is one of a clock that started with the recording. */
const EARLIEST = Date.UTC(1971, 0);

export function headerOf(headers: readonly Header[], name: string): string | undefined {
  return headers.find(([key]) => key.length === name.length && key.toLowerCase() === name)?.[1];
}

/** In the order in which they started. */
export function entriesOf(input: Input): Entry[] {
  if (input.json() === undefined) input.parsed();
  const entries = new Part(input, input.json(), []).at("log").at("entries");
  if (entries.value === undefined) throw entries.fault("a list");
  const timed = entries.items().map((part) => ({
    entry: entryOf(part),
    start: Date.parse(part.at("startedDateTime").text() ?? ""),
  }));
  if (timed.every(({ start }) => start > EARLIEST)) timed.sort((a, b) => a.start - b.start);
  return timed.map(({ entry }) => entry);
}

function entryOf(part: Part): Entry {
  const [request, response] = [part.at("request"), part.at("response")];
  const [method, url] = [request.at("method").text() ?? "", request.at("url").text() ?? ""];
  if (!/^[A-Za-z][\w-]*$/.test(method)) throw request.at("method").fault("a method, such as GET");
  if (!/^[a-z][\w+.-]*:/i.test(url) || (/^http/i.test(url) && !URL.canParse(url)))
    throw request.at("url").fault("a whole URL");
  const status = response.at("status").number() ?? 0;
  if (!Number.isInteger(status) || status > 999) throw response.at("status").fault("a status, such as 200");
  const [headers, answered] = [pairsOf(request.at("headers")), pairsOf(response.at("headers"))];
  const [posted, content] = [request.at("postData"), response.at("content")];
  const params = posted.at("params").items();
  const length = Number(headerOf(headers, "content-length"));
  const sizes = [length, request.at("bodySize").number() ?? -1];
  return {
    method: method.toUpperCase(),
    url: url.replace(/#.*/s, ""),
    headers,
    cookies: pairsOf(request.at("cookies")),
    posted: {
      type: headerOf(headers, "content-type") ?? posted.at("mimeType").text() ?? "",
      text: asUtf8(bodyOf(posted) ?? "", length),
      params: params.map((param) => ({
        name: param.at("name").text() ?? "",
        value: param.at("value").text() ?? "",
        filename: param.at("fileName").text(),
        type: param.at("contentType").text(),
      })),
      size: sizes.find((size) => size >= 0),
    },
    kind: part.at("_resourceType").text()?.toLowerCase() ?? "",
    status,
    answer: {
      headers: answered,
      cookies: pairsOf(response.at("cookies")),
      type: (headerOf(answered, "content-type") ?? content.at("mimeType").text() ?? "").toLowerCase(),
      text: () => bodyOf(content) ?? ((content.at("size").number() ?? 0) === 0 ? "" : undefined),
    },
  };
}

function bodyOf(part: Part): string | undefined {
  const text = part.at("text").text();
  return text && part.at("encoding").text() === "base64" ? Buffer.from(text, "base64").toString() : text;
}

/** Firefox writes a body that is not UTF-8 with a character for each byte. Only its length gives that away. */
function asUtf8(text: string, length: number): string {
  return text.length === length && !/[^\0-\xff]/.test(text) ? Buffer.from(text, "latin1").toString() : text;
}

/** Firefox and Safari put the values of a repeated header on lines of one. */
function pairsOf(list: Part): Header[] {
  return list.items().flatMap((item) => {
    const name = item.at("name").text();
    if (name === undefined) throw item.at("name").fault("text");
    return (item.at("value").text() ?? "").split(/\r?\n/).map((value): Header => [name, value]);
  });
}

/** A value of the recording. Its place is only sought for a fault, since that is slow in a large file. */
class Part {
  constructor(
    private readonly input: Input,
    readonly value: unknown,
    private readonly keys: readonly (string | number)[],
  ) {}

  at(key: string): Part {
    const { value } = this;
    if (value !== undefined && (typeof value !== "object" || Array.isArray(value))) throw this.fault("an object");
    return new Part(this.input, (value && Reflect.get(value, key)) ?? undefined, [...this.keys, key]);
  }

  items(): Part[] {
    if (this.value === undefined) return [];
    if (!Array.isArray(this.value)) throw this.fault("a list");
    return this.value.map((item, index) => new Part(this.input, item ?? undefined, [...this.keys, index]));
  }

  text(): string | undefined {
    if (this.value === undefined || typeof this.value === "string") return this.value;
    if (typeof this.value === "object") throw this.fault("text");
    return String(this.value);
  }

  number(): number | undefined {
    if (this.value === undefined || typeof this.value === "number") return this.value;
    throw this.fault("a number");
  }

  fault(wanted: string): ProblemError {
    let tree: Tree = this.input.parsed().tree;
    for (const key of this.keys) {
      const inner: Tree | undefined =
        tree.kind === "list" ? tree.items[Number(key)] : tree.kind === "map" ? tree.entries.get(`${key}`)?.value : tree;
      if (!inner) break;
      tree = inner;
    }
    const path = this.keys.map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`)).join("");
    const fault = this.value === undefined ? `is missing. It must be ${wanted}` : `must be ${wanted}`;
    return problem(tree, `In this HAR recording, ${path.slice(1)} ${fault}.`, "Save the recording again.");
  }
}
