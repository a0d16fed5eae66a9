// --data and its kin.
import { bytesOfText, percentEncoded } from "../../lang/bytes.js";
import { bodyOfText } from "../body.js";
import type { Body } from "../draft.js";
import { after, concat, filtered, isPlaceholder, piecesOf, sketchOf, splitOnce, startOf, type Text } from "../text.js";
import type { Call } from "./call.js";
import type { Option } from "./options.js";

export const DATA_OPTIONS: readonly string[] = [
  "data",
  "data-ascii",
  "data-binary",
  "data-raw",
  "data-urlencode",
  "json",
];

function mapLiterals(text: Text, change: (literal: string) => string): Text {
  return concat(piecesOf(text).map((piece) => (typeof piece === "string" ? change(piece) : piece)));
}

function formEncoded(text: Text, kept: RegExp): Text {
  return mapLiterals(text, (literal) => percentEncoded(bytesOfText(literal), kept).replaceAll(" ", "+"));
}

/** `content`, `=content`, `name=content`, `@file` or `name@file`. */
export function urlEncoded({ value, written }: Option, call: Call): Text {
  const [[name, content], [owner, file]] = [splitOnce(value, "="), splitOnce(value, "@")];
  const [key, text] =
    content !== undefined ? [name, content] : file !== undefined ? [owner, call.contents(file, written)] : ["", value];
  return concat([key, key === "" ? "" : "=", filtered(formEncoded(text, /[\w.~ -]/), "url")]);
}

function textOf(option: Option, call: Call): Text {
  const { name, value, written } = option;
  if (name === "data-urlencode") return urlEncoded(option, call);
  if (name === "data-raw" || !startOf(value).startsWith("@")) return value;
  const text = call.contents(after(value, 1), written);
  if (name === "data-binary" || name === "json") return text;
  const isFile = call.script.files.some((file) => `{${file.name}}` === sketchOf(text));
  return isFile
    ? filtered(text, "replace('\r','')|replace('\n','')")
    : mapLiterals(text, (part) => part.replace(/[\r\n]/g, ""));
}

/** curl joins the pieces with `&`, but for those of `--json`. */
export function joinedData(options: readonly Option[], call: Call): Text {
  return concat(
    options.flatMap((option, index) => [index > 0 && option.name !== "json" ? "&" : "", textOf(option, call)]),
  );
}

export function dataBody(options: readonly Option[], type: string | undefined, call: Call): Body | undefined {
  const [only] = options;
  if (only && options.length === 1 && /^(?:data-binary|json)$/.test(only.name) && startOf(only.value).startsWith("@")) {
    const source = call.source(after(only.value, 1), only.written);
    return source && ("path" in source ? { kind: "file", path: source.path } : plainest(source.text, type, call));
  }
  return plainest(joinedData(options, call), type, call);
}

/** A form is written as fields only if they encode to the very bytes that curl sends. */
function plainest(text: Text, type: string | undefined, { script }: Call): Body {
  const body = bodyOfText(text, type);
  if (body.kind !== "form") return body;
  const again = body.fields
    .map((field) => field.map((part) => sketchOf(formEncoded(part, /[\w*. -]/))).join("="))
    .join("&");
  const isEncoded = piecesOf(text).some((piece) => isPlaceholder(piece) && script.variables.isEncoded(piece.name));
  if (again !== sketchOf(text) || isEncoded) return { kind: "text", text };
  const unfiltered = (part: Text): Text =>
    concat(
      piecesOf(part).map((piece) =>
        isPlaceholder(piece) ? { ...piece, name: piece.name.replace(/\|url$/, "") } : piece,
      ),
    );
  return { kind: "form", fields: body.fields.map(([name, value]) => [name, unfiltered(value)]) };
}
