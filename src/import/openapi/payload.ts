// A value as a body of its media type.
import { essenceOf, isJsonType } from "../../openapi/media.js";
import type { Operation } from "../../openapi/operations.js";
import { flagOf } from "../../openapi/rule.js";
import { child, stringOf } from "../../source/tree.js";
import { bodyOfText } from "../body.js";
import type { Body, Pair, Upload } from "../draft.js";
import { isText } from "../text.js";
import { entriesIn, isValueList, isValueObject } from "../value.js";
import { type Argument, consumedBy, FORM, type Payload } from "./inputs.js";
import { wordsOf } from "./names.js";
import type { Schema } from "./schema.js";
import { asPairs, plainText } from "./writing.js";

export interface Written {
  readonly body: Body;
  readonly type?: string | undefined;
}

/** Undefined if the value cannot be written in that type, as an object cannot in XML. */
export function writtenBody(payload: Payload): Written | undefined {
  const { value, schema, isExample } = payload;
  const essence = essenceOf(payload.type);
  const type = essence.includes("*") ? undefined : payload.type;
  const isForm = essence === FORM || essence === "multipart/form-data";
  const isTextual = /^text\/|[/+](?:xml|yaml|graphql|sql|x-ndjson)$/.test(essence);
  const isBytes = !isTextual && !isForm && !/^(?:\*|application)\/\*$/.test(essence) && !(isExample && isText(value));
  if (!isJsonType(essence) && (schema.isFile || (isBytes && (isText(value) || schema.types.length === 0))))
    return { body: { kind: "file", path: fileFor("body", essence) }, type: type ?? "application/octet-stream" };
  if (isJsonType(essence) || (!type && !isTextual)) return { body: { kind: "json", value }, type };
  if (isForm && isValueObject(value)) return { body: formOf(payload, essence === FORM), type };
  if (isValueObject(value) || isValueList(value))
    return essence === "text/plain" && schema.types.length === 0
      ? { body: { kind: "text", text: "example" }, type }
      : undefined;
  const isMadeUp = !isExample && /xml$|^multipart/.test(essence);
  return isMadeUp ? undefined : { body: bodyOfText(plainText(value), type), type };
}

function formOf({ value, schema, encoding }: Payload, isEncoded: boolean): Body {
  const [fields, files]: [Pair[], Upload[]] = [[], []];
  const { properties } = schema.widened;
  for (const [name, item] of isValueObject(value) ? entriesIn(value) : []) {
    const stated = child(encoding, name);
    const inner = schema.soundOf(properties.get(name) ?? []).widened;
    const style = stringOf(child(stated, "style"));
    const type = stringOf(child(stated, "contentType"))?.split(",")[0]?.trim() ?? inner.text("contentMediaType");
    if (!isEncoded && holdsFiles(inner))
      files.push({ name, path: fileFor(name, type ?? ""), type: type?.includes("*") ? undefined : type });
    else if (isValueObject(item) && !style && (!isEncoded || type)) fields.push([name, plainText(item)]);
    else {
      const explode = flagOf(stated, "explode") ?? (style ?? "form") === "form";
      fields.push(...asPairs(item, { name, style: style ?? "form", explode }));
    }
  }
  return isEncoded ? { kind: "form", fields } : { kind: "multipart", fields, files };
}

function holdsFiles(schema: Schema): boolean {
  return schema.isFile || schema.soundOf(schema.all("items")).isFile;
}

/** The form that Swagger 2.0 describes as parameters. */
export function swaggerForm(given: readonly Argument[], operation: Operation): Written | undefined {
  if (given.length === 0) return undefined;
  const isFile = ({ parameter }: Argument): boolean => stringOf(child(parameter.tree, "type")) === "file";
  const fields = given
    .filter((one) => !isFile(one))
    .flatMap(({ value, parameter }) => asPairs(value, parameter.writing));
  const files = given.filter(isFile).map(({ parameter: { name } }) => ({ name, path: fileFor(name, "") }));
  const types = consumedBy(operation).map(essenceOf);
  const isMultipart = files.length > 0 || (types.includes("multipart/form-data") && !types.includes(FORM));
  return { body: isMultipart ? { kind: "multipart", fields, files } : { kind: "form", fields } };
}

/** The document only picks words of the name, so it cannot have any file of the user's uploaded. */
function fileFor(name: string, type: string): string {
  const ending = /\/(png|jpeg|gif|webp|pdf|zip|csv|xml|mp4)$/.exec(type)?.[1] ?? "bin";
  return `${["sample", ...wordsOf(name)].join("-")}.${ending}`;
}
