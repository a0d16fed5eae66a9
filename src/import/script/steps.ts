// Effects as the checks of a request, and as steps.
import type { Checks, Field, Step, Value, ValueObject } from "../draft.js";
import { isPlaceholder, nameIn, Template } from "../text.js";
import { isValueList, leavesOf } from "../value.js";
import { type Effect, STATUS, type Test } from "./terms.js";

export interface Judged {
  /** Undefined if the scripts have no check of it that a request's `status` can say. */
  readonly status?: Value;
  readonly checks: Checks;
  readonly after: readonly Step[];
}

/** The effects of a request's scripts, all together. */
export function judged(effects: readonly Effect[]): Judged {
  const { status, used } = statusOf(effects);
  const steps = stepsOf(effects.filter((effect) => !used.includes(effect)));
  const [first, ...after] = steps;
  if (first?.kind !== "native") return { status, checks: {}, after: steps };
  return { status, checks: { fields: first.fields, tests: first.tests, expect: first.expect }, after };
}

function statusOf(effects: readonly Effect[]): { status?: Value; used: Effect[] } {
  const tests = effects.filter((effect) => effect.kind === "test").filter(({ test }) => test.path === STATUS.path);
  const isCode = (value: Value | undefined): boolean => typeof value === "number" && /^[1-5]\d\d$/.test(`${value}`);
  for (const effect of tests) {
    const { mode, value } = effect.test;
    if (mode === "===" ? isCode(value) : mode === "STRICT_IN" && isValueList(value) && value.every(isCode))
      return { status: value, used: [effect] };
  }
  for (const from of tests.filter(({ test }) => test.mode === "GTE" && /^[1-5]00$/.test(`${test.value}`))) {
    const start = Number(from.test.value);
    const to = tests.find(
      ({ test }) => test.value === start + (test.mode === "LT" ? 100 : 99) && /^LTE?$/.test(test.mode),
    );
    if (to) return { status: `${start / 100}xx`, used: [from, to] };
  }
  return { used: [] };
}

export function stepsOf(effects: readonly Effect[]): Step[] {
  const steps: Step[] = [];
  let group = new Group();
  const close = (): void => {
    steps.push(...group.steps());
    group = new Group();
  };
  for (const effect of effects) {
    if (effect.kind === "test" || effect.kind === "capture" || effect.kind === "schema") {
      if (!group.takes(effect)) close();
      group.add(effect);
    } else if (effect.kind === "if") {
      const [inner, otherwise] = [stepsOf(effect.effects), stepsOf(effect.otherwise)];
      if (inner.length + otherwise.length === 0) continue;
      close();
      const { path } = effect.condition;
      const field = path.startsWith("rt:") ? path : `rt:body.parse()${/^\[|^$/.test(path) ? "" : "."}${path}`;
      steps.push({
        kind: "section",
        title: "",
        condition: { ...keysOf(effect.condition), field },
        steps: inner,
        otherwise,
      });
    } else {
      close();
      steps.push(effect);
    }
  }
  close();
  return steps;
}

function keysOf({ path, mode, value, ifExists, nullable }: Test): ValueObject {
  return { field: path || "*", mode, value, if_exists: ifExists || undefined, nullable: nullable || undefined };
}

type Check = Extract<Effect, { kind: "test" | "capture" | "schema" }>;

/** The checks of one step, which captures first and tests after. */
class Group {
  private readonly tests = new Map<string, Extract<Check, { kind: "test" }>>();
  private readonly fields: Field[] = [];
  private expect: ValueObject | undefined;
  private readonly named = new Set<string>();
  private readsVariables = false;
  /** Paths that other checks have shown to be there, and to be truthy. */
  private readonly shown = new Set<string>();

  takes(check: Check): boolean {
    if (check.kind === "capture") return !this.named.has(check.field.save) && !this.readsVariables;
    return check.kind === "test" || !this.expect;
  }

  add(check: Check): void {
    if (check.kind === "schema") this.expect = { schema: check.schema };
    else if (check.kind === "capture") {
      this.fields.push({ ...check.field, path: check.field.path || "*" });
      this.named.add(check.field.save);
      this.show(check.field.path);
    } else {
      const { path, mode, value = null, ifExists } = check.test;
      const key = JSON.stringify(keysOf(check.test));
      if (!this.tests.has(key) || !check.isGuard) this.tests.set(key, check);
      this.readsVariables ||= path.startsWith("rt:vars");
      for (const leaf of leavesOf(value))
        if (leaf instanceof Template)
          for (const piece of leaf.pieces.filter(isPlaceholder)) this.named.add(nameIn(piece));
      if (ifExists || mode === "NOT_EXISTS" || mode === "FALSY") return;
      this.show(path);
      if (mode === "TYPE" && (value === "object" || value === "array")) this.shown.add(path);
      if (mode === "===" && typeof value === "number" && value !== 0) this.shown.add(path);
    }
  }

  private show(path: string): void {
    if (path !== "" && !path.startsWith("rt:")) this.shown.add("");
    // Only plain paths are taken apart; a guard too many does no harm.
    if (!path.includes('"')) for (const { index } of path.matchAll(/[.[]/g)) this.shown.add(path.slice(0, index));
  }

  steps(): Step[] {
    const { fields, expect } = this;
    const isImplied = ({ path, mode }: Test): boolean =>
      this.shown.has(path) && (mode === "PRESENT" || (mode === "TRUTHY" && path !== ""));
    const tests = [...this.tests.values()]
      .filter(({ test, isGuard }) => !isGuard || !isImplied(test))
      .map(({ test, title }) => ({ title, ...keysOf(test) }));
    return tests.length + fields.length > 0 || expect ? [{ kind: "native", fields, tests, expect }] : [];
  }
}
