import { dirname, join, posix } from "node:path";
import { pathToFileURL } from "node:url";
import type { Ajv, ValidateFunction } from "ajv";
import { LangError, messageOf } from "../../error.js";
import { withDoubles } from "../../json.js";
import { loadPackage } from "../../packages.js";
import { describe, isObject, type Json, type JsonObject, own } from "../../value.js";
import { modernised } from "./dialect.js";
import { isApiDescription, refuseCollection, schemaAt } from "./pointer.js";
import { rememberingItems } from "./remember.js";
import { spellingWatcher, type Warn } from "./spelling.js";
import { validatorOf } from "./validator.js";

/** Where a schema stands. */
export interface SchemaHome {
  readonly path: string;
  /** A JSON Pointer to the schema; empty if it is the whole document. */
  readonly pointer: string;
  /** Gives what another file holds, or undefined if it is optional and not there. */
  read(path: string, isOptional: boolean): Json | undefined;
  readonly warn: Warn;
}

export interface Compiled {
  readonly validate: ValidateFunction;
  readonly hasRegex: boolean;
  /** What a value must meet may depend on the way by which the validator got there. */
  readonly isDynamic: boolean;
}

const DRAFTS: readonly (readonly [names: RegExp, load: () => typeof Ajv])[] = [
  [/2020-12|\/oas\/3\.[1-9]/, (): typeof Ajv => loadPackage("ajv/dist/2020.js").Ajv2020],
  [/2019-09/, (): typeof Ajv => loadPackage("ajv/dist/2019.js").Ajv2019],
  [/draft-0[467]/, (): typeof Ajv => loadPackage("ajv").Ajv],
];

export function compileInItsDraft(document: Json, home: SchemaHome, isForCopies = false): Compiled {
  const stated = own(document, "$schema");
  const isAny = stated === undefined || isApiDescription(document) || /\.org\/schema#?$/.test(String(stated));
  const drafts = DRAFTS.filter(([names]) => isAny || names.test(String(stated)));
  if (drafts.length === 0)
    throw new LangError(`The schema's draft is ${describe(stated)}.`, "Use draft-04, -06, -07, 2019-09 or 2020-12.");
  refuseCollection(document, home.pointer.startsWith("/") ? home.pointer : "", home.path);
  // A schema that names no draft is read in the newest one that it is valid in.
  const errors: unknown[] = [];
  for (const [, load] of drafts) {
    try {
      const ajv = validatorOf(load(), { allErrors: !isForCopies });
      return new Documents(isForCopies ? rememberingItems(ajv) : ajv, home).compile(document);
    } catch (error) {
      if (error instanceof LangError || (error instanceof Error && "problems" in error)) throw error;
      errors.push(error);
    }
  }
  throw new LangError(`This is not a JSON Schema: ${messageOf(errors[0])}.`);
}

/** The files of one schema, each known to the validator by a URL. Nothing is fetched. */
class Documents {
  private readonly paths = new Map<string, string>();
  private readonly containers = new Set<object>();
  private readonly warned = new Set<string>();
  private readonly watchSpelling: (schema: JsonObject) => void;
  private hasRegex = false;
  private isDynamic = false;

  constructor(
    private readonly ajv: Ajv,
    private readonly home: SchemaHome,
  ) {
    const warn: Warn = (message, hint) => {
      if (!this.warned.has(message)) this.home.warn(message, hint);
      this.warned.add(message);
    };
    this.watchSpelling = spellingWatcher(ajv, (used) => !this.containers.has(used), warn);
  }

  compile(document: Json): Compiled {
    const { path, pointer } = this.home;
    const $ref = this.add(document, pathToFileURL(path).href, path, pointer);
    for (;;) {
      try {
        return { validate: this.ajv.compile({ $ref }), hasRegex: this.hasRegex, isDynamic: this.isDynamic };
      } catch (error) {
        if (!(error instanceof Error && "missingSchema" in error && "missingRef" in error)) throw error;
        this.addMissing(String(error.missingSchema), String(error.missingRef).split("#")[1] ?? "");
      }
    }
  }

  /** Gives the `$ref` of the schema at the pointer. */
  private add(written: Json, url: string, path: string, pointer: string): string {
    const document = modernised(withDoubles(written), (schema) => {
      this.hasRegex ||= "pattern" in schema || "patternProperties" in schema;
      this.isDynamic ||= "$dynamicRef" in schema || "$recursiveRef" in schema;
      this.watchSpelling(schema);
    });
    const { schema, fragment } = schemaAt(document, pointer.startsWith("/") ? pointer : "", path);
    const target = forAjv(schema);
    if (!this.ajv.validateSchema(target)) throw new Error(this.ajv.errorsText(this.ajv.errors, { dataVar: "" }));

    const root = forAjv(document);
    const id = own(document, /draft-04/.test(String(own(document, "$schema"))) ? "id" : "$id");
    const base = typeof id === "string" && URL.canParse(id, url) ? new URL(id, url).href.replace(/#.*/, "") : url;
    const isTaken = base !== url && this.paths.has(base);
    const added = typeof root === "boolean" ? root : { ...root, $id: isTaken ? url : base };
    if (pointer && typeof added === "object") this.containers.add(added);
    this.ajv.addSchema(added, url);
    this.paths.set(url, path);
    if (!isTaken) this.paths.set(base, path);
    return `${isTaken ? url : base}#${fragment || pointer}`;
  }

  private addMissing(url: string, pointer: string): void {
    const known = this.paths.get(url);
    if (known !== undefined) throw new LangError(`A $ref names #${pointer}, and ${known} has nothing there.`);
    for (const path of this.placesOf(url)) {
      const document = this.home.read(path, !url.startsWith("file:"));
      if (document !== undefined) return void this.add(document, url, path, pointer);
    }
    throw new LangError(
      `A $ref names ${url}, and schemas are never fetched.`,
      "Save that schema beside this one, and give the $ref its file's name.",
    );
  }

  /** An `$id` makes URLs of the `$ref`s under it. They lead from its file as they lead from the `$id`. */
  private placesOf(url: string): string[] {
    const wanted = URL.canParse(url) ? new URL(url) : undefined;
    return [...this.paths].flatMap(([base, path]) => {
      const from = URL.canParse(base) ? new URL(base) : undefined;
      if (!wanted || from?.protocol !== wanted.protocol || from.host !== wanted.host) return [];
      const way = posix.relative(from.pathname.replace(/[^/]*$/, ""), wanted.pathname);
      return [join(dirname(path), decodeURIComponent(way))];
    });
  }
}

function forAjv(schema: Json): boolean | Record<string, unknown> {
  if (typeof schema === "boolean") return schema;
  if (!isObject(schema)) throw new LangError(`A JSON Schema is an object, and this is ${describe(schema)}.`);
  // The draft is already chosen, and an asynchronous validator's promise would count as a pass.
  const { $schema: _draft, $async: _async, ...rest } = schema;
  return rest;
}
