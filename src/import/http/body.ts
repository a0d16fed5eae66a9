// The lines below a request's headers, as its body.
import { readSource } from "../../source/read.js";
import { bodyOfText, IS_FORM, IS_JSON, jsonOfText } from "../body.js";
import type { Body, Pair, Upload } from "../draft.js";
import { findFile } from "../files.js";
import { concat, isPlaceholder, type Piece, piecesOf, splitAll, splitOnce, type Text, trimmed } from "../text.js";
import { HEADER, isBlank, isComment, type Line, type Message } from "./blocks.js";
import type { Variables } from "./variables.js";

/** With `@`, the variables in the file are filled. An encoding may follow it. */
const FILE = /^<(@[\w-]*)?[ \t]+(\S.*)$/;

export class BodyReader {
  constructor(
    private readonly message: Message,
    private readonly variables: Variables,
    private readonly encoding: string | undefined,
  ) {}

  /** `type` is the request's Content-Type. */
  read(type: string, isGraphql: boolean): Body | undefined {
    const { body: all } = this.message;
    const lines = withoutMargins(all.filter((line) => !isComment(line)));
    const [first] = lines;
    if (!first) return undefined;
    if (/^multipart\/form-data/i.test(type)) return this.multipart(lines, type);
    const content = lines.length === 1 ? this.fileAt(first) : undefined;
    if (content && "path" in content && !isGraphql) return { kind: "file", path: content.path };
    if (content ? "path" in content : lines.some(({ text }) => FILE.test(text)))
      return this.untranslated("A file is only a part of this body");
    const source = content && "text" in content ? content.text : joined(lines);
    if (isGraphql) return this.graphql(source);
    if (IS_FORM.test(type)) return this.decoded(bodyOfText(this.form(source), type));
    if (!content && /^multipart\//i.test(type))
      return { kind: "text", text: this.text(`${source}\n`.replaceAll("\n", "\r\n")) };
    if (!content && /ndjson/i.test(type)) return { kind: "text", text: this.text(`${source}\n`) };
    const comment = content || IS_JSON.test(type) ? undefined : all.find(isComment);
    if (comment)
      this.variables.notes.push({
        place: comment.place,
        message: "This body's lines that start with # or // are comments, and are not sent.",
      });
    return bodyOfText(this.text(source), type);
  }

  private text(text: string): Text {
    return this.variables.text({ text, place: this.message.place });
  }

  private untranslated(reason: string): undefined {
    const { body, place } = this.message;
    this.variables.todo(reason, joined(body), body[0]?.place ?? place);
    return undefined;
  }

  /** A file that has variables to fill is read now. */
  private fileAt(line: Line): { path: Text } | { text: string } | undefined {
    const [, fills, written] = FILE.exec(line.text.trimEnd()) ?? [];
    if (written === undefined) return undefined;
    const found = fills && findFile(written, line.place.file.path);
    const text = found ? readSource(found, fills.slice(1) || this.encoding).text : "";
    if (text.includes("{{")) return { text };
    if (fills && written.includes("{{"))
      this.variables.todo("The variables in this file are not filled", line.text, line.place);
    return { path: this.text(written) };
  }

  /** A field may have a line of its own, and spaces around its `=` and `&`. */
  private form(source: string): Text {
    const text = this.text(
      source
        .split(/\r?\n/)
        .map((line) => line.trim())
        .join(""),
    );
    const fields = splitAll(text, "&").map((field) => {
      const [name, value] = splitOnce(field, "=");
      return value === undefined ? field : concat([trimmed(name), "=", trimmed(value)]);
    });
    return concat(fields.flatMap((field, index) => (index === 0 ? [field] : ["&", field])));
  }

  /** A form's fields are encoded when they are sent, so a value that is encoded already must not be. */
  private decoded(body: Body): Body {
    const plain = (piece: Piece): Piece => {
      if (!isPlaceholder(piece)) return piece;
      if (piece.name.endsWith("|url")) return { ...piece, name: piece.name.slice(0, -"|url".length) };
      const isEncoded = /%[\da-f]{2}/i.test(this.variables.leading(`{{${piece.name}}}`)?.definition.text ?? "");
      return isEncoded ? { ...piece, name: `${piece.name}|unurl` } : piece;
    };
    if (body.kind !== "form") return body;
    return { ...body, fields: body.fields.map(([name, value]) => [name, concat(piecesOf(value).map(plain))]) };
  }

  /** Its variables are a JSON object below the query. */
  private graphql(source: string): Body | undefined {
    const at = source.search(/(?<=\}[ \t]*\r?\n\s{0,200})\{\s*(?:"|\}\s*$)/);
    const query = at < 0 ? source : source.slice(0, at).trimEnd();
    const variables = at < 0 ? undefined : jsonOfText(this.text(source.slice(at)));
    if (at >= 0 && variables === undefined) return this.untranslated("The variables of this query are not JSON");
    const operation = /^\s*(?:query|mutation|subscription)\s+(\w+)/.exec(query)?.[1];
    return { kind: "graphql", query: this.text(query), variables, operation };
  }

  private multipart(lines: readonly Line[], type: string): Body | undefined {
    const [first] = lines;
    const boundary = /boundary="?([^";]+)/i.exec(type)?.[1]?.trim() ?? "";
    const mark = boundary.includes("{") ? first?.text.trim() : `--${boundary}`;
    const parts: Line[][] = [];
    for (const line of lines) {
      if (line.text.trim() === `${mark}--`) break;
      if (line.text.trim() === mark) parts.push([]);
      else parts.at(-1)?.push(line);
    }
    const read = parts.map((part) => this.part(part));
    if (read.length === 0 || first?.text.trim() !== mark || read.includes(undefined))
      return this.untranslated("A part is neither a plain field nor a file to upload");
    const fields = read.flatMap((part) => (part && "field" in part ? [part.field] : []));
    return { kind: "multipart", fields, files: read.flatMap((part) => (part && "path" in part ? [part] : [])) };
  }

  private part(lines: readonly Line[]): Upload | { field: Pair } | undefined {
    const gap = lines.some(isBlank) ? lines.findIndex(isBlank) : lines.length;
    const headers = new Map(
      lines.slice(0, gap).map(({ text }) => {
        const [, name = "", value = ""] = HEADER.exec(text) ?? [];
        return [name.toLowerCase(), value.trim()];
      }),
    );
    const [name, filename] = ["name", "filename"].map((key) => {
      const found = new RegExp(String.raw`;\s*${key}=(?:"([^"]*)"|([^;\s]+))`, "i").exec(
        headers.get("content-disposition") ?? "",
      );
      return found?.[1] ?? found?.[2];
    });
    const type = headers.get("content-type");
    if (name === undefined || headers.size > (type === undefined ? 1 : 2)) return undefined;
    const content = withoutMargins(lines.slice(gap));
    const file = content.length === 1 && content[0] ? this.fileAt(content[0]) : undefined;
    if (file && "path" in file && filename !== undefined)
      return { name: this.text(name), path: file.path, type: type && this.text(type), filename: this.text(filename) };
    const isPlain = filename === undefined && /^text\/plain/i.test(type ?? "text/plain");
    if (!isPlain || content.some(({ text }) => FILE.test(text))) return undefined;
    return { field: [this.text(name), this.text(joined(content))] };
  }
}

function joined(lines: readonly Line[]): string {
  return lines.map(({ text }) => text).join("\n");
}

function withoutMargins(lines: readonly Line[]): readonly Line[] {
  const hasText = (line: Line): boolean => !isBlank(line);
  return lines.slice(Math.max(0, lines.findIndex(hasText)), lines.findLastIndex(hasText) + 1);
}
