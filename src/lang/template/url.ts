import { LangError } from "../error.js";
import { encodeComponent } from "../functions/encodings.js";
import { fillPlaceholder } from "./fill.js";
import type { Placeholder, Template } from "./parse.js";
import type { Scope } from "./scope.js";

const IN_AUTHORITY = /^[a-z][\w+.-]*:\/\/[^/?#]*$/i;
const CLIMBS_OR_EMPTY = /^(?:\.|%2e){0,2}$/i;

/** Fills a URL so that a value stays one value: it cannot add a parameter, leave its path or change the host. */
export function fillUrl(template: Template, scope: Scope, lead = ""): string {
  let url = lead;
  const inPath: { part: Placeholder; start: number; end: number }[] = [];
  for (const [index, part] of template.entries()) {
    if (part.kind === "literal") {
      // A URL parser would drop a tab, and read a backslash as a slash.
      url += encodeSigns(part.text, /[\t\\]/g);
      continue;
    }
    const { value, text, pending } = fillPlaceholder(part, scope);
    if (pending || (part.kind === "variable" && part.raw)) url += text;
    else if (/[?#]/.test(url)) url += inQuery(text, url, template[index + 1]);
    else if (value === null) throw refusal(part, "is null");
    else if (index === 0) url += text;
    else if (IN_AUTHORITY.test(url)) url += inAuthority(text, part, template.slice(index + 1), url);
    else {
      const start = url.length;
      url += encodeSigns(text, /[\0- ?#\\\x7f]/g);
      inPath.push({ part, start, end: url.length });
    }
  }
  for (const { part, start, end } of inPath) {
    const from = start === 0 ? 0 : url.lastIndexOf("/", start - 1) + 1;
    const segments = url.slice(from, end + url.slice(end).search(/[/?#]|$/)).split("/");
    const bad = segments.find((segment) => CLIMBS_OR_EMPTY.test(segment));
    if (bad !== undefined) throw refusal(part, `would make ${bad ? `a "${bad}"` : "an empty"} segment of the path`);
  }
  return url;
}

/** A placeholder that stands for whole parameters, as in `?%(filters)s`, may hold `=` and `&`. Any other is encoded. */
function inQuery(text: string, before: string, next: Template[number] | undefined): string {
  const isWhole = /[?&]/.test(before.slice(-1)) && (!next || /^[&#]/.test(next.source));
  return isWhole ? encodeSigns(text, /[\0- #\x7f]/g) : encodeComponent(text);
}

function inAuthority(text: string, part: Placeholder, rest: Template, before: string): string {
  const after = rest.map((next) => (next.kind === "literal" ? next.text : "x")).join("");
  if (/^[^/?#]*@/.test(after)) return encodeComponent(text);
  const hostGoesOn = /^\./.test(after);
  if (/^[^/]*@/.test(text) || (hostGoesOn && text.includes("/"))) throw refusal(part, "would change the host");
  if (/\/(?:\.|%2e){1,2}(?:\/|$)/i.test(text)) throw refusal(part, "would climb out of its path");
  if (text === "" && before.endsWith("//") && !hostGoesOn) throw refusal(part, "would leave the host empty");
  return encodeSigns(text, /[\0- ?#\\\x7f]/g);
}

function encodeSigns(text: string, signs: RegExp): string {
  return text.replace(signs, encodeURIComponent);
}

function refusal(part: Placeholder, fault: string): LangError {
  const hint = part.kind === "variable" ? `If that is meant, write %(${part.reference.name}|raw)s.` : undefined;
  return new LangError(`${part.source} ${fault}, so the request would go to another place.`, hint, part);
}
