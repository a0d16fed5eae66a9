// What the parts of a script stand for. Nothing is run: a term only says where a value will be found.
import { childPath } from "../../lang/path/print.js";
import type { Json, JsonObject } from "../../lang/value.js";
import type { Field, Todo, Value } from "../draft.js";

/** A part of the response, or a variable. The path of the whole JSON body is "". */
export interface Subject {
  readonly kind: "subject";
  readonly path: string;
  readonly parent?: Subject;
  readonly key?: string | number;
  /** Where it is known without a response. */
  readonly type?: "number" | "string";
  readonly variable?: string;
}

export interface Test {
  readonly path: string;
  readonly mode: string;
  readonly value?: Value;
  readonly ifExists?: boolean;
  readonly nullable?: boolean;
}

/** Something true or false. A side that tests cannot say is left out. Without what it `needs`, a script throws. */
export interface Claim {
  readonly kind: "claim";
  readonly needs?: readonly Test[];
  readonly holds?: readonly Test[];
  readonly fails?: readonly Test[];
}

export type Term =
  | Subject
  | Claim
  | { readonly kind: "literal"; readonly value: Json }
  | { readonly kind: "undefined" }
  /** Worked out from variables when its step runs. */
  | { readonly kind: "computed"; readonly value: Value; readonly type: "number" | "string" }
  /** A global, or a member of one, such as `pm.response`. */
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "regex"; readonly source: string }
  | { readonly kind: "typeof"; readonly of: Subject };

export type Effect =
  /** A guard stands for an exception that the script would throw. */
  | { readonly kind: "test"; readonly test: Test; readonly title?: string; readonly isGuard?: boolean }
  | { readonly kind: "schema"; readonly schema: JsonObject }
  | { readonly kind: "capture"; readonly field: Field & { readonly path: string } }
  | { readonly kind: "set"; readonly name: string; readonly value: Value; readonly isComputed?: boolean }
  | {
      readonly kind: "if";
      readonly condition: Test;
      readonly effects: readonly Effect[];
      readonly otherwise: readonly Effect[];
    }
  | Todo;

export class Untranslatable extends Error {}

/** Makes the statement a todo. */
export function refuse(reason = "Translate this part of a script"): never {
  throw new Untranslatable(reason);
}

export const BODY: Subject = { kind: "subject", path: "" };
export const TEXT: Subject = { kind: "subject", path: "rt:body", type: "string" };
export const STATUS: Subject = { kind: "subject", path: "rt:status", type: "number" };
export const STATUS_TEXT: Subject = { kind: "subject", path: "rt:status_text", type: "string" };
export const TIME: Subject = { kind: "subject", path: "rt:time", type: "number" };
export const IS_JSON: Test = { path: "", mode: "PRESENT", nullable: true };

export function literal(value: Json): Term {
  return { kind: "literal", value };
}

export function textIn(term: Term | undefined): string {
  return term?.kind === "literal" && typeof term.value === "string" ? term.value : refuse();
}

export function numberIn(term: Term | undefined): number {
  return term?.kind === "literal" && typeof term.value === "number" ? term.value : refuse();
}

export function subjectIn(term: Term | undefined): Subject {
  return term?.kind === "subject" ? term : refuse();
}

export function header(name: string): Subject {
  return { kind: "subject", path: childPath("rt:headers", name), type: "string" };
}

/** A script gets one value of a repeated header: Postman's the last, and JetBrains' the first. */
export function headerValue(name: string, index: 0 | -1 = -1): Subject {
  if (name.toLowerCase() === "set-cookie") refuse("Check this cookie with rt:set_cookies");
  return { kind: "subject", path: `${childPath("rt:header_values", name)}[${index}]`, type: "string" };
}

export function called(subject: Subject, call: string, type: Subject["type"]): Subject {
  return { kind: "subject", path: subject.path ? `${subject.path}.${call}` : call, type };
}

export function memberOf(parent: Subject, key: string | number): Subject {
  if (key === "length") return called(parent, "js_length()", "number");
  const isOdd = typeof key === "number" ? !Number.isSafeInteger(key) || key < 0 : /^\d+$/.test(key) || key in {};
  if (parent.type || isOdd) refuse();
  return { kind: "subject", path: childPath(parent.path, key), parent, key };
}
