// --form: `name=text`, `name=<file` or `name=@file`, and then `;type=` and `;filename=`.
import { mediaTypeOf } from "../../http/multipart.js";
import type { Body, Pair, Upload } from "../draft.js";
import { after, concat, piecesOf, sketchOf, splitAll, splitOnce, startOf, type Text, trimmed } from "../text.js";
import type { Call } from "./call.js";
import type { Option } from "./options.js";

/** curl knows the types of these endings alone. */
const KNOWN_ENDING = /\.(?:gif|jpe?g|png|svg|txt|html?|pdf|xml)$/i;
const IN_QUOTES = /^"(?:[^"\\]|\\.)*"$/s;

export function formBody(options: readonly Option[], call: Call): Body {
  const [fields, files]: [Pair[], Upload[]] = [[], []];
  for (const { name: option, value, written } of options) {
    const [name, content] = splitOnce(value, "=");
    if (content === undefined) call.todo("A part of a form needs a name and a value", written);
    else if (option === "form-string") fields.push([name, content]);
    else {
      const sign = /^[@<]?/.exec(startOf(content))?.[0] ?? "";
      const [first = "", ...rest] = segmentsOf(after(content, sign.length));
      const subject = unquoted(first);
      const settings = new Map(
        rest.map((one) => splitOnce(one, "=")).map(([key, text = ""]) => [sketchOf(key).toLowerCase(), unquoted(text)]),
      );
      const [type, filename, charset] = ["type", "filename", "charset"].map((key) => settings.get(key));
      const source = sign === "@" ? call.source(subject, written) : undefined;
      const allowed = sign === "@" ? ["type", "filename", "charset"] : [];
      const isList = sign === "@" && first === subject && sketchOf(subject).includes(",");
      if ([...settings.keys()].some((key) => !allowed.includes(key)) || isList || (source && "text" in source))
        call.todo("restest cannot send this part as curl does", written);
      if (sign !== "@") fields.push([name, sign ? call.contents(subject, written) : subject]);
      else if (source && "path" in source && !isList) {
        const stated = type && charset ? concat([type, "; charset=", charset]) : type;
        files.push({ name, path: source.path, type: stated ?? guessedType(sketchOf(source.path), filename), filename });
      }
    }
  }
  return { kind: "multipart", fields, files };
}

/** Undefined where restest would guess the same. */
function guessedType(path: string, filename: Text | undefined): string | undefined {
  const known = [sketchOf(filename ?? ""), path].find((name) => KNOWN_ENDING.test(name));
  const type = known ? mediaTypeOf(known) : "application/octet-stream";
  return type === mediaTypeOf(path) ? undefined : type;
}

/** Split at each semicolon that is not inside a quoted value. */
function segmentsOf(text: Text): Text[] {
  const segments: Text[] = [];
  for (const part of splitAll(text, ";")) {
    const last = segments.at(-1);
    const value = sketchOf(last ?? "").replace(segments.length > 1 ? /^\s*\w+=/ : /^/, "");
    if (last !== undefined && /^"(?:[^"\\]|\\.)*$/s.test(value))
      segments[segments.length - 1] = concat([last, ";", part]);
    else segments.push(part);
  }
  return segments.map(trimmed).filter((segment, index) => index === 0 || segment !== "");
}

function unquoted(text: Text): Text {
  if (!IN_QUOTES.test(sketchOf(text))) return text;
  return concat(
    piecesOf(text).map((piece) => (typeof piece === "string" ? piece.replace(/\\(["\\])|"/g, "$1") : piece)),
  );
}
