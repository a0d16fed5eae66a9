// What every source is read into. A source says what its requests are, in plain values; the base URL, credentials,
// escaping, file paths, default titles and the output are dealt with once, in document.ts and what it uses.
//
// Every `string` here is literal: `%(` and `${` in it stay text. Only a Template refers to variables.
import type { Scalar } from "../lang/value.js";
import type { Place } from "../source/place.js";
import type { Template, Text } from "./text.js";

/** JSON whose texts may refer to variables. `typed(name)` stands for a value with its type. Undefined leaves a key out. */
export type Value = Scalar | Template | readonly Value[] | ValueObject;
export interface ValueObject {
  readonly [key: string]: Value | undefined;
}

/** A header, a query parameter or a field of a form, not encoded. A name may be repeated. */
export type Pair = readonly [name: Text, value: Text];

export interface Draft {
  readonly name?: string;
  /** Only for a source that states one, and has URLs relative to it. Otherwise the most common origin is taken. */
  readonly baseUrl?: Text;
  /** `--key`, env files and captures all win over these. */
  readonly defaults?: readonly Variable[];
  /** Only `--key` wins over these. */
  readonly vars?: readonly Variable[];
  readonly steps: readonly Step[];
  /** For standard error. Todos, secrets and variables that nothing sets are named there without a note. */
  readonly notes?: readonly Note[];
  /** Credentials that the source holds and the draft does not, such as recorded tokens. No title or todo will show them. */
  readonly hidden?: readonly string[];
  /** Variables that the source uses as credentials in a part that the draft does not hold. */
  readonly carriers?: readonly string[];
}

export interface Note {
  readonly message: string;
  /** Its file and line are shown, and never its text. */
  readonly place?: Place;
}

/**
 * A literal value is left out, and asked for under the variable's name, if the variable is marked, has a secret name,
 * or is used where a credential stands.
 */
export interface Variable {
  readonly name: string;
  readonly value: Value;
  /** `value` is a computed value of docs/data.md, such as `{ $generate: { type: "int" } }`. */
  readonly isComputed?: boolean;
  /** `value` is a path, sought as a body's is, and the variable holds that file's bytes. */
  readonly isFile?: boolean;
  readonly isSecret?: boolean;
}

export type Step = Request | Section | SetStep | Todo | NativeStep;

export interface Section {
  readonly kind: "section";
  readonly title: string;
  readonly vars?: readonly Variable[];
  readonly steps: readonly Step[];
  /** The keys of an `if`. With it the section has no title, and may have steps for when it does not hold. */
  readonly condition?: ValueObject;
  readonly otherwise?: readonly Step[];
}

export interface SetStep extends Variable {
  readonly kind: "set";
}

/** It goes before its request if it could change what is sent, and else after. */
export interface Todo {
  readonly kind: "todo";
  /** The original text. Credentials in it are masked for you. */
  readonly text: string;
  /** Why it was not translated, in a few words; the step's title. */
  readonly reason?: string;
  readonly place?: Place;
}

/** Any other action in restest's own keys, such as `{ action: "sleep", ms: 50 }` or `{ tests: [...] }`. */
export interface NativeStep extends Checks {
  readonly kind: "native";
  readonly title?: string;
  readonly keys?: ValueObject;
}

/** In restest's own words: docs/variables.md, tests.md and patterns.md. A pattern's `$` is yours to escape. */
export interface Checks {
  readonly fields?: readonly Field[];
  readonly tests?: readonly ValueObject[];
  readonly expect?: ValueObject;
}

export interface Field {
  readonly path: Text;
  readonly save: string;
  /** The other keys of a field, such as `regex`, `optional` or `secret`. */
  readonly more?: ValueObject;
}

export interface Request extends Checks {
  readonly kind: "request";
  /** By default it is made of the method and the path. */
  readonly title?: string;
  readonly place?: Place;
  readonly method: Text;
  /** As it is sent, so percent-encoded. It may hold a query, a user and a password. */
  readonly url: Text;
  /** Added to the URL's own. */
  readonly query?: readonly Pair[];
  /** `Authorization: Bearer` and `Basic` become `auth`. Content-Length, and a Content-Type that the body implies, are dropped. */
  readonly headers?: readonly Pair[];
  /** Headers that restest would add, and that must not be sent. */
  readonly withoutHeaders?: readonly string[];
  /** Cookies that are known to be no credentials. Any other goes under `more`. */
  readonly plainCookies?: ValueObject;
  /** Without one, none is sent. `bodyOfText` in body.ts reads a raw body. */
  readonly body?: Body;
  /** Without one, a `token` that the workflow knows is not sent; false says so of any `token`. */
  readonly auth?: Auth | false;
  /** `201`, `"2xx"`, `"any"`, a list of those, or a matcher. */
  readonly status: Value;
  /** True by default. */
  readonly followsRedirects?: boolean;
  /** Any other keys of a request, such as `insecure`, `timeout`, `no_cookies` or `max_time`. */
  readonly more?: ValueObject;
}

/** A path is as the source wrote it. It is sought beside the source, then in the working folder; a missing file is a todo. */
export type Body =
  | { readonly kind: "json"; readonly value: Value }
  | { readonly kind: "text"; readonly text: Text }
  | { readonly kind: "form"; readonly fields: readonly Pair[] }
  | { readonly kind: "multipart"; readonly fields: readonly Pair[]; readonly files: readonly Upload[] }
  | { readonly kind: "file"; readonly path: Text }
  | { readonly kind: "graphql"; readonly query: Text; readonly variables?: Value; readonly operation?: Text };

export interface Upload {
  readonly name: Text;
  readonly path: Text;
  readonly type?: Text;
  readonly filename?: Text;
}

/** An API key is a header or a query parameter whose value is `credential(value, name)`. */
export type Auth =
  | { readonly kind: "bearer"; readonly token: Text }
  | { readonly kind: "basic" | "digest"; readonly user: Text; readonly password: Text }
  /** The keys are those of docs/auth.md. */
  | { readonly kind: "oauth2" | "aws"; readonly keys: ValueObject };

/** The steps, with those of their sections, in the order of a run. */
export function everyStep(steps: readonly Step[]): Step[] {
  return steps.flatMap((step) =>
    step.kind === "section" ? [step, ...everyStep([...step.steps, ...(step.otherwise ?? [])])] : [step],
  );
}

export function namesSetBy(step: Step): string[] {
  if (step.kind === "section") return (step.vars ?? []).map(({ name }) => name);
  return step.kind === "set" ? [step.name] : step.kind === "todo" ? [] : (step.fields ?? []).map(({ save }) => save);
}
