// A raw body as a person would write it: JSON as JSON and a form as its fields, where that sends the same.
import { LangError } from "../lang/error.js";
import { parseJson, toJson } from "../lang/json.js";
import { isList, isObject, type Json } from "../lang/value.js";
import type { Body, Pair, Value } from "./draft.js";
import {
  concat,
  isPlaceholder,
  type Piece,
  piecesOf,
  sketchOf,
  splitAll,
  splitOnce,
  type Text,
  typed,
} from "./text.js";

export const IS_JSON = /^[^;]*[/+]json\s*(?:;|$)/i;
export const IS_FORM = /^\s*application\/x-www-form-urlencoded\s*(?:;|$)/i;
/** A value that is written for a query or a form, and would change if it were encoded again. */
export const IS_ENCODED = /%[\da-f]{2}|\+|&\w+=/i;

/** The last value of a header, with `{name}` for any variable. */
export function headerIn(headers: readonly Pair[] | undefined, name: string): string | undefined {
  const found = headers?.findLast(([key]) => typeof key === "string" && key.toLowerCase() === name);
  return found && sketchOf(found[1]);
}

export function bodyOfText(text: Text, type: string | undefined): Body {
  const value = IS_JSON.test(type ?? "") ? jsonOfText(text) : undefined;
  if (value !== undefined) return { kind: "json", value };
  const fields = IS_FORM.test(type ?? "") && !/charset=(?!"?utf-?8)/i.test(type ?? "") ? fieldsOfText(text) : undefined;
  return fields ? { kind: "form", fields } : { kind: "text", text };
}

/** Noncharacters, which no text for exchange holds. */
const [IN_STRING, BARE, END] = ["\ufdd0", "\ufdd1", "\ufdd2"];
const ANY_MARK = /[\ufdd0-\ufdd2]/;
const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/g;

/**
 * A JSON list or object. A variable outside quotes is read as JSON, as it would be once it is put into the text.
 * Undefined if the text is no such thing, or says more than a value can, as with a repeated key.
 */
export function jsonOfText(text: Text): Value | undefined {
  const pieces = piecesOf(text);
  if (pieces.some((piece) => typeof piece === "string" && ANY_MARK.test(piece))) return undefined;
  let isInString = false;
  const marked = pieces.map((piece, index) => {
    if (typeof piece !== "string") return isInString ? `${IN_STRING}${index}${END}` : `"${BARE}${index}"`;
    if (pieces.length > 1) for (const [sign] of piece.matchAll(/\\.|"/gs)) if (sign === '"') isInString = !isInString;
    return piece;
  });
  const json = parsed(marked.join(""));
  if (!isList(json) && !isObject(json)) return undefined;
  const [before, again] = [marked.join(""), toJson(json)];
  const keysIn = (source: string): number => source.replace(STRING, "").split(":").length;
  if (keysIn(before) !== keysIn(again) || hasMarkedKey(json)) return undefined;
  return unmarked(json, pieces);
}

function parsed(text: string): Json | undefined {
  try {
    return parseJson(text);
  } catch (error) {
    if (error instanceof LangError) return undefined;
    throw error;
  }
}

function hasMarkedKey(json: Json): boolean {
  if (isList(json)) return json.some(hasMarkedKey);
  return isObject(json) && Object.entries(json).some(([key, item]) => ANY_MARK.test(key) || hasMarkedKey(item));
}

function unmarked(json: Json, pieces: readonly Piece[]): Value {
  if (isList(json)) return json.map((item) => unmarked(item, pieces));
  if (isObject(json))
    return Object.fromEntries(Object.entries(json).map(([key, item]) => [key, unmarked(item, pieces)]));
  if (typeof json !== "string" || pieces.length === 1) return json;
  if (json.startsWith(BARE)) {
    const piece = pieces[Number(json.slice(1))] ?? "";
    return isPlaceholder(piece)
      ? typed(piece.conversion === "j" ? piece.name : `${piece.name}|parse`)
      : concat([piece]);
  }
  return concat(
    json.split(/\ufdd0(\d+)\ufdd2/).map((part, index) => (index % 2 ? (pieces[Number(part)] ?? "") : part)),
  );
}

/** The decoded fields of a form; undefined unless each is `name=value` in UTF-8, in an order that an object keeps. */
export function fieldsOfText(text: Text): Pair[] | undefined {
  const fields: Pair[] = [];
  for (const field of splitAll(text, "&")) {
    const [name, value] = splitOnce(field, "=").map((part) => (part === undefined ? part : decoded(part)));
    if (name === undefined || value === undefined || !/^[^\s"{<]/.test(sketchOf(name))) return undefined;
    fields.push([name, value]);
  }
  const runs = fields.map(([name]) => sketchOf(name)).filter((name, index, all) => name !== all[index - 1]);
  return new Set(runs).size === runs.length && !runs.some((name) => /^\d+$/.test(name)) ? fields : undefined;
}

function decoded(text: Text): Text | undefined {
  try {
    return concat(
      piecesOf(text).map((piece) =>
        typeof piece === "string" ? decodeURIComponent(piece.replaceAll("+", " ")) : piece,
      ),
    );
  } catch {
    return undefined;
  }
}
