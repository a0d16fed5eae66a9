// What Postman adds to chai for its response.
import { compileSchema } from "../../lang/check/schema.js";
import { LangError } from "../../lang/error.js";
import { isList, isObject, type Json, type JsonObject } from "../../lang/value.js";
import * as claims from "./claims.js";
import {
  BODY,
  type Claim,
  called,
  header,
  headerValue,
  IS_JSON,
  numberIn,
  refuse,
  STATUS,
  STATUS_TEXT,
  TEXT,
  type Term,
  textIn,
} from "./terms.js";

type Word = (given: readonly Term[]) => Claim;

const CODES = [
  ["ok", 200, "OK"],
  ["accepted", 202, "ACCEPTED"],
  ["badRequest", 400, "BAD REQUEST"],
  ["unauthorized", 401, "UNAUTHORIZED"],
  ["forbidden", 403, "FORBIDDEN"],
  ["notFound", 404, "NOT FOUND"],
  ["rateLimited", 429, "TOO MANY REQUESTS"],
] as const;
const CLASSES = { info: 100, success: 200, redirection: 300, clientError: 400, serverError: 500 };

function between(from: number, to: number): Claim {
  const range = claims.all([claims.ordered(STATUS, "GTE", from), claims.ordered(STATUS, "LT", to)]);
  return to === 600 ? { ...range, fails: claims.ordered(STATUS, "LT", from).holds } : range;
}

/** Postman asks for the words as well as the code, and under `not` for neither. */
function named(code: number, text: string): Claim {
  const both = [claims.same(STATUS, code), claims.same(called(STATUS_TEXT, "upper()", "string"), text)];
  return { ...claims.all(both), fails: claims.all(both.map(claims.not)).holds };
}

const hasStatus: Word = ([status]) =>
  status?.kind === "literal" && typeof status.value === "string"
    ? claims.same(STATUS_TEXT, status.value)
    : claims.same(STATUS, numberIn(status));

const hasHeader: Word = ([name, value]) =>
  value
    ? { ...claims.same(headerValue(textIn(name)), textIn(value)), fails: undefined }
    : claims.present(header(textIn(name)));

const hasBody: Word = ([content]) => {
  if (!content) return claims.not(claims.empty(TEXT));
  if (content.kind === "regex") return claims.matches(TEXT, content);
  const isJson = content.kind === "literal" && isObject(content.value);
  return isJson ? { ...claims.same(BODY, content.value), fails: undefined } : claims.same(TEXT, textIn(content));
};

const isJson: Word = (given) => (given.length > 0 ? refuse() : { kind: "claim", holds: [IS_JSON] });

/** A word that is called ends in `()`. */
export const RESPONSE_WORDS: ReadonlyMap<string, Word> = new Map([
  ...CODES.map(([word, code, text]): [string, Word] => [word, () => named(code, text)]),
  ...Object.entries(CLASSES).map(([word, from]): [string, Word] => [word, () => between(from, from + 100)]),
  ["error", () => between(400, 600)],
  ["status()", hasStatus],
  ["header()", hasHeader],
  ["body()", hasBody],
  ["withBody", hasBody],
  ["jsonBody()", isJson],
  ["json", isJson],
]);

const DRAFT_7 = "http://json-schema.org/draft-07/schema#";
const FORMATS = /^(?:date|time|date-time|uri|uri-reference|email|hostname|ipv4|ipv6|regex|uuid)$/;

/** The schema of `jsonSchema(schema, options)`. Postman reads draft 7, and throws on a format that it does not know. */
export function schemaOf([schema, options]: readonly Term[]): JsonObject {
  if (schema?.kind !== "literal" || !isObject(schema.value)) return refuse();
  const settings = !options ? {} : options.kind === "literal" && isObject(options.value) ? options.value : refuse();
  const { unknownFormats = [], ...others } = settings;
  const isKnown = (format: string): boolean =>
    FORMATS.test(format) || (isList(unknownFormats) && unknownFormats.includes(format));
  const differs = (part: Json): boolean => {
    if (isList(part)) return part.some(differs);
    if (!isObject(part)) return false;
    if (part.nullable === true && ![part.type].flat().includes("null")) return true;
    return (typeof part.format === "string" && !isKnown(part.format)) || Object.values(part).some(differs);
  };
  const document = { $schema: DRAFT_7, ...schema.value };
  if (Object.keys(others).length > 0 || differs(document) || !String(document.$schema).includes("draft-07"))
    refuse("Postman reads this schema in its own way");
  try {
    compileSchema(document, { path: "schema.json", pointer: "", read: () => undefined, warn: () => {} });
  } catch (error) {
    if (error instanceof LangError) refuse("This schema has a fault");
    throw error;
  }
  return document;
}
