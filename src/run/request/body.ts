import { charsetOf, encodeText } from "../../http/charset.js";
import { bytesOf, encodeMultipart, mediaTypeOf, type Part } from "../../http/multipart.js";
import { holdsBytes, percentEncoded } from "../../lang/bytes.js";
import { toObject } from "../../lang/convert.js";
import { parseJson, toJson } from "../../lang/json.js";
import { isObject } from "../../lang/value.js";
import { NO_BODY_HINT } from "../../plan/payload.js";
import type { Bindings } from "../../plan/slot.js";
import type { Payload } from "../../plan/steps.js";
import { at, problem } from "../../source/problem.js";
import type { SentBody } from "../events.js";
import { parameterPairs, queryText } from "./url.js";

export interface Body {
  readonly bytes: Buffer;
  readonly shown: SentBody;
  readonly type: string;
  /** It can only be read under its own type, as a form can, so `system` headers do not change that. */
  readonly needsOwnType?: boolean;
  readonly boundary?: string;
  /** A form's values in a charset of its own, each with how it was encoded. The mask cannot undo that. */
  readonly respelled?: readonly (readonly [value: string, encoded: string])[];
}

const FORM = "application/x-www-form-urlencoded";
const IS_FORM = /^\s*application\/x-www-form-urlencoded\s*(?:;|$)/i;
const JSON_TYPE = "application/json";
const IS_JSON = /^[^;]*[/+]json\s*(?:;|$)/i;
const IS_MULTIPART = /^\s*multipart\//i;
const HAS_BODY_BY_DEFAULT = new Set(["POST", "PUT", "PATCH"]);

/** On GET and HEAD, without `send_body`, the payload is the query. */
export function payloadAsQuery({ body }: Payload, variables: Bindings): string | undefined {
  if (!body) return undefined;
  const value = body.fill(variables);
  if (typeof value === "string") return value.replace(/^\?/, "").replaceAll("#", "%23");
  return at(body.place, () => queryText(toObject(value), false));
}

/** `statedType` gives the Content-Type of the step or of `system`. */
export function payloadAsBody(
  { body, bodyFile, template, graphql, content, files }: Payload,
  { method, isQuery }: { readonly method: string; readonly isQuery: boolean },
  variables: Bindings,
  statedType: () => { readonly type: string | undefined; readonly isOwn: boolean },
): Body | undefined {
  if (isQuery) {
    const upload = bodyFile ?? template ?? graphql ?? files;
    if (upload) throw problem(upload.place, `A ${method} request cannot have a body.`, NO_BODY_HINT);
    return undefined;
  }
  const kind = content?.fill(variables);
  if (kind === "none") return undefined;
  const formType = kind === "form" ? FORM : undefined;
  if (bodyFile) {
    const file = bodyFile.fill(variables);
    const type = formType ?? (kind === "json" ? JSON_TYPE : mediaTypeOf(file));
    return { bytes: at(bodyFile.place, () => bytesOf(file)), shown: { file }, type };
  }
  const filled = graphql ? { json: graphql.fill(variables) } : template?.fill(variables);
  const value = filled ? ("json" in filled ? filled.json : filled.text) : body?.fill(variables);
  const { place } = graphql ?? template ?? body ?? {};
  const fields = (): [string, string][] => at(place, () => parameterPairs(toObject(value ?? {}), true));
  const multipart = (uploads: readonly Part[]): Body => {
    const parts: Part[] = [...fields().map(([name, text]) => ({ name, text })), ...uploads];
    return { ...at(files?.place, () => encodeMultipart(parts)), shown: { parts }, type: "multipart/form-data" };
  };
  if (files || kind === "multipart") {
    const uploads = [...(files?.fill(variables) ?? [])].flatMap(([name, all]) => all.map((one) => ({ name, ...one })));
    return { ...multipart(uploads), needsOwnType: true };
  }
  if (value === undefined && !formType && !HAS_BODY_BY_DEFAULT.has(method)) return undefined;
  const { type: stated = "", isOwn } = statedType();
  return at(place, () => {
    if (formType) {
      const type = isOwn || IS_FORM.test(stated) ? stated || FORM : FORM;
      return {
        ...(typeof value === "string" ? textBody(value, type, type) : formBody(fields(), type)),
        needsOwnType: true,
      };
    }
    if (filled && "json" in filled) {
      const keepsType = isOwn || IS_JSON.test(stated);
      return { ...textBody(toJson(filled.json), JSON_TYPE, keepsType ? stated : ""), needsOwnType: !keepsType };
    }
    if (filled) {
      const type = kind === "json" ? JSON_TYPE : filled.type;
      return textBody(filled.text, type, charsetOf(stated) ? stated : type);
    }
    if (typeof value === "string") return textBody(value, kind === "json" ? JSON_TYPE : typeOfText(value), stated);
    const mayBeFields = kind === undefined && (value === undefined || isObject(value));
    if (mayBeFields && IS_FORM.test(stated)) return formBody(fields(), stated);
    if (mayBeFields && IS_MULTIPART.test(stated)) return multipart([]);
    return textBody(toJson(value === undefined ? {} : value), JSON_TYPE, stated);
  });
}

function typeOfText(text: string): string {
  if (parseJson(text) !== undefined) return JSON_TYPE;
  return holdsBytes(text) || text.includes("\0") ? "application/octet-stream" : "text/plain; charset=utf-8";
}

function textBody(text: string, type: string, stated: string): Body {
  const charset = charsetOf(stated);
  const bytes = encodeText(text, charset);
  const isUtf8 = !holdsBytes(text) && (charset === undefined || bytes.equals(Buffer.from(text)));
  return { bytes, shown: isUtf8 ? { text } : { text, bytes }, type };
}

function formBody(fields: readonly (readonly [string, string])[], type: string): Body {
  const charset = charsetOf(type);
  const encode = (text: string): string => percentEncoded(encodeText(text, charset), /[\w*. -]/).replaceAll(" ", "+");
  const encoded = fields.map(([name, value]) => ({ name: encode(name), value, text: encode(value) }));
  const text = encoded.map((field) => `${field.name}=${field.text}`).join("&");
  const respelled = charset === undefined ? [] : encoded.map((field) => [field.value, field.text] as const);
  return { bytes: Buffer.from(text), shown: { text }, type, respelled };
}
