// An expression as a term.
import type { AnyNode, CallExpression, Literal, MemberExpression, ObjectExpression } from "acorn";
import { isList, isObject, type Json, own } from "../../lang/value.js";
import { type Text, typed, variable } from "../text.js";
import * as claims from "./claims.js";
import type { Dialect } from "./dialects.js";
import { drawnBy } from "./drawn.js";
import type { Locals } from "./locals.js";
import { binary, builtIn, joined, method, textOf } from "./operators.js";
import type { Stores } from "./stores.js";
import { wordOf } from "./syntax.js";
import {
  BODY,
  type Effect,
  header,
  headerValue,
  IS_JSON,
  literal,
  memberOf,
  numberIn,
  refuse,
  subjectIn,
  TEXT,
  type Term,
  type Test,
  textIn,
} from "./terms.js";

export interface Setting {
  readonly dialect: Dialect;
  readonly stores: Stores;
  /** False before the request. */
  readonly hasResponse: boolean;
  /** Reads the tool's `{{name}}` in a text; undefined if it cannot. */
  readonly template?: (text: string) => Text | undefined;
}

/** Reads the expressions of one statement. */
export class Expressions {
  /** What must hold for them not to throw. */
  readonly guards: Test[] = [];
  /** Steps that work out the time or a random number, before them. */
  readonly drawn: Effect[] = [];
  readonly reads = new Set<string>();

  constructor(
    private readonly setting: Setting,
    private readonly locals: Locals,
  ) {}

  term(node: AnyNode): Term {
    switch (node.type) {
      case "Literal":
        return literalOf(node);
      case "Identifier":
        if (this.locals.has(node.name)) return this.locals.get(node.name, this.reads);
        return node.name === "undefined" ? { kind: "undefined" } : this.global(node.name);
      case "TemplateLiteral":
        return joined(
          node.quasis.flatMap(({ value }, index) => {
            const inner = node.expressions[index];
            return [value.cooked ?? "", inner ? textOf(this.term(inner)) : ""];
          }),
        );
      case "ArrayExpression":
        return literal(node.elements.map((item) => this.json(item ?? refuse())));
      case "ObjectExpression":
        return this.object(node);
      case "ChainExpression":
        return this.term(node.expression);
      case "MemberExpression":
        return this.member(this.term(node.object), this.key(node), node.optional);
      case "CallExpression":
        return this.draw(node) ?? this.call(node);
      case "BinaryExpression":
        return binary(node.operator, this.term(node.left), this.term(node.right));
      case "LogicalExpression":
        return this.logical(node.operator, this.term(node.left), this.term(node.right));
      case "UnaryExpression":
        return unary(node.operator, this.term(node.argument));
      default:
        return refuse();
    }
  }

  /** The dotted name of a function that is a global's. */
  nameOf(node: AnyNode): string | undefined {
    if (node.type === "Identifier") return this.locals.has(node.name) ? undefined : node.name;
    if (node.type !== "MemberExpression" || !wordOf(node)) return undefined;
    const parent = this.nameOf(node.object);
    return parent && `${parent}.${wordOf(node)}`;
  }

  key(node: MemberExpression): string | number {
    const key = node.computed ? this.json(node.property) : wordOf(node);
    return typeof key === "string" || typeof key === "number" ? key : refuse();
  }

  member(parent: Term, key: string | number, isOptional = false): Term {
    if (parent.kind === "name") {
      if (parent.name === "tests") return this.locals.get(`tests ${key}`, this.reads);
      const scope = this.setting.dialect.stores.get(parent.name);
      return scope
        ? this.variable(this.setting.stores.read(String(key), scope), key)
        : this.global(`${parent.name}.${key}`);
    }
    if (parent.kind === "literal") {
      const { value } = parent;
      const found = isObject(value) ? own(value, String(key)) : isList(value) ? value[Number(key)] : undefined;
      return found === undefined ? refuse() : literal(found);
    }
    const { path } = subjectIn(parent);
    if (typeof key === "number")
      this.guards.push({ path, mode: "TYPE", value: "array", ifExists: isOptional, nullable: isOptional });
    else if (!isOptional) this.guards.push({ path, mode: "PRESENT" });
    return memberOf(subjectIn(parent), key);
  }

  private variable(term: Term, name: string | number): Term {
    this.reads.add(String(name));
    return term;
  }

  private global(name: string): Term {
    const value = this.setting.dialect.values.get(name);
    return value ? this.ofResponse(value) : { kind: "name", name };
  }

  private ofResponse(term: Term | "json"): Term {
    if (!this.setting.hasResponse) refuse("There is no response before the request");
    if (term === "json") this.guards.push(IS_JSON);
    return term === "json" ? BODY : term;
  }

  private json(node: AnyNode): Json {
    const term = this.term(node);
    return term.kind === "literal" ? term.value : refuse();
  }

  private object({ properties }: ObjectExpression): Term {
    const entries = properties.map((one): [string, Json] => {
      if (one.type !== "Property" || one.computed || one.kind !== "init") return refuse();
      const key = one.key.type === "Identifier" ? one.key.name : String(this.json(one.key));
      return key === "__proto__" ? refuse() : [key, this.json(one.value)];
    });
    return literal(Object.fromEntries(entries));
  }

  private logical(operator: string, left: Term, right: Term): Term {
    if (operator === "||" && left.kind === "subject" && right.kind === "literal" && isObject(right.value)) {
      // `x || {}` is there to turn an exception into failed checks.
      this.guards.push({ path: left.path, mode: "TRUTHY" });
      return left;
    }
    // Of any other terms the result is one of them, and not true or false.
    if (right.kind !== "claim" || operator === "??" || (operator === "||" && left.kind !== "claim")) return refuse();
    const first = claims.claimOf(left);
    return operator === "&&" ? claims.all([first, right]) : claims.either(first, right);
  }

  private draw(node: CallExpression): Term | undefined {
    const drawn = drawnBy(node, (callee) => this.nameOf(callee));
    if (!drawn) return undefined;
    const { value, type, isComputed } = drawn;
    const name = this.locals.fresh(drawn.name);
    this.drawn.push({ kind: "set", name, value, isComputed });
    return { kind: "computed", type, value: type === "number" ? typed(name) : variable(name) };
  }

  private call({ callee, arguments: written }: CallExpression): Term {
    const given = written.map((node) => this.term(node));
    const [first, second] = given;
    const name = this.nameOf(callee) ?? "";
    if (name === "JSON.parse" && first?.kind === "subject" && first.path === TEXT.path && !second)
      return this.ofResponse("json");
    const call = this.setting.dialect.calls.get(name);
    if (call && second) refuse();
    switch (call?.does) {
      case "json":
        return this.ofResponse(first ? refuse() : "json");
      case "text":
        return this.ofResponse(TEXT);
      case "header":
        return this.ofResponse(headerValue(textIn(first), call.index));
      case "hasHeader":
        return this.ofResponse(claims.present(header(textIn(first))));
      case "get":
        return this.variable(this.setting.stores.read(textIn(first), call.scope), textIn(first));
      case "replace":
        this.reads.add(CHANGING);
        return joined([this.setting.template?.(textIn(first)) ?? refuse()]);
    }
    if (callee.type !== "MemberExpression") return builtIn(name, given);
    const target = this.term(callee.object);
    return target.kind === "name" ? builtIn(name, given) : method(target, wordOf(callee) ?? refuse(), given);
  }
}

/** Among `reads`: the term may differ each time that it is used. */
export const CHANGING = "";

function unary(operator: string, term: Term): Term {
  if (operator === "!") return claims.not(claims.claimOf(term));
  if (operator === "typeof") return { kind: "typeof", of: subjectIn(term) };
  return operator === "-" ? literal(-numberIn(term)) : refuse();
}

function literalOf({ value, regex }: Literal): Term {
  if (regex) {
    // A path's regular expressions are Unicode-aware, which gives these escapes another meaning.
    if (!value || /[^ims]/.test(regex.flags) || /\\[pPu]\{/.test(regex.pattern)) refuse();
    return { kind: "regex", source: `${regex.flags && `(?${regex.flags})`}${regex.pattern}` };
  }
  if (typeof value === "number") return Number.isFinite(value) ? literal(value) : refuse();
  return typeof value === "string" || typeof value === "boolean" || value === null ? literal(value) : refuse();
}
