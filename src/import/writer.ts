// The steps and variables of a draft in the keys of an action file. What `check` would refuse becomes a todo.
import { toJson } from "../lang/json.js";
import type { Json, JsonObject } from "../lang/value.js";
import { isComputedKey } from "../plan/computed.js";
import type { Place } from "../source/place.js";
import { relativeTo } from "./base-url.js";
import { headerIn } from "./body.js";
import { type Checks, type Note, namesSetBy, type Request, type Step, type Todo, type Variable } from "./draft.js";
import { pathFrom } from "./files.js";
import { messageKeys, titleOf } from "./request.js";
import { type Speller, stated, unlessEmpty } from "./speller.js";
import { isText, sketchOf, type Text } from "./text.js";
import { hasKey, isValueObject, mapEntries } from "./value.js";
import { faultOf } from "./vet.js";

/** `source` is the source's path, and `folder` is where the action file will be. */
export interface Paths {
  readonly source: string;
  readonly folder: string;
}

export class Writer {
  readonly notes: Note[] = [];

  /** With `hasToken`, the workflow knows a variable that restest would send with every request. */
  constructor(
    private readonly speller: Speller,
    private readonly paths: Paths,
    private readonly base: Text | undefined,
    private readonly hasToken: boolean,
    /** Whether each step is checked by itself. */
    private readonly vets: boolean,
  ) {}

  steps(steps: readonly Step[]): JsonObject[] {
    return steps.flatMap((step) => {
      if (step.kind === "section") for (const name of namesSetBy(step)) this.speller.setSoFar.add(name);
      const isPlain = step.kind === "set" || step.kind === "native";
      const written = this.step(step).map((one) => (isPlain ? this.vetted(one) : one));
      for (const name of namesSetBy(step)) this.speller.setSoFar.add(name);
      return written;
    });
  }

  /** One that is faulty, as in a circle of variables, goes into `todos`. */
  variables(variables: readonly Variable[] | undefined, todos: JsonObject[]): JsonObject | undefined {
    const all = new Map(variables?.map((one) => [one.name, this.definition(one)]));
    const faultIn = (vars: Map<string, Json>): string | undefined =>
      faultOf({ vars: Object.fromEntries(vars), actions: [] }, this.paths.folder);
    if (all.size === 0 || faultIn(all) === undefined) return unlessEmpty(Object.fromEntries(all));
    const sound = new Map<string, Json>();
    for (const [name, value] of all) {
      const reason = faultIn(sound.set(name, value));
      if (reason === undefined) continue;
      sound.delete(name);
      todos.push(this.todo({ kind: "todo", text: `${name} = ${toJson(value)}`, reason }));
    }
    return unlessEmpty(Object.fromEntries(sound));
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
      case "section": {
        if (step.condition) {
          const [actions, otherwise] = [this.steps(step.steps), unlessEmpty(this.steps(step.otherwise ?? []))];
          return [stated({ action: "if", ...speller.object(step.condition), actions, else: otherwise })];
        }
        const todos: JsonObject[] = [];
        const vars = this.variables(step.vars, todos);
        return [stated({ title: speller.title(step.title), vars, actions: [...todos, ...this.steps(step.steps)] })];
      }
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
    return [...todos, this.vetted(step, request.place)];
  }

  private vetted(step: JsonObject, place?: Place): JsonObject {
    const fault = this.vets ? faultOf({ actions: [step] }, this.paths.folder) : undefined;
    return fault === undefined ? step : this.todo({ kind: "todo", text: toJson(step), reason: fault, place });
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
