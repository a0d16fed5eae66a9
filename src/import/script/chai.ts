// The chains of `pm.expect(...)` and `pm.response.to`.
import { isList, isObject } from "../../lang/value.js";
import * as claims from "./claims.js";
import { RESPONSE_WORDS } from "./response.js";
import {
  type Claim,
  literal,
  memberOf,
  numberIn,
  refuse,
  type Subject,
  subjectIn,
  type Term,
  textIn,
} from "./terms.js";

/** A word of a chain, with its arguments if it is called. */
export interface Link {
  readonly word: string;
  readonly given?: readonly Term[];
}

/** What the words so far have said. As in chai, each lasts to the end of the chain. */
interface Flags {
  not?: boolean;
  deep?: boolean;
  nested?: boolean;
  include?: boolean;
  length?: boolean;
}

type Method = (subject: Subject, given: readonly Term[], flags: Flags) => Claim;

const FILLER = /^(?:to|be|been|is|that|which|and|has|have|with|at|of|same|but|does|still|also|an?|all|own)$/;
const INCLUDE = /^(?:include|contain)s?$/;
const LENGTH = /^length(?:Of)?$/;
const PROPERTY = /^(?:property|ownProperty|haveOwnProperty)$/;

const PROPERTIES: ReadonlyMap<string, (subject: Subject) => Claim> = new Map([
  ["ok", claims.truthy],
  ["true", (subject) => claims.same(subject, true)],
  ["false", (subject) => claims.same(subject, false)],
  ["null", (subject) => claims.same(subject, null)],
  ["undefined", (subject) => claims.not(claims.defined(subject))],
  ["exist", claims.present],
  ["empty", claims.empty],
]);

function order(mode: claims.Order): Method {
  return (subject, [bound], { length }) =>
    claims.ordered(
      length ? memberOf(subject, "length") : subject,
      mode,
      bound?.kind === "computed" && bound.type === "number" ? bound.value : numberIn(bound),
    );
}

const within: Method = (subject, given, flags) =>
  claims.all([order("GTE")(subject, given, flags), order("LTE")(subject, given.slice(1), flags)]);

const include: Method = (subject, [part], { deep, nested }) => {
  if (nested) refuse();
  if (part?.kind !== "literal" || !isObject(part.value)) return claims.includes(subject, part);
  const entries = Object.entries(part.value);
  if (deep || entries.length === 0) refuse();
  const each = entries.map(([key, value]) => claims.equal(memberOf(subject, key), literal(value), false));
  return { ...claims.all(each), fails: undefined };
};

const keys: Method = (subject, given, flags) => {
  const [first] = given;
  const names = first?.kind === "literal" && isList(first.value) ? first.value.map(literal) : given;
  if (names.length === 0) refuse();
  const size: Claim = { kind: "claim", holds: [{ path: subject.path, mode: "SIZE", value: names.length }] };
  if (new Set(names.map(textIn)).size < names.length) refuse();
  return claims.all([...names.map((name) => claims.hasKey(subject, textIn(name))), ...(flags.include ? [] : [size])]);
};

const ofType: Method = (subject, [name]) => {
  const type = textIn(name).toLowerCase();
  if (type === "undefined") return claims.not(claims.defined(subject));
  return type === "integer" ? refuse("chai has no type integer") : claims.ofType(subject, type);
};

const ofLength: Method = (subject, [size]) => {
  const length = memberOf(subject, "length");
  return { ...claims.same(length, numberIn(size)), needs: claims.present(length).holds };
};

const METHODS: readonly (readonly [RegExp, Method])[] = [
  [/^(?:equals?|eq)$/, (subject, [value], { deep = false }) => claims.equal(subject, value, deep)],
  [/^eqls?$/, (subject, [value]) => claims.equal(subject, value, true)],
  [/^(?:above|gt|greaterThan)$/, order("GT")],
  [/^(?:least|gte|greaterThanOrEqual)$/, order("GTE")],
  [/^(?:below|lt|lessThan)$/, order("LT")],
  [/^(?:most|lte|lessThanOrEqual)$/, order("LTE")],
  [/^within$/, within],
  [/^an?$/, ofType],
  [INCLUDE, include],
  [/^keys?$/, keys],
  [LENGTH, ofLength],
  [/^oneOf$/, (subject, [list], flags) => (flags.include ? refuse() : claims.oneOf(subject, list))],
  [/^match(?:es)?$/, (subject, [regex]) => claims.matches(subject, regex)],
  [
    /^string$/,
    (subject, [part]) => ({
      ...claims.includes({ ...subject, type: "string" }, literal(textIn(part))),
      needs: subject.type === "string" ? [] : claims.ofType(subject, "string").holds,
    }),
  ],
];

/** What a chain asserts of its target, in order. */
export function claimsOfChain(start: Term, links: readonly Link[]): Claim[] {
  const flags: Flags = {};
  const made: Claim[] = [];
  let target = start;
  for (const { word, given } of links) {
    const add = (claim: Claim): number => made.push(flags.not ? claims.not(claim) : claim);
    if (!given && FILLER.test(word)) continue;
    if (!given && (word === "not" || word === "deep" || word === "nested")) flags[word] = true;
    else if (!given && INCLUDE.test(word)) flags.include = true;
    else if (!given && LENGTH.test(word)) flags.length = true;
    else if (target.kind === "name" && target.name === "pm.response")
      add(RESPONSE_WORDS.get(given ? `${word}()` : word)?.(given ?? []) ?? refuse());
    else if (target.kind === "claim") add(ofClaim(target, { word, given }));
    else if (target.kind === "typeof" && /^(?:equals?|eq|eqls?)$/.test(word))
      add(claims.ofTypeName(target.of, textIn(given?.[0])));
    else if (!given) add(PROPERTIES.get(word)?.(subjectIn(target)) ?? refuse());
    else if (PROPERTY.test(word)) {
      const [claim, member] = property(subjectIn(target), given, flags);
      add(claim);
      target = flags.not ? { kind: "undefined" } : member;
    } else {
      add(METHODS.find(([names]) => names.test(word))?.[1](subjectIn(target), given, flags) ?? refuse());
      flags.include ||= INCLUDE.test(word);
      flags.length ||= LENGTH.test(word);
    }
  }
  return made.length > 0 ? made : refuse("This assertion checks nothing");
}

function ofClaim(claim: Claim, { word, given }: Link): Claim {
  const [value] = given ?? [];
  const isEquality = /^(?:equals?|eq|eqls?)$/.test(word) && value?.kind === "literal";
  const wanted = !given ? word : isEquality && typeof value.value === "boolean" ? String(value.value) : "";
  return wanted === "true" || wanted === "ok" ? claim : wanted === "false" ? claims.not(claim) : refuse();
}

function property(subject: Subject, [name, value]: readonly Term[], flags: Flags): [Claim, Subject] {
  const key = textIn(name);
  if (flags.nested && !/^[\w-]+(?:\.[\w-]+|\[\d+\])*$/.test(key)) refuse();
  const steps = flags.nested ? (key.match(/[\w-]+|\[\d+/g) ?? []) : [key];
  const member = steps.reduce(
    (parent: Subject, step) => memberOf(parent, flags.nested && step.startsWith("[") ? Number(step.slice(1)) : step),
    subject,
  );
  if (value?.kind === "undefined") refuse();
  const claim = value ? claims.equal(member, value, flags.deep ?? false) : claims.defined(member);
  const isThere = value && flags.not ? (claims.present(subject).holds ?? []) : [];
  return [{ ...claim, needs: [...isThere, ...(claim.needs ?? [])] }, member];
}
