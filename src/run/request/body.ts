import { bytesOf, encodeMultipart, mediaTypeOf, type Part } from "../../http/multipart.js";
import { toObject } from "../../lang/convert.js";
import { parseJson, toJson } from "../../lang/json.js";
import type { Json } from "../../lang/value.js";
import { sendsNoBody } from "../../plan/message.js";
import type { Bindings } from "../../plan/slot.js";
import type { Payload } from "../../plan/steps.js";
import { at, problem } from "../../source/problem.js";
import type { SentBody } from "../events.js";
import { parameterPairs, queryText } from "./url.js";

export interface Body {
  readonly bytes: Buffer;
  readonly shown: SentBody;
  readonly type: string;
  /** Forms can only be read under their own type, so `system` headers do not change it. */
  readonly isForm?: boolean;
  readonly boundary?: string;
}

const HAS_BODY_BY_DEFAULT = new Set(["POST", "PUT", "PATCH"]);

/** On GET and HEAD the payload is the query. */
export function payloadAsQuery({ body }: Payload, method: string, variables: Bindings): string | undefined {
  if (!body || !sendsNoBody(method)) return undefined;
  const value = body.fill(variables);
  if (typeof value === "string") return value.replace(/^\?/, "").replaceAll("#", "%23");
  return at(body.place, () => queryText(toObject(value), false));
}

export function payloadAsBody(
  { body, bodyFile, content, files }: Payload,
  method: string,
  variables: Bindings,
): Body | undefined {
  if (sendsNoBody(method)) {
    const upload = bodyFile ?? files;
    if (upload) throw problem(upload.place, `A ${method} request cannot have a body.`);
    return undefined;
  }
  const kind = content?.fill(variables);
  if (kind === "none") return undefined;
  const formType = kind === "form" ? "application/x-www-form-urlencoded" : undefined;
  if (bodyFile) {
    const file = bodyFile.fill(variables);
    const type = formType ?? (kind === "json" ? "application/json" : mediaTypeOf(file));
    return { bytes: at(bodyFile.place, () => bytesOf(file)), shown: { file }, type };
  }
  const value = body?.fill(variables);
  const fields = (): [string, string][] => at(body?.place, () => parameterPairs(toObject(value ?? {}), true));
  if (files) {
    const uploads = [...files.fill(variables)].flatMap(([name, paths]) => paths.map((file) => ({ name, file })));
    const parts: Part[] = [...fields().map(([name, text]) => ({ name, text })), ...uploads];
    return {
      ...at(files.place, () => encodeMultipart(parts)),
      shown: { parts },
      type: "multipart/form-data",
      isForm: true,
    };
  }
  if (formType)
    return {
      ...textBody(typeof value === "string" ? value : `${new URLSearchParams(fields())}`, formType),
      isForm: true,
    };
  if (value === undefined) return HAS_BODY_BY_DEFAULT.has(method) ? jsonBody({}) : undefined;
  if (typeof value !== "string") return jsonBody(value);
  return textBody(
    value,
    kind === "json" || parseJson(value) !== undefined ? "application/json" : "text/plain; charset=utf-8",
  );
}

function jsonBody(value: Json): Body {
  return textBody(toJson(value), "application/json");
}

function textBody(text: string, type: string): Body {
  return { bytes: Buffer.from(text), shown: { text }, type };
}
