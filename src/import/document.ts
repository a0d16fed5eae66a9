// A draft as an action file, with what its user must be told.
import { toJson } from "../lang/json.js";
import type { Json, JsonObject } from "../lang/value.js";
import { isComputedKey } from "../plan/computed.js";
import { isSecretName } from "../secrets/names.js";
import { commonBase, relativeTo } from "./base-url.js";
import { headerIn } from "./body.js";
import { withoutCredentials } from "./credentials.js";
import {
  type Checks,
  type Draft,
  everyStep,
  type Note,
  type Request,
  type Step,
  type Todo,
  type Variable,
} from "./draft.js";
import { pathFrom } from "./files.js";
import { messageKeys, titleOf } from "./request.js";
import { rootOf, Speller, stated, unlessEmpty } from "./speller.js";
import { isPlaceholder, isText, nameIn, sketchOf, Template, type Text } from "./text.js";
import { hasKey, isValueObject, mapEntries } from "./value.js";
import { faultOf } from "./vet.js";

export interface Converted {
  readonly document: JsonObject;
  /** Masked, and each one line. */
  readonly notes: readonly Note[];
  /** The names to give with `--secret`, and with `--key`. */
  readonly secrets: readonly string[];
  readonly keys: readonly string[];
}

/** `source` is the source's path, and `folder` is where the action file will be. */
export interface Paths {
  readonly source: string;
  readonly folder: string;
}

const BUILT_IN = /^(?:NOW|TODAY)(?:_UTC)?$|^(?:TIMESTAMP|UUID|counter)$/;

export function documentOf(original: Draft, paths: Paths): Converted {
  const used = namesUsedIn(original);
  const { draft, vault } = withoutCredentials(original, used);
  const speller = new Speller(vault);
  const base = draft.baseUrl ?? commonBase(draft);
  const defined = [...(draft.defaults ?? []), ...(draft.vars ?? [])].map(({ name }) => name);
  const hasToken = [used, vault.names, new Set([...defined, ...everyStep(draft.steps).flatMap(namesSetBy)])].some(
    (names) => names.has("token"),
  );
  const writer = new Writer(speller, paths, base, hasToken);
  for (const name of defined) speller.setSoFar.add(name);
  const system = base === undefined ? undefined : { base_url: speller.text(base) };
  const actions = writer.steps(draft.steps);
  // These are worked out when they are used, so they may use what a step captures.
  const [defaults, vars] = [writer.variables(draft.defaults), writer.variables(draft.vars)];
  const needed = [...speller.needed].filter((name) => !BUILT_IN.test(name));
  const isSecret = (name: string): boolean =>
    vault.names.has(name) || vault.names.has(rootOf(name)) || isSecretName(name);
  const unused = [...vault.names].filter(
    (name) => !speller.setSoFar.has(name) && !speller.needed.has(name) && !BUILT_IN.test(name),
  );
  const notes = [
    ...(draft.notes ?? []).map((note) => ({ ...note, message: vault.maskedTitle(note.message) })),
    ...writer.notes,
  ];
  if (unused.length > 0)
    notes.push({
      message: `No request uses ${unused.join(", ")}. If you add one that does, give the value with --secret.`,
    });
  return {
    document: stated({
      name: draft.name === undefined ? undefined : speller.title(draft.name),
      system,
      defaults,
      vars,
      actions,
    }),
    notes,
    secrets: needed.filter(isSecret),
    keys: needed.filter((name) => !isSecret(name)),
  };
}

function namesSetBy(step: Step): string[] {
  if (step.kind === "section") return (step.vars ?? []).map(({ name }) => name);
  return step.kind === "set" ? [step.name] : step.kind === "todo" ? [] : (step.fields ?? []).map(({ save }) => save);
}

function namesUsedIn(part: unknown, names = new Set<string>()): Set<string> {
  if (part instanceof Template) {
    for (const piece of part.pieces) {
      if (isPlaceholder(piece)) names.add(nameIn(piece));
      else namesUsedIn(piece, names);
    }
  } else if (
    Array.isArray(part) ||
    (typeof part === "object" && part && Object.getPrototypeOf(part) === Object.prototype)
  )
    for (const inner of Object.values(part)) namesUsedIn(inner, names);
  return names;
}

class Writer {
  readonly notes: Note[] = [];

  /** With `hasToken`, the workflow knows a variable that restest would send with every request. */
  constructor(
    private readonly speller: Speller,
    private readonly paths: Paths,
    private readonly base: Text | undefined,
    private readonly hasToken: boolean,
  ) {}

  steps(steps: readonly Step[]): JsonObject[] {
    return steps.flatMap((step) => {
      if (step.kind === "section") for (const name of namesSetBy(step)) this.speller.setSoFar.add(name);
      const written = this.step(step);
      for (const name of namesSetBy(step)) this.speller.setSoFar.add(name);
      return written;
    });
  }

  variables(variables: readonly Variable[] = []): JsonObject | undefined {
    return unlessEmpty(Object.fromEntries(variables.map((one) => [one.name, this.definition(one)])));
  }

  private definition({ value, isComputed, isFile }: Variable): Json {
    if (isFile && isText(value))
      return this.speller.value({ $file: pathFrom(this.paths.folder, value, this.paths.source) ?? value, as: "bytes" });
    return this.speller.value(!isComputed && hasKey(value, isComputedKey) ? { $literal: value } : value);
  }

  private step(step: Step): JsonObject[] {
    const { speller } = this;
    switch (step.kind) {
      case "request":
        return this.request(step);
      case "todo":
        return [this.todo(step)];
      case "set":
        return [
          stated({ action: "set", key: step.name, value: this.definition(step), secret: step.isSecret || undefined }),
        ];
      case "section":
        return [
          stated({
            title: speller.title(step.title),
            vars: this.variables(step.vars),
            actions: this.steps(step.steps),
          }),
        ];
      case "native":
        return [
          stated({
            title: step.title && speller.title(step.title),
            ...speller.object(step.keys ?? {}),
            ...this.checks(step),
          }),
        ];
    }
  }

  private todo({ text: original, reason, place }: Todo): JsonObject {
    const { vault } = this.speller;
    const text = vault.masked(original.replace(/\r\n?/g, "\n").trim());
    const [line = "", more] = text.split("\n");
    const start = line.length > 100 || more !== undefined ? `${line.slice(0, 100)}…` : line;
    this.notes.push({
      place,
      message: `todo: ${reason ? `${vault.maskedTitle(reason).replace(/\.$/, "")}: ` : ""}${start}`,
    });
    return stated({ action: "todo", title: reason && this.speller.title(reason), text });
  }

  private request(request: Request): JsonObject[] {
    const { speller, paths } = this;
    const todos: JsonObject[] = [];
    const locate = (path: Text): Text | undefined => {
      const found = pathFrom(paths.folder, path, paths.source);
      if (!found)
        todos.push(
          this.todo({
            kind: "todo",
            text: sketchOf(path),
            reason: "The file to send is missing",
            place: request.place,
          }),
        );
      return found || undefined;
    };
    const relative = { ...request, url: relativeTo(this.base, request.url) };
    const isBare =
      this.hasToken && request.auth === undefined && headerIn(request.headers, "authorization") === undefined;
    const cookies = request.more?.cookies;
    const step = stated({
      title: speller.title(request.title?.trim() || titleOf(relative)),
      ...messageKeys({ ...relative, auth: isBare ? false : request.auth }, speller, locate),
      follow_redirects: request.followsRedirects === false ? false : undefined,
      ...speller.object(request.more ?? {}),
      ...(request.plainCookies && {
        cookies: speller.object({ ...request.plainCookies, ...(isValueObject(cookies) && cookies) }),
      }),
      status: speller.value(request.status),
      ...this.checks(request),
    });
    const fault = faultOf(step, paths.folder);
    if (fault === undefined) return [...todos, step];
    return [...todos, this.todo({ kind: "todo", text: toJson(step), reason: fault, place: request.place })];
  }

  private checks({ fields = [], tests = [], expect }: Checks): JsonObject {
    const { speller } = this;
    const written = fields.map(({ path: text, save, more }) => {
      const path = speller.text(text);
      if (more && Object.values(more).some((value) => value !== undefined))
        return { path, save, ...speller.object(more) };
      return path === save ? path : [path, save];
    });
    for (const { save } of fields) speller.setSoFar.add(save);
    const masked = tests.map((test) =>
      mapEntries(test, (value, key) =>
        key === "title" && isText(value) ? speller.vault.maskedTitle(sketchOf(value)) : value,
      ),
    );
    return stated({
      fields: unlessEmpty(written),
      tests: unlessEmpty(masked.map((test) => speller.object(test))),
      expect: expect && unlessEmpty(speller.object(expect)),
    });
  }
}
