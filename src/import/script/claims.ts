// JavaScript's and chai's questions, as tests that give the same answer, types included.
import { isList, isObject } from "../../lang/value.js";
import type { Value } from "../draft.js";
import { typed } from "../text.js";
import { type Claim, memberOf, refuse, type Subject, type Term, type Test } from "./terms.js";

const OPPOSITE = { GT: "LTE", GTE: "LT", LT: "GTE", LTE: "GT" } as const;
export type Order = keyof typeof OPPOSITE;

function claim(holds: Test | undefined, fails: Test | undefined, needs: readonly Test[] = []): Claim {
  return { kind: "claim", needs, holds: holds && [holds], fails: fails && [fails] };
}

export function not({ needs, holds, fails }: Claim): Claim {
  return { kind: "claim", needs, holds: fails, fails: holds };
}

export function all(claims: readonly Claim[]): Claim {
  const [first, second] = claims;
  if (first && !second) return first;
  const holds = claims.every((one) => one.holds) ? claims.flatMap((one) => one.holds ?? []) : undefined;
  return { kind: "claim", needs: claims.flatMap(({ needs = [] }) => needs), holds };
}

/** Either of two equalities of one subject is a choice of values. */
export function either(left: Claim, right: Claim): Claim {
  const both = not(all([not(left), not(right)]));
  const tests = [...(left.holds ?? []), ...(right.holds ?? [])];
  const path = tests[0]?.path ?? "";
  if (!left.holds || !right.holds || tests.length !== 2) return both;
  if (!tests.every((test) => test.path === path && (test.mode === "===" || test.mode === "STRICT_IN"))) return both;
  const value = tests.flatMap((test) => (test.mode === "===" ? [test.value ?? null] : (test.value ?? [])));
  return { ...both, holds: [{ path, mode: "STRICT_IN", value }] };
}

export function valueIn(term: Term | undefined): Value {
  if (term?.kind === "literal" || term?.kind === "computed") return term.value;
  return term?.kind === "subject" && term.variable !== undefined ? typed(term.variable) : refuse();
}

/** A list or an object is only ever `===` to itself. */
export function scalarIn(term: Term | undefined): Value {
  const isComposite = term?.kind === "literal" && (isList(term.value) || isObject(term.value));
  return isComposite ? refuse("A script compares a list or an object by identity") : valueIn(term);
}

function isScalar({ path, type }: Subject): Test[] {
  return type ? [] : [{ path, mode: "NOT_TYPE", value: ["array", "object"], ifExists: true }];
}

export function same({ path }: Subject, value: Value): Claim {
  return claim({ path, mode: "===", value }, { path, mode: "!==", value, ifExists: true });
}

export function equal(subject: Subject, expected: Term | undefined, isDeep: boolean): Claim {
  if (expected?.kind === "undefined") return not(defined(subject));
  if (!isDeep && expected?.kind === "subject" && !subject.type) {
    // The variable may hold a list or an object.
    const equality = same(subject, valueIn(expected));
    return { ...equality, needs: isScalar(subject) };
  }
  return same(subject, isDeep ? valueIn(expected) : scalarIn(expected));
}

export function looselyEqual(subject: Subject, expected: Term): Claim {
  if (expected.kind === "undefined") return not(present(subject));
  if (expected.kind !== "literal") return refuse();
  const { value } = expected;
  if (value === null) return not(present(subject));
  if (typeof value === subject.type) return same(subject, value);
  const isWord = typeof value === "string" && Number.isNaN(Number(value));
  if (isWord) return { ...same(subject, value), needs: isScalar(subject) };
  if (typeof value === "boolean") return claim({ path: subject.path, mode: "===", value }, undefined);
  return claim({ path: subject.path, mode: "EQUALS", value: scalarIn(expected) }, undefined);
}

export function truthy({ path }: Subject): Claim {
  return claim({ path, mode: "TRUTHY" }, { path, mode: "FALSY" });
}

export function present({ path }: Subject): Claim {
  return claim({ path, mode: "PRESENT" }, { path, mode: "NOT_EXISTS" });
}

export function defined(subject: Subject): Claim {
  const { parent, key, path, type } = subject;
  if (type) return present(subject);
  if (parent && typeof key === "string") return hasKey(parent, key);
  if (parent && typeof key === "number") return ordered(memberOf(parent, "length"), "GT", key);
  return claim({ path, mode: "PRESENT", nullable: true }, undefined);
}

/** A key counts even if its value is null. */
export function hasKey(subject: Subject, value: string): Claim {
  const { path } = subject;
  if (!memberOf(subject, value).parent) refuse();
  const isAnObject = { path, mode: "TYPE", value: "object" };
  return claim({ path, mode: "CONTAINS", value }, { path, mode: "NOT_CONTAINS", value }, [isAnObject]);
}

export function ofType({ path, type }: Subject, value: string): Claim {
  if (!/^(?:string|number|integer|boolean|array|object|null)$/.test(value)) refuse();
  return claim({ path, mode: "TYPE", value }, type ? undefined : { path, mode: "NOT_TYPE", value, ifExists: true });
}

export function ordered({ path, type }: Subject, mode: Order, value: Value, takesText = false): Claim {
  const needs = type === "number" || takesText ? [] : [{ path, mode: "TYPE", value: "number" }];
  const isTotal = type === "number" || !takesText;
  return claim({ path, mode, value }, isTotal ? { path, mode: OPPOSITE[mode], value } : undefined, needs);
}

export function includes({ path, type }: Subject, part: Term | undefined): Claim {
  const [value, strict] = [scalarIn(part), type === "string" ? "" : "STRICT_"];
  const needs = part?.kind === "subject" ? isScalar(part) : [];
  return claim({ path, mode: `${strict}CONTAINS`, value }, { path, mode: `${strict}NOT_CONTAINS`, value }, needs);
}

export function oneOf({ path }: Subject, list: Term | undefined): Claim {
  if (list?.kind !== "literal" || !isList(list.value) || list.value.length === 0) return refuse();
  const values = list.value.map((value) => scalarIn({ kind: "literal", value }));
  const fails = values.map((value) => ({ path, mode: "!==", value, ifExists: true }));
  return { kind: "claim", holds: [{ path, mode: "STRICT_IN", value: values }], fails };
}

export function empty({ path }: Subject): Claim {
  return claim({ path, mode: "SIZE", value: 0 }, { path, mode: "SIZE-GT", value: 0 });
}

export function onText({ path }: Subject, mode: string, value: Value): Claim {
  return claim({ path, mode, value }, undefined);
}

export function matches(subject: Subject, regex: Term | undefined): Claim {
  if (regex?.kind !== "regex") return refuse();
  return onText(subject, "MATCHES", regex.source);
}

export function claimOf(term: Term | undefined): Claim {
  if (term?.kind === "claim") return term;
  if (term?.kind === "literal" && term.value === true) return { kind: "claim", holds: [] };
  return term?.kind === "subject" ? truthy(term) : refuse();
}

/** `typeof subject === name` */
export function ofTypeName(subject: Subject, name: string): Claim {
  if (name === "undefined") return not(defined(subject));
  return /^(?:string|number|boolean)$/.test(name) ? ofType(subject, name) : refuse();
}
