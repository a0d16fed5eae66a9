import { Unfit } from "../lang/functions/definition.js";
import { evaluate } from "../lang/path/evaluate.js";
import { explainMiss } from "../lang/path/explain.js";
import { type Found, foundValue } from "../lang/path/match.js";
import { endsInFilter } from "../lang/path/path.js";
import { search } from "../lang/regex.js";
import { type Explanation, quote, say } from "../lang/sentence.js";
import { isList, isObject, type Json, lengthOf, typeOf } from "../lang/value.js";
import type { PathSlot, Slot } from "../plan/slot.js";
import type { Checks, Field } from "../plan/steps.js";
import { secretsInText } from "../secrets/exposed.js";
import { placeWithin } from "../source/place.js";
import { type Problem, Problems } from "../source/problem.js";
import type { Variables } from "../variables/variables.js";
import { callingIn, secretsFound } from "./exposure.js";
import type { Findings } from "./findings.js";
import { type Evidence, NotJson, type Target, targetOf } from "./reading.js";

/** A value, and the parts of it that are secret for where they stood. */
export interface Read {
  readonly value: Json;
  readonly secrets?: readonly Json[];
}

/** A field's value, or why it has none. */
export type Captured = Read | { readonly missing: Problem; readonly isUnreadable?: boolean };

export function located(slot: Pick<PathSlot, "place" | "text">, { message, hint, span }: Explanation): Problem {
  return { message, hint, place: placeWithin(slot.place, slot.text, span) };
}

/** The names that a step's fields and tests save, as far as they can be worked out. */
export function savedNames({ fields, tests }: Checks, variables: Variables): string[] {
  if (fields.length === 0 && !tests.some(({ save }) => save)) return [];
  return namesOf([...fields.map(({ name }) => name), ...tests.map(({ save }) => save)], variables);
}

/** Those of them whose old value is lost. A list that is appended to keeps its items. */
export function replacedNames(step: Checks, variables: Variables): string[] {
  return savedNames({ ...step, fields: step.fields.filter(({ append }) => !append) }, variables);
}

function namesOf(slots: readonly (Slot<string> | undefined)[], variables: Variables): string[] {
  return slots.flatMap(
    (name) => name?.known?.value ?? new Problems().attempt(undefined, () => variables.fill(name)) ?? [],
  );
}

/** Sets a variable, or unsets it. What was secret where it was read stays so. */
export function keep(name: string, read: Read | undefined, { variables }: Evidence, isMarked = false): void {
  variables.markSecret(read?.secrets ?? []);
  variables.set(name, read?.value, isMarked || (read !== undefined && isWhollySecret(read)));
}

function append(name: string, read: Read | undefined, { variables }: Evidence, isMarked = false): void {
  variables.markSecret(read?.secrets ?? []);
  variables.append(name, read ? read.value : [], isMarked);
}

function isWhollySecret({ value, secrets = [] }: Read): boolean {
  return secrets.includes(value);
}

/** Captures each field. One that finds nothing is unset, so that no later step uses a stale value. */
export function captureFields(
  fields: readonly Field[],
  evidence: Evidence,
  findings: Findings,
  lenient: boolean,
): void {
  for (const field of fields) {
    findings.guard(field.path.place, () => {
      const name = field.name.fill(evidence.variables);
      let captured: Captured | undefined;
      try {
        captured = capture(field, evidence);
      } finally {
        (field.append ? append : keep)(
          name,
          captured && "value" in captured ? captured : undefined,
          evidence,
          field.secret,
        );
      }
      if ("value" in captured || (field.optional && !captured.isUnreadable)) return;
      if (lenient) findings.warnings.push(captured.missing);
      else findings.fail([captured.missing], (missing) => missing);
    });
  }
}

/** The value of a path, as `dumps` and a pause show it. */
export function readPath(slot: PathSlot, evidence: Evidence, how: Partial<Field> = {}, root?: Json): Captured {
  try {
    return readFit(slot, evidence, how, root);
  } catch (error) {
    if (error instanceof Unfit) return { missing: located(slot, error), isUnreadable: true };
    throw error;
  }
}

function readFit(slot: PathSlot, evidence: Evidence, how: Partial<Field>, root: Json | undefined): Captured {
  const filled = slot.fill(evidence.variables);
  let target: Target;
  try {
    target = root === undefined ? targetOf(filled, evidence) : { ...filled, root };
  } catch (error) {
    if (error instanceof NotJson) return { missing: located(slot, error), isUnreadable: !error.isEmpty };
    throw error;
  }
  const { path, values } = target;
  const reading = {
    values,
    calling: callingIn(evidence),
    throughLists: how.throughLists,
    everyMatch: how.mode === "length" && endsInFilter(path),
  };
  const find = (within: Json): Found =>
    how.unwrap ? unwrapped(evaluate(path, within, reading)) : evaluate(path, within, reading);
  if (how.each) {
    const all = (isList(target.root) ? target.root : [target.root]).map(find);
    return {
      value: all.map((one) => foundValue(one) ?? null),
      secrets: all.flatMap((one) => secretsFound(target, one)),
    };
  }
  const found = find(target.root);
  if (found.kind !== "none") return { value: foundValue(found) ?? null, secrets: secretsFound(target, found) };
  return {
    missing: located(slot, explainMiss(path, found.miss, values, root === undefined ? undefined : how.from?.text)),
  };
}

function unwrapped(found: Found): Found {
  if (found.kind !== "list" || found.matches.length > 1) return found;
  const [match] = found.matches;
  return match ? { kind: "one", match } : { kind: "none", miss: found.emptied ?? { step: 0, tried: [] } };
}

function capture(field: Field, evidence: Evidence): Captured {
  const from = field.from && readPath(field.from, evidence);
  if (from && "missing" in from) return from;
  const own = readPath(field.path, evidence, field, from?.value);
  if ("missing" in own) return own;
  const read = from && isWhollySecret(from) ? { value: own.value, secrets: [own.value] } : own;
  const { value } = read;
  const lacks = (fault: string): Captured => ({
    missing: {
      place: field.path.place,
      message: say`${field.path.text} is ${quote(value, field.path.text)}, ${fault}.`,
    },
  });
  if (field.regex) {
    const regex = field.regex.fill(evidence.variables);
    const found = value === null || isList(value) || isObject(value) ? null : search(regex, String(value));
    const text = found && (found.length > 1 ? found.slice(1).find((group) => group !== undefined) : found[0]);
    if (typeof text !== "string") {
      const message = say`/${regex.source}/ finds nothing in ${field.path.text}, which is ${quote(value, field.path.text)}.`;
      return { missing: { place: field.regex.place, message } };
    }
    const around = [...(read.secrets ?? []), ...secretsInText(String(value))].map(String);
    const isOfSecret = around.some((secret) => secret.includes(text) && (isWhollySecret(read) || secret === text));
    return { value: text, secrets: isOfSecret ? [text] : around.filter((secret) => text.includes(secret)) };
  }
  if (field.mode === "type") return { value: typeOf(value) };
  if (field.mode === "keys") return isObject(value) ? { value: Object.keys(value) } : lacks("which has no keys");
  if (field.mode !== "length") return read;
  const length = value === null ? 0 : lengthOf(value);
  return length === undefined ? lacks("which has no length") : { value: length };
}
