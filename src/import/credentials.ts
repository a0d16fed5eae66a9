// A draft without its credentials.
import { isPublicParam } from "../http/auth/schemes.js";
import { isSecretName, isSecretPath } from "../secrets/names.js";
import { passwordsOf, withAuthApart } from "./auth.js";
import {
  type Auth,
  type Body,
  type Checks,
  type Draft,
  everyStep,
  type Request,
  type Section,
  type Step,
  type Value,
  type ValueObject,
  type Variable,
} from "./draft.js";
import { Finder } from "./finder.js";
import { withRenamed } from "./rename.js";
import { isText, sketchOf, variable } from "./text.js";
import { isValueList, isValueObject, mapEntries } from "./value.js";
import { Vault } from "./vault.js";

/** `used` are the variables that the draft refers to. */
export function withoutCredentials(draft: Draft, used: ReadonlySet<string>): { draft: Draft; vault: Vault } {
  const steps = everyStep(draft.steps);
  const captured = new Set(
    steps.flatMap((step) => ("fields" in step ? (step.fields ?? []).map(({ save }) => save) : [])),
  );
  const variables = [
    ...(draft.defaults ?? []),
    ...(draft.vars ?? []),
    ...steps.flatMap((step) => (step.kind === "set" ? [step] : step.kind === "section" ? (step.vars ?? []) : [])),
  ];
  const defined = new Map(variables.map(({ name, value }) => [name, value]));
  const taken = new Set([...used, ...captured, ...defined.keys()]);
  // A variable may be defined before the request that shows it to be a credential, or by way of other variables.
  for (let carriers = new Set<string>(); ; ) {
    const vault = new Vault(taken);
    for (const value of draft.hidden ?? []) vault.hide(value);
    const remover = new Remover(vault, carriers, defined);
    const result = remover.draft(draft);
    if (
      remover.finder.carriers.size === carriers.size ||
      !variables.some(({ name }) => remover.finder.carriers.has(name) && !carriers.has(name))
    ) {
      for (const name of remover.finder.carriers) vault.names.add(name);
      return { draft: result, vault };
    }
    carriers = new Set([...carriers, ...remover.finder.carriers]);
  }
}

class Remover {
  readonly finder: Finder;
  /** The value that each variable has so far, if it is a literal credential. */
  private readonly current = new Map<string, string | undefined>();
  private readonly otherNames = new Map<string, string>();

  constructor(
    private readonly vault: Vault,
    private readonly carriers: ReadonlySet<string>,
    private readonly defined: ReadonlyMap<string, Value>,
  ) {
    this.finder = new Finder(vault, defined);
  }

  draft(draft: Draft): Draft {
    for (const name of draft.carriers ?? []) this.finder.carriers.add(name);
    return {
      ...draft,
      baseUrl: draft.baseUrl && this.finder.text(draft.baseUrl),
      defaults: draft.defaults?.flatMap((one) => this.variable(one)),
      vars: draft.vars?.flatMap((one) => this.variable(one)),
      steps: draft.steps.flatMap((step) => this.step(step)),
    };
  }

  private step(step: Step): Step[] {
    if (step.kind === "todo") {
      for (const name of this.vault.carriersIn(step.text)) if (this.defined.has(name)) this.finder.carriers.add(name);
      return [step];
    }
    if (step.kind === "set") return this.variable(step, true);
    if (step.kind === "native") return [{ ...step, ...this.checks(step) }];
    if (step.kind === "request") {
      // A header may override these, and they are credentials all the same.
      for (const password of passwordsOf(step)) this.vault.hide(password);
      return [this.request(withAuthApart(step))];
    }
    const section = (step.vars ?? []).reduce((whole, one) => this.withOwnName(whole, one), step);
    const vars = section.vars?.flatMap((one) => this.variable(one));
    const condition = section.condition && this.test(section.condition);
    const steps = section.steps.flatMap((inner) => this.step(inner));
    return [{ ...section, vars, condition, steps, otherwise: section.otherwise?.flatMap((inner) => this.step(inner)) }];
  }

  /** `--secret` wins over a section's variables too, so a second credential of one name needs another. */
  private withOwnName(section: Section, { name, value }: Variable): Section {
    const first = this.current.get(name);
    if (first === undefined || first === value) return section;
    const key = `${name} ${isText(value) ? sketchOf(value) : String(value)}`;
    const other = this.otherNames.get(key) ?? this.vault.freeName(name);
    this.otherNames.set(key, other);
    this.vault.names.add(other);
    return withRenamed(section, name, other);
  }

  private variable<Kind extends Variable>(one: Kind, isStep = false): Kind[] {
    const { name, value } = one;
    if (one.isComputed || one.isFile) return [one];
    const isSecret = one.isSecret || isSecretName(name) || this.carriers.has(name);
    if (!isSecret) return [{ ...one, value: this.finder.value(value) }];
    if (value === "" || value === null) {
      this.vault.names.add(name);
      return isStep ? [one] : [];
    }
    if (typeof value === "boolean") return [one];
    const isLiteral = typeof value === "string" || (!isText(value) && !isValueList(value) && !isValueObject(value));
    const [text, isFirst] = [isLiteral ? String(value) : undefined, !this.current.has(name)];
    const isSame = text !== undefined && this.current.get(name) === text;
    this.current.set(name, text);
    if (text === undefined) return [{ ...one, value: this.finder.value(value, name) }];
    const given = isFirst || isSame ? name : this.vault.freeName(name);
    this.vault.keep(text, given);
    this.vault.hide(text.replace(/^(?:Bearer|Basic|Token) +/i, ""));
    return given === name ? [] : [{ ...one, value: variable(given) }];
  }

  private request(request: Request): Request {
    const { finder } = this;
    return {
      ...request,
      auth: request.auth && this.auth(request.auth),
      url: finder.text(request.url),
      query: request.query?.map((pair) => finder.field(pair)),
      headers: request.headers?.map((pair) => finder.header(pair)),
      body: request.body && this.body(request.body),
      more:
        request.more &&
        mapEntries(request.more, (value, key) =>
          key === "cookies" && isValueObject(value)
            ? mapEntries(value, (item, name) => finder.value(item, name))
            : finder.value(value),
        ),
      ...this.checks(request),
    };
  }

  private auth(auth: Auth): Auth {
    const { finder } = this;
    if (auth.kind === "bearer") return { ...auth, token: finder.secret(auth.token, "token") };
    if ("keys" in auth) {
      const param = (value: Value, name: string): Value =>
        finder.value(value, isText(value) && isPublicParam(name, sketchOf(value)) ? undefined : name);
      const keys = mapEntries(auth.keys, (value, key) =>
        key === "params" && isValueObject(value)
          ? mapEntries(value, param)
          : finder.value(value, isSecretName(key) ? key : undefined),
      );
      return { ...auth, keys };
    }
    // Some APIs take their key as the user, with no password.
    const isKey =
      auth.password === "" && (typeof auth.user !== "string" || /^[^@]{12,}$|\d.*[_-]|[_-].*\d/.test(auth.user));
    const user = isKey ? finder.secret(auth.user, "password") : finder.text(auth.user);
    return { ...auth, user, password: finder.secret(auth.password, "password") };
  }

  private body(body: Body): Body {
    const { finder } = this;
    if (body.kind === "json") return { ...body, value: finder.value(body.value) };
    if (body.kind === "text") return { ...body, text: finder.text(body.text) };
    if (body.kind === "file") return body;
    if (body.kind !== "graphql") return { ...body, fields: body.fields.map((pair) => finder.field(pair)) };
    return { ...body, query: finder.text(body.query), variables: body.variables && finder.value(body.variables) };
  }

  private checks({ fields, tests, expect }: Checks): Checks {
    for (const { save } of fields ?? []) this.current.set(save, undefined);
    return {
      tests: tests?.map((test) => this.test(test)),
      expect: expect && mapEntries(expect, (value, key) => (key === "schema" ? value : this.pattern(value))),
    };
  }

  private test(test: ValueObject): ValueObject {
    const { field, mode = "EQ", value } = test;
    const path = isText(field) ? sketchOf(field) : "";
    if (value === undefined || typeof mode !== "string" || !/EQ|=|CONTAINS|SAME|STRICT|^IS$/i.test(mode)) return test;
    const lastKey = path.match(/[\w-]+/g)?.findLast((word) => !/^-?\d+$/.test(word));
    const key = isSecretPath(path) && !path.endsWith(")") ? lastKey : undefined;
    return { ...test, value: this.finder.value(value, [value].flat().every(isText) ? key : undefined) };
  }

  /** A matcher is no credential, whatever key it stands under. */
  private pattern(value: Value, key?: string): Value {
    if (isValueList(value)) return value.map((item) => this.pattern(item, key));
    if (isValueObject(value))
      return mapEntries(value, (item, name) =>
        this.pattern(
          item,
          isSecretName(name)
            ? name
            : name.startsWith("$") && !/^\$(?:eq|exact|literal|strict)/.test(name)
              ? undefined
              : key,
        ),
      );
    return typeof value === "string" && !value.startsWith("$") ? this.finder.value(value, key) : value;
  }
}
