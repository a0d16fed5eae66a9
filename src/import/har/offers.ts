// The values that a response gave, each with the path that reads it.
import { LangError } from "../../lang/error.js";
import { parseJson } from "../../lang/json.js";
import { isNumeric } from "../../lang/number.js";
import { isList, isObject, type Json } from "../../lang/value.js";
import { unescaped } from "../finder.js";
import { cookiesSetBy } from "./cookies.js";
import type { Entry } from "./entries.js";
import { isDistinct, type Label, ownersUnder, subjectsOf } from "./names.js";

export interface Offer extends Label {
  readonly value: string;
  readonly type: "text" | "number" | "boolean";
  readonly path: string;
  readonly isListed: boolean;
}

const ABOUT_THE_MESSAGE =
  /^(?::|content-(?!location)|access-control-|cross-origin-|x-(?:frame|content|xss|powered|ratelimit)|(?:set-cookie|date|expires|age|server|vary|via|allow|connection|keep-alive|cache-control|pragma|transfer-encoding|accept-ranges|referrer-policy)$)/;
const LINK = /^(?:https?:\/\/[^/?#\s]+|(?=[/?]))([^?#\s]*)(?:\?([^#\s]*))?(?:#\S*)?$/;
const MAY_BE_LINK = ["/", "?", "h"];
const ENTITIES: Readonly<Record<string, string>> = { amp: "&", quot: '"', lt: "<", gt: ">" };

/** The values that requests send. Most others differ in length, which is quicker to see. */
export class Wanted {
  private readonly byLength = new Map<number, Set<string>>();

  add(value: string): void {
    this.byLength.set(value.length, (this.byLength.get(value.length) ?? new Set<string>()).add(value));
  }

  has(value: string): boolean {
    return this.byLength.get(value.length)?.has(value) ?? false;
  }
}

/** Only those among `wanted`, which keeps a large body cheap. The plainest way to read a value comes first. */
export function offersOf(entry: Entry, wanted: Wanted): Offer[] {
  const subjects = subjectsOf(new URL(entry.url).pathname.split("/"));
  const [offers, parts]: [Offer[], Offer[]] = [[], []];
  const addTo =
    (list: Offer[], isListed = false) =>
    (value: string, path: string, key: string, owners: readonly string[] = subjects): void => {
      if (wanted.has(value)) list.push({ value, type: "text", path, key, owners, isListed });
    };
  const add = addTo(offers);

  const text = /^(?:image|audio|video)\//.test(entry.answer.type) ? "" : (entry.answer.text() ?? "");
  const json = jsonIn(text);
  const keys: (string | number)[] = [];
  const enter = (item: Json | undefined, key: string | number): void => {
    keys.push(key);
    visit(item ?? null);
    keys.pop();
  };
  const visit = (value: Json): void => {
    if (isList(value)) value.forEach(enter);
    else if (isObject(value)) for (const key of Object.keys(value)) enter(value[key], key);
    else if (value !== null && wanted.has(String(value))) offers.push(offerAt(keys, value, subjects));
    if (typeof value === "string" && MAY_BE_LINK.includes(value.charAt(0)))
      for (const [part, path, key, owners] of partsOfLink(value, wanted))
        addTo(parts, keys.some(isNumeric))(part, pathOf(keys) + path, key, owners);
  };
  if (json !== undefined) visit(json);
  else if (/html/.test(entry.answer.type)) for (const found of hiddenFields(text)) add(...found);
  if (json === undefined && text.length < 4096) add(text.trim(), "rt:body.trim()", "value");

  for (const [written, value] of entry.answer.headers) {
    const name = written.toLowerCase();
    if (ABOUT_THE_MESSAGE.test(name)) continue;
    const path = `rt:headers${stepTo(name)}`;
    add(value, path, name);
    if (/^Bearer \S+$/.test(value)) add(value.slice(7), `${path}.split(' ')[1]`, "token");
    if (/^(?:W\/)?"[^"]+"$/.test(value)) add(value.split('"')[1] ?? "", `${path}.split('"')[1]`, name);
    const links: [string, string][] =
      name === "link"
        ? Array.from(value.matchAll(/<([^<>]*)>; *rel="?(\w+)/g), ([, url = "", rel]) => [
            url,
            `${path}.links().${rel}`,
          ])
        : [[value, path]];
    for (const [link, start] of links)
      for (const [part, rest, key, owners] of partsOfLink(link, wanted)) addTo(parts)(part, start + rest, key, owners);
  }
  for (const [name, value] of cookiesSetBy(entry)) {
    add(value, `rt:cookies${stepTo(name)}`, name);
    if (unescaped(value) !== value) add(unescaped(value), `rt:cookies${stepTo(name)}.unurl()`, name);
  }
  return [...offers.filter(({ isListed }) => !isListed), ...offers.filter(({ isListed }) => isListed), ...parts];
}

function jsonIn(text: string): Json | undefined {
  try {
    return parseJson(text.replace(/^\ufeff/, ""));
  } catch (error) {
    if (error instanceof LangError) return undefined;
    throw error;
  }
}

function offerAt(keys: readonly (string | number)[], value: Json, subjects: readonly string[]): Offer {
  const names = keys.filter((key) => typeof key === "string");
  return {
    value: String(value),
    type: isNumeric(value) ? "number" : typeof value === "boolean" ? "boolean" : "text",
    path: pathOf(keys),
    key: names.at(-1) ?? "id",
    owners: names.slice(0, -1).reduce((outer, parent) => ownersUnder(parent, outer), subjects),
    isListed: names.length < keys.length,
  };
}

function stepTo(key: string | number): string {
  return typeof key === "string" && /^[A-Za-z_][\w-]*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
}

function pathOf(keys: readonly (string | number)[]): string {
  return keys.map(stepTo).join("").replace(/^\./, "") || "rt:body.parse()";
}

type Found = [value: string, path: string, key: string, owners?: readonly string[]];

/** The ids and parameters of a link. Taking those and not the whole lets `--base-url` move the workflow. */
function partsOfLink(link: string, wanted: Wanted): Found[] {
  const match = LINK.exec(link);
  const [segments, query] = [match?.[1]?.split("/") ?? [], match?.[2]];
  const found: Found[] = [];
  for (let index = 0; index < segments.length; index++) {
    const segment = segments[index] ?? "";
    const value = segment.includes("%") ? unescaped(segment) : segment;
    if (!wanted.has(value) || /^v\d+$/.test(segment) || !(/\d/.test(segment) || isDistinct(segment))) continue;
    const read = `${query === undefined && !link.includes("#") ? "" : ".url_parts().path"}.split('/')[${index - segments.length}]`;
    const owners = subjectsOf(segments.slice(Math.max(0, index - 2), index));
    found.push([value, value !== segment ? `${read}.unurl()` : read, "id", owners]);
  }
  if (!query) return found;
  const params = [...new URLSearchParams(query)];
  const counts = new Map<string, number>();
  for (const [name] of params) counts.set(name, (counts.get(name) ?? 0) + 1);
  for (const [name, value] of params)
    if (wanted.has(value) && counts.get(name) === 1 && (/\d/.test(value) || isDistinct(value, name)))
      found.push([value, `.url_parts().query${stepTo(name)}`, name]);
  return found;
}

/** The first hidden input and meta tag of each name, where a page keeps its CSRF token. */
function hiddenFields(html: string): Found[] {
  const found = new Map<string, Found>();
  for (const [tag, element = ""] of html.matchAll(/<(input|meta)\s[^<>]*>/gi)) {
    const read = (attribute: string): string =>
      new RegExp(String.raw`\s${attribute}=(?:"([^"]*)"|'([^']*)'|([^\s>]*))`, "i").exec(tag)?.slice(1).join("") ?? "";
    const [name, holder] = [read("name"), /meta/i.test(element) ? "content" : "value"];
    const selector = `${element.toLowerCase()}[name="${name}"]`;
    if (!/^[\w.:$[\]-]+$/.test(name) || found.has(selector)) continue;
    const value = read(holder).replace(/&(?:#(x[\da-f]{1,4}|\d{1,4})|(amp|quot|lt|gt));/gi, (whole, code, word) =>
      code ? String.fromCharCode(Number(`0${code}`)) : (ENTITIES[word] ?? whole),
    );
    const isHidden = holder === "content" || read("type").toLowerCase() === "hidden";
    found.set(selector, [
      isHidden && isDistinct(value, name) ? value : "",
      `rt:body.css('${selector}', '${holder}')`,
      name,
    ]);
  }
  return [...found.values()];
}
