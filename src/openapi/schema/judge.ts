// Runs translated schemas with the validator, and compiles each when a value first gets to it.
import type { Ajv, ErrorObject, ValidateFunction } from "ajv";
import { rememberingItems } from "../../lang/check/json-schema/remember.js";
import { validatorOf } from "../../lang/check/json-schema/validator.js";
import { loadPackage } from "../../lang/packages.js";
import { compileRegex, degreeOf, STEPS_WITHOUT_A_LIMIT } from "../../lang/regex.js";
import type { Json } from "../../lang/value.js";
import type { Schema } from "./rules.js";
import { type Spot, StandIns } from "./stand-ins.js";

type Context = NonNullable<Parameters<ValidateFunction>[1]>;

/** Each branch of a union goes down the same value. From this depth on verdicts are kept, or time would explode. */
const REMEMBERED_FROM = 8;

class MayRunAway extends Error {}

export class Judge {
  standIns: StandIns;
  compilations = 0;
  private readonly compiled = { quick: new Map<Schema, ValidateFunction>(), full: new Map<Schema, ValidateFunction>() };
  private idle: { quick?: Ajv | undefined; full?: Ajv | undefined } = {};
  private verdicts = new Map<Schema, Map<Json, boolean>>();
  private depth = 0;
  private stepsLeft = Number.POSITIVE_INFINITY;

  /** One for copies of a body judges what they share only once. */
  constructor(readonly isForCopies = false) {
    this.standIns = new StandIns(isForCopies);
  }

  /** Forgets the last value. */
  reset(): void {
    [this.verdicts, this.depth] = [new Map(), 0];
    if (!this.isForCopies) this.standIns = new StandIns(false);
  }

  /** Undefined if its patterns could take long. Most cannot, and a time limit costs more than a whole check. */
  withoutTimeLimit<T>(work: () => T): T | undefined {
    this.stepsLeft = STEPS_WITHOUT_A_LIMIT;
    try {
      return work();
    } catch (error) {
      if (!(error instanceof MayRunAway)) throw error;
      this.reset();
      return undefined;
    } finally {
      this.stepsLeft = Number.POSITIVE_INFINITY;
    }
  }

  private metered(source: string): { test(text: string): boolean; toString(): string } {
    const regex = compileRegex(source);
    const degree = degreeOf(regex);
    const test = (text: string): boolean => {
      if (Number.isFinite(this.stepsLeft))
        this.stepsLeft -= Math.min((text.length + 1) ** degree, STEPS_WITHOUT_A_LIMIT);
      if (this.stepsLeft <= 0) throw new MayRunAway();
      return regex.test(text);
    };
    return { test, toString: () => String(regex) };
  }

  passes(schema: Schema, value: Json, spot: Spot): boolean {
    return this.validator(schema, "quick")(value, contextOf(spot));
  }

  /** Their paths start at the value. A schema under `holds` gives one error, whatever is wrong inside. */
  errors(schema: Schema, value: Json, spot: Spot): readonly ErrorObject[] {
    const validate = this.validator(schema, "full");
    return validate(value, contextOf(spot)) ? [] : (validate.errors ?? []);
  }

  private validator(schema: Schema, mode: "quick" | "full"): ValidateFunction {
    const known = this.compiled[mode].get(schema);
    if (known) return known;
    // One that a time limit stops halfway is not used again.
    const ajv = this.idle[mode] ?? this.create(mode === "full");
    this.idle[mode] = undefined;
    const validate = ajv.compile(schema);
    this.idle[mode] = ajv;
    this.compiled[mode].set(schema, validate);
    this.compilations++;
    return validate;
  }

  private create(isFull: boolean): Ajv {
    const regExp = Object.assign((source: string) => this.metered(source), { code: "metered" });
    const options = { code: { regExp }, allErrors: isFull, verbose: isFull, messages: isFull, meta: false };
    const ajv = validatorOf(loadPackage("ajv/dist/2020.js").Ajv2020, options);
    return (this.isForCopies ? rememberingItems(ajv) : ajv)
      .addKeyword({
        keyword: "meets",
        errors: false,
        compile: (test: (value: Json) => boolean) => (value: Json, context?: Context) =>
          test(context ? this.standIns.originalOf(value, context.parentData, context.parentDataProperty) : value),
      })
      .addKeyword({ keyword: "holds", errors: false, compile: (target: () => Schema) => this.holding(target) });
  }

  private holding(target: () => Schema): (value: Json, context?: Context) => boolean {
    let validate: ValidateFunction | undefined;
    return (value, context) => {
      validate ??= this.validator(target(), "quick");
      const kept = this.depth >= REMEMBERED_FROM && typeof value === "object" ? this.verdictsOf(target()) : undefined;
      this.depth++;
      const verdict = kept?.get(value) ?? validate(value, context);
      this.depth--;
      kept?.set(value, verdict);
      return verdict;
    };
  }

  private verdictsOf(schema: Schema): Map<Json, boolean> {
    const verdicts = this.verdicts.get(schema) ?? new Map<Json, boolean>();
    this.verdicts.set(schema, verdicts);
    return verdicts;
  }
}

function contextOf({ parent, key }: Spot): Context {
  return { instancePath: "", parentData: Object(parent), parentDataProperty: key, rootData: {}, dynamicAnchors: {} };
}
