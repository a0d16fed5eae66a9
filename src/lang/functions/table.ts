// The one table of functions: paths call them as .name(), and placeholders as |name.

import { bytesOfText } from "../bytes.js";
import { LangError } from "../error.js";
import { loadPackage } from "../packages.js";
import { compileRegex, escapeRegex } from "../regex.js";
import { isList, isObject, own } from "../value.js";
import { suggest } from "../wording.js";
import { checkSelector, findByCss, insertInSelector } from "./css.js";
import type { Definition, Parameter } from "./definition.js";
import { encodeComponent, escapeXml, unbase64, unhex, unurl } from "./encodings.js";
import { join, sorted, sum, unique } from "./lists.js";
import { findByRegex, readJson, readJwt, readLinks, readNumber, readUrl } from "./readers.js";
import { checkXpath, findByXpath, insertInXpath } from "./xpath.js";

const HASHES = ["md5", "sha1", "sha256", "sha384", "sha512"];
const hashName = (written: string): string => written.toLowerCase().replace("-", "");

const HASH: Parameter = {
  name: "HASH",
  check(name) {
    if (!HASHES.includes(hashName(name))) throw new LangError("hmac() does not know this hash.", suggest(name, HASHES));
  },
};
const SOUGHT: Parameter = {
  name: "OLD",
  check(text) {
    if (text === "") throw new LangError("replace() cannot look for empty text.");
  },
};

const recoding = (apply: (text: string) => string): Definition => ({ takes: "text", shows: "all", apply });
const encoding = (name: BufferEncoding): Definition => recoding((text) => bytesOfText(text).toString(name));
const hashing = (name: string): Definition => ({
  takes: "text",
  shows: "nothing",
  apply: (text) => loadPackage("node:crypto").createHash(name).update(bytesOfText(text)).digest("hex"),
});

export const FUNCTIONS: Readonly<Record<string, Definition>> = {
  parse: { takes: "text", shows: "parts", apply: (text, _, memo) => memo.of(readJson, text) },
  // Without the signature, the claims open nothing.
  jwt: { takes: "text", shows: "nothing", apply: readJwt },
  xpath: {
    takes: "search",
    shows: "parts",
    parameters: [{ name: "XPATH", check: checkXpath, insert: insertInXpath }],
    apply: findByXpath,
  },
  css: {
    takes: "search",
    shows: "parts",
    parameters: [
      { name: "SELECTOR", check: checkSelector, insert: insertInSelector },
      { name: "ATTRIBUTE", isOptional: true },
    ],
    apply: findByCss,
  },
  regex: {
    takes: "search",
    shows: "parts",
    parameters: [
      { name: "REGEX", check: compileRegex, insert: (value) => escapeRegex(value).replaceAll("-", "\\x2d") },
    ],
    apply: (text, [source = ""], _, all) => findByRegex(text, source, all),
  },
  links: { takes: "text", shows: "parts", apply: readLinks },
  url_parts: { takes: "text", shows: "parts", apply: readUrl },
  split: {
    takes: "text",
    shows: "parts",
    parameters: [{ name: "SEPARATOR" }],
    apply: (text, [separator]) => (separator ? text.split(separator) : [...text]),
  },
  replace: {
    takes: "text",
    shows: "all",
    parameters: [SOUGHT, { name: "NEW" }],
    apply: (text, [old = "", fresh = ""]) => text.replaceAll(old, () => fresh),
  },
  number: { takes: "number", shows: "all", apply: readNumber },
  upper: recoding((text) => text.toUpperCase()),
  lower: recoding((text) => text.toLowerCase()),
  trim: recoding((text) => text.trim()),
  js_length: {
    takes: "any",
    shows: "nothing",
    apply: (value) =>
      isList(value) || typeof value === "string" ? value.length : isObject(value) ? own(value, "length") : undefined,
  },
  keys: { takes: "object", shows: "nothing", apply: Object.keys },
  // The next five give items as they are, and those are masked as before.
  unique: { takes: "list", shows: "nothing", apply: unique },
  sort: { takes: "list", shows: "nothing", apply: sorted },
  reverse: { takes: "list", shows: "nothing", apply: (items) => items.toReversed() },
  min: { takes: "list", shows: "nothing", apply: (items) => sorted(items)[0] },
  max: { takes: "list", shows: "nothing", apply: (items) => sorted(items).at(-1) },
  sum: { takes: "list", shows: "nothing", apply: sum },
  join: {
    takes: "list",
    shows: "all",
    parameters: [{ name: "SEPARATOR" }],
    apply: (items, [separator = ""]) => join(items, separator),
  },
  base64: encoding("base64"),
  base64url: encoding("base64url"),
  unbase64: recoding(unbase64),
  hex: encoding("hex"),
  unhex: recoding(unhex),
  url: recoding(encodeComponent),
  unurl: recoding(unurl),
  xml: recoding(escapeXml),
  json: recoding((text) => JSON.stringify(text).slice(1, -1)),
  md5: hashing("md5"),
  sha1: hashing("sha1"),
  sha256: hashing("sha256"),
  sha512: hashing("sha512"),
  hmac: {
    takes: "text",
    shows: "nothing",
    parameters: [HASH, { name: "KEY", isSecret: true }],
    apply: (text, [hash = "", key = ""]) =>
      loadPackage("node:crypto").createHmac(hashName(hash), bytesOfText(key)).update(bytesOfText(text)).digest("hex"),
  },
};
