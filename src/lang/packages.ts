import { createRequire } from "node:module";

interface Packages {
  ajv: typeof import("ajv");
  "ajv/dist/2019.js": typeof import("ajv/dist/2019.js");
  "ajv/dist/2020.js": typeof import("ajv/dist/2020.js");
  "ajv-formats": typeof import("ajv-formats");
  aws4: typeof import("aws4");
  "css-select": typeof import("css-select");
  fontoxpath: typeof import("fontoxpath");
  parse5: typeof import("parse5");
  "parse5-htmlparser2-tree-adapter": typeof import("parse5-htmlparser2-tree-adapter");
  slimdom: typeof import("slimdom");
  "csv-parse/sync": typeof import("csv-parse/sync");
  "eventsource-parser": typeof import("eventsource-parser");
  "iconv-lite": typeof import("iconv-lite");
  "js-yaml": typeof import("js-yaml");
  "json-p3": typeof import("json-p3");
  "node:child_process": typeof import("node:child_process");
  "node:crypto": typeof import("node:crypto");
  "node:https": typeof import("node:https");
  "node:tls": typeof import("node:tls");
  "node:zlib": typeof import("node:zlib");
  picomatch: typeof import("picomatch");
  randexp: typeof import("randexp");
  "seek-bzip": { decode(input: Buffer, output: { writeByte(byte: number): void }, multistream: boolean): void };
  "smol-toml": typeof import("smol-toml");
  "tough-cookie": typeof import("tough-cookie");
  yaml: typeof import("yaml");
}

const requirePackage = createRequire(import.meta.url);

/** Loads a package on first use, without making its caller asynchronous. Most runs need none of these. */
export function loadPackage<Name extends keyof Packages>(name: Name): Packages[Name] {
  return requirePackage(name);
}
