// References to the response of a named request, as fields of that request.
import { LangError } from "../../lang/error.js";
import { parsePath } from "../../lang/path/parse.js";
import { childPath } from "../../lang/path/print.js";
import type { Field } from "../draft.js";

export const IS_REFERENCE = /^[^\s.]+\.(?:response|request)\.(?:body|headers)\b/;

export class Responses {
  private readonly fieldsByName = new Map<string, Field[]>();

  constructor(private readonly freeName: (base: string) => string) {}

  /** Later references to this name are added to `fields`. */
  name(request: string, fields: Field[]): void {
    this.fieldsByName.set(request, fields);
  }

  /** What to write in a placeholder; undefined unless a request above has the name, and the path can be read. */
  capture(reference: string): string | undefined {
    const [, request = "", part, written = "*"] =
      /^([^.]+)\.response\.(body|headers)(?:\.(.+))?$/.exec(reference) ?? [];
    const fields = this.fieldsByName.get(request);
    const path =
      part === "body" ? bodyPath(written) : /^[\w-]+$/.test(written) ? childPath("rt:headers", written) : undefined;
    if (!fields || path === undefined || !isPath(path)) return undefined;
    const word = written.match(/\p{L}[\p{L}\d_-]*/gu)?.at(-1) ?? "body";
    const known = fields.find((field) => field.path === path && !field.more);
    const field = known ?? { path, save: this.freeName(`${request}_${word}`.replace(/[^\p{L}\d]+/gu, "_")) };
    if (!known) fields.push(field);
    // Of several matches, the editors take the first.
    const isList = path.startsWith("$") && /\.\.|[*?:,]/.test(path.replace(/'[^']*'|"[^"]*"/g, ""));
    return isList ? `${field.save}[0]` : field.save;
  }
}

function bodyPath(written: string): string {
  if (written === "*" || written === "$") return "rt:body";
  if (written.startsWith("/")) return `rt:body.xpath('${written.replaceAll("'", "\\'")}')`;
  const query = (/^\$[.[]/.test(written) ? written : `$.${written}`).replace(/(?<!\.)\.\[/g, "[");
  if (!/^\$(?:\.[\p{L}\d_$@-]+|\[\d+\])+$/u.test(query)) return query;
  const steps = Array.from(query.slice(1).matchAll(/[^.[\]]+/g), ([step]) =>
    /^\d+$/.test(step) ? Number(step) : step,
  );
  return steps.reduce<string>(childPath, "");
}

function isPath(path: string): boolean {
  try {
    parsePath(path);
    return true;
  } catch (error) {
    if (error instanceof LangError) return false;
    throw error;
  }
}
