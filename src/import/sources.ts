// The one table of sources. A reader loads when one of its files is converted.
import { isCurl } from "./curl/recognise.js";
import { isHar } from "./har/recognise.js";
import { isHttpFile } from "./http/recognise.js";
import type { Input, Reader } from "./input.js";
import { isOpenApi } from "./openapi/recognise.js";
import { isPostman } from "./postman/recognise.js";

export interface Source {
  /** As in "shop.har is a HAR recording". */
  readonly what: string;
  /** By content alone, and cheaply. It must not claim an action file, or a Jikken, Capti or Qapir file. */
  recognises(input: Input): boolean;
  load(): Promise<Reader>;
}

/** The first to recognise a file has it. */
const SOURCES: readonly Source[] = [
  {
    what: "an OpenAPI document",
    recognises: isOpenApi,
    load: async () => (await import("./openapi/read.js")).readOpenApi,
  },
  {
    what: "a Postman collection",
    recognises: isPostman,
    load: async () => (await import("./postman/read.js")).readPostman,
  },
  { what: "a HAR recording", recognises: isHar, load: async () => (await import("./har/read.js")).readHar },
  { what: "a curl command", recognises: isCurl, load: async () => (await import("./curl/read.js")).readCurl },
  { what: "a .http file", recognises: isHttpFile, load: async () => (await import("./http/read.js")).readHttpFile },
];

export function sourceOf(input: Input): Source | undefined {
  return SOURCES.find((source) => source.recognises(input));
}
