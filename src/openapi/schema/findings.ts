// From the validator's errors to what is wrong where. Of a union, only the nearest branch is kept.
import type { ErrorObject } from "ajv";
import { isList, isObject, type Json, own } from "../../lang/value.js";
import type { Judge } from "./judge.js";
import type { Branch, Rule, Rules, Schema } from "./rules.js";
import { type Spot, valueAt } from "./stand-ins.js";

export interface Finding {
  readonly steps: readonly (string | number)[];
  readonly value: Json;
  readonly error: ErrorObject;
  readonly rule: Exclude<Rule, { kind: "holds" }>;
  readonly isSecret?: boolean;
  /** How many branches the innermost union has, if this is from the nearest of them. */
  readonly nearestOf?: number;
  /** The branches of a `oneOf` that hold, counted from 1, if too many do. */
  readonly matches?: readonly number[];
}

/** Explains one value. */
export class Findings {
  private readonly known = new Map<Schema, Map<Json, readonly Finding[]>>();

  constructor(
    private readonly judge: Judge,
    private readonly rules: Rules,
  ) {}

  of(schema: Schema, seen: Json, spot: Spot): readonly Finding[] {
    const known = this.known.get(schema) ?? new Map<Json, readonly Finding[]>();
    const findings =
      known.get(seen) ?? this.judge.errors(schema, seen, spot).flatMap((one) => this.from(one, seen, spot));
    if (typeof seen === "object") this.known.set(schema, known.set(seen, findings));
    return findings;
  }

  private from(error: ErrorObject, seen: Json, spot: Spot): readonly Finding[] {
    const rule = this.rules.of(error.parentSchema);
    // `if` only sums up its branch, and `propertyNames` and `contains` sum up what is inside them.
    const isSummedUp = error.propertyName !== undefined || this.isInContains(error);
    if (!rule || error.keyword === "if" || isSummedUp) return [];
    const steps: (string | number)[] = [];
    for (const escaped of error.instancePath.split("/").slice(1)) {
      const key = isList(seen) ? Number(escaped) : escaped.replaceAll("~1", "/").replaceAll("~0", "~");
      spot = { parent: seen, key };
      seen = valueAt(spot);
      steps.push(key);
    }
    const below = (found: Finding): Finding => ({ ...found, steps: [...steps, ...found.steps] });
    if (rule.kind === "holds")
      return this.of(rule.target(), seen, spot).map((found) =>
        below(rule.isSecret ? { ...found, isSecret: true } : found),
      );
    const finding = { steps, error, rule, value: this.judge.standIns.originalOf(seen, spot.parent, spot.key) };
    if (rule.kind !== "union" || rule.branches.length === 0) return [finding];

    const matches = rule.branches.flatMap(({ schema }, index) =>
      this.judge.passes(schema, seen, spot) ? index + 1 : [],
    );
    if (matches.length > 0) return [{ ...finding, matches }];
    const tried = rule.branches.map((branch) => {
      const findings = this.of(branch.schema, seen, spot);
      return { findings, distance: distanceOf(branch, findings, seen) };
    });
    const { findings } = tried.reduce((best, next) => (next.distance < best.distance ? next : best));
    // What one branch keeps secret, another must not show.
    const hidden = tried.flatMap((one) => one.findings.filter((found) => found.rule.kind === "leak" || found.isSecret));
    const secrets = new Set(hidden.map((found) => found.steps.join("/")));
    return findings.map((found) =>
      below({ nearestOf: tried.length, ...found, ...(secrets.has(found.steps.join("/")) && { isSecret: true }) }),
    );
  }

  private isInContains({ schemaPath }: ErrorObject): boolean {
    return /\/contains\//.test(schemaPath.replace(/\/(?:properties|patternProperties|dependentSchemas)\/[^/]*/g, ""));
  }
}

/** A wrong type is farthest, then a wrong tag. Else each faulty property counts against, and each known one for. */
function distanceOf({ names }: Branch, findings: readonly Finding[], value: Json): number {
  const isWrongType = findings.some(({ steps, error }) => steps.length === 0 && error.keyword === "type");
  const isWrongTag = findings.some(
    ({ steps, rule }) => steps.length <= 1 && rule.kind === "demand" && rule.demand.isTag,
  );
  const faulty = isObject(value) ? new Set(findings.map((found) => found.steps[0] ?? found)).size : findings.length;
  const present = [...names].filter((name) => own(value, name) !== undefined).length;
  return (isWrongType ? 1e12 : 0) + (isWrongTag ? 1e9 : 0) + faulty - 1.5 * present;
}
