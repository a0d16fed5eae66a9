// Every place of a request where a value of an earlier response may stand.
import type { Body, Pair, Request, Value } from "../draft.js";
import { unescaped } from "../finder.js";
import { concat, filtered, isPlaceholder, piecesOf, sketchOf, Template, type Text, typed, variable } from "../text.js";
import { isValueList, isValueObject, mapEntries } from "../value.js";
import { namesCollection, ownersUnder, segmentNames, sentNames, subjectsOf } from "./names.js";
import type { Offer } from "./offers.js";

export interface Use {
  readonly value: string;
  /** What it is sent as. A part of a longer text has no name. */
  readonly names: readonly string[];
  readonly isAuthorization?: boolean;
}

/** The variable that holds a value, if a response gave it. */
export type Lookup = (use: Use) => { readonly name: string; readonly type: Offer["type"] } | undefined;

/** The words of a longer text, from the widest to the narrowest. Each is one look-up, so no text is searched. */
const WORDS = [/[\w.~+/=%:@|-]{5,}/g, /[\w.~+/%-]{5,}=*/g, /[\w.~%-]{5,}/g, /[\w-]{5,}/g, /[A-Za-z\d]{5,}/g];
const FIELD_OF_MULTIPART = /(form-data; name="[^"\r\n]*"\r\n\r\n)(.*)(?=\r\n--)/;

export function withVariables(request: Request, lookup: Lookup): Request {
  const [, origin = "", path = "", query] = /^([^/]*\/\/[^/?]*)([^?]*)(?:\?(.*))?$/s.exec(sketchOf(request.url)) ?? [];
  const segments = path.split("/");
  const filler = new Filler(lookup, subjectsOf(segments), !namesCollection(segments));
  return {
    ...request,
    url: concat([
      origin,
      ...segments.slice(1).flatMap((segment, index) => ["/", filler.segment(segment, segments[index] ?? "")]),
      ...(query?.split("&") ?? []).flatMap((param, index) => [index === 0 ? "?" : "&", filler.param(param)]),
    ]),
    headers: request.headers?.map((header) => filler.header(header)),
    body: request.body && filler.body(request.body),
  };
}

class Filler {
  constructor(
    private readonly lookup: Lookup,
    private readonly subjects: readonly string[],
    private readonly isLoose: boolean,
  ) {}

  segment(segment: string, before: string): Text {
    const value = unescaped(segment);
    const whole = this.whole(value, segmentNames(before));
    return whole ? (value === segment ? whole : filtered(whole, "url")) : this.within(segment);
  }

  /** A placeholder after `name=` is encoded when it is sent. */
  param(param: string): Text {
    const start = param.indexOf("=") + 1;
    if (start === 0) return this.text(param, []);
    const [lead, written] = [param.slice(0, start), param.slice(start)];
    const value = unescaped(written.replaceAll("+", " "));
    const filled = this.text(value, this.names(unescaped(lead.slice(0, -1))));
    if (typeof filled === "string") {
      const raw = value === written ? undefined : this.whole(written, []);
      return raw ? concat([lead, filtered(raw, "raw")]) : param;
    }
    const encoded = (text: string): string => new URLSearchParams({ "": text }).toString().slice(1);
    return concat([lead, ...filled.pieces.map((piece) => (typeof piece === "string" ? encoded(piece) : piece))]);
  }

  header([name, text]: Pair): Pair {
    const [key, value] = [sketchOf(name), sketchOf(text)];
    if (/^(?:accept|content-type|origin)$/i.test(key)) return [name, text];
    if (!/^authorization$/i.test(key)) return [name, this.text(value, this.names(key))];
    const scheme = /^\w+ +/.exec(value)?.[0] ?? "";
    const names = ["token", "access_token", "jwt"];
    const found = this.lookup({ value: value.slice(scheme.length), names, isAuthorization: true });
    return [name, found ? concat([scheme, variable(found.name)]) : this.text(value, [])];
  }

  body(body: Body): Body {
    if (body.kind === "json") return { ...body, value: this.json(body.value, "id", this.subjects) };
    if (body.kind === "text") return { ...body, text: this.raw(body.text) };
    if (body.kind !== "form" && body.kind !== "multipart") return body;
    const field = ([name, value]: Pair): Pair => [name, this.text(sketchOf(value), this.names(sketchOf(name)))];
    return { ...body, fields: body.fields.map(field) };
  }

  private raw(text: Text): Text {
    return concat(
      piecesOf(text).map((piece) => {
        if (typeof piece === "string") return this.withParts(piece);
        return isPlaceholder(piece) ? piece : (this.whole(sketchOf(piece.secret), this.names(piece.key)) ?? piece);
      }),
    );
  }

  /** The fields of a multipart body that is sent as text still have their names. */
  private withParts(text: string): Text {
    const parts = text.split(FIELD_OF_MULTIPART);
    return concat(
      parts.map((part, index) => {
        if (index % 3 === 1) return part;
        const name = index % 3 === 2 ? parts[index - 1]?.split('"')[1] : undefined;
        return this.text(part, name === undefined ? [] : this.names(name));
      }),
    );
  }

  private json(value: Value, key: string, owners: readonly string[], isTop = true): Value {
    if (isValueList(value)) return value.map((item) => this.json(item, key, owners, isTop));
    if (isValueObject(value)) {
      const inner = isTop ? owners : ownersUnder(key, owners);
      return mapEntries(value, (item, name) => this.json(item, name, inner, false));
    }
    if (value === null || value instanceof Template) return value;
    const names = this.names(key, owners);
    if (typeof value === "string") return this.text(value, names);
    const found = this.lookup({ value: String(value), names });
    if (!found) return value;
    return typed(
      found.type !== "text" ? found.name : `${found.name}|${typeof value === "boolean" ? "parse" : "number"}`,
    );
  }

  private names(key: string, owners = this.subjects): string[] {
    return sentNames({ key, owners }, this.isLoose && owners === this.subjects);
  }

  private whole(value: string, names: readonly string[]): Template | undefined {
    const found = value === "" ? undefined : this.lookup({ value, names });
    return found && variable(found.name);
  }

  private text(value: string, names: readonly string[]): Text {
    return this.whole(value, names) ?? this.within(value);
  }

  private within(text: string, level = 0): Text {
    const pattern = WORDS[level];
    if (!pattern || text.length < 5) return text;
    const parts: Text[] = [];
    let at = 0;
    for (const { 0: word, index } of text.matchAll(pattern)) {
      const decoded = word.includes("%") ? this.whole(unescaped(word), []) : undefined;
      const found = word === text ? undefined : this.whole(word, []);
      const filled = found ?? (decoded && filtered(decoded, "url")) ?? this.within(word, level + 1);
      if (filled === word) continue;
      parts.push(text.slice(at, index), filled);
      at = index + word.length;
    }
    return at === 0 ? text : concat([...parts, text.slice(at)]);
  }
}
