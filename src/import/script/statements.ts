// Statements as effects. One that cannot be translated is a todo, and so is any that depends on it.
import { isDeepStrictEqual } from "node:util";
import type { AnyNode, AssignmentExpression, CallExpression, IfStatement, VariableDeclaration } from "acorn";
import { assertionOf, logged, stored } from "./calls.js";
import { claimOf } from "./claims.js";
import { CHANGING, Expressions, type Setting } from "./expressions.js";
import { Locals } from "./locals.js";
import { mayMutate, mayReturn, namesIn, namesSetIn } from "./syntax.js";
import { type Claim, type Effect, refuse, type Term, type Test, Untranslatable } from "./terms.js";

export class Statements {
  effects: Effect[] = [];
  private readonly locals = new Locals();
  private title: string | undefined;
  /** Where the last todo started and ended, so that the next statement can join it. */
  private last: { readonly todo: Effect; readonly start: number } | undefined;

  constructor(
    private readonly text: string,
    private readonly setting: Setting,
  ) {}

  read(nodes: readonly AnyNode[]): void {
    // A function can be called before the line that declares it.
    for (const node of nodes) if (node.type === "FunctionDeclaration") this.locals.lose([node.id?.name ?? ""]);
    for (const node of nodes) {
      const count = this.effects.length;
      try {
        this.statement(node);
      } catch (error) {
        if (!(error instanceof Untranslatable)) throw error;
        this.effects.length = count;
        const endsAll = mayReturn(node);
        for (const lost of endsAll ? nodes.slice(nodes.indexOf(node)) : [node]) this.todo(lost, error.message);
        if (endsAll) return;
      }
    }
  }

  private todo(node: AnyNode, reason: string): void {
    if (mayMutate(node) && namesIn(node).some((name) => this.locals.has(name))) this.locals.forgetComposites();
    this.locals.lose(namesSetIn(node));
    const before = this.effects.at(-1);
    const joins =
      before?.kind === "todo" && before === this.last?.todo && /^[\s;]*$/.test(this.gapTo(node, before.text));
    const start = joins && this.last ? this.last.start : node.start;
    const todo: Effect = {
      kind: "todo",
      text: this.text.slice(start, node.end),
      reason: joins ? before.reason : reason,
    };
    this.effects.splice(this.effects.length - (joins ? 1 : 0), 1, todo);
    this.last = { todo, start };
  }

  private gapTo(node: AnyNode, lastText: string): string {
    return this.text.slice((this.last?.start ?? 0) + lastText.length, node.start).replace(/\/\/.*/g, "");
  }

  private statement(node: AnyNode): void {
    if (node.type === "EmptyStatement" || (node.type === "ExpressionStatement" && node.directive)) return;
    if (node.type === "BlockStatement") this.block(node);
    else if (node.type === "VariableDeclaration") this.declaration(node);
    else if (node.type === "IfStatement") this.branch(node);
    else this.expression(node.type === "ExpressionStatement" ? node.expression : node);
  }

  private block(node: AnyNode): void {
    if (mayReturn(node)) refuse();
    this.locals.within(false, () => this.read(node.type === "BlockStatement" ? node.body : [node]));
  }

  /** Reads expressions, and notes what they need in order not to throw. */
  private guarded<Result>(read: (expressions: Expressions) => Result): Result {
    const expressions = new Expressions(this.setting, this.locals);
    const result = read(expressions);
    this.effects.push(...expressions.drawn);
    this.require(expressions.guards, true);
    return result;
  }

  private require(tests: readonly Test[] = [], isGuard = false, title = this.title): void {
    for (const test of tests) this.effects.push({ kind: "test", test, title, isGuard });
  }

  private assert({ needs, holds }: Claim, title = this.title): void {
    this.require(needs, true, title);
    this.require(holds ?? refuse("No test gives this check's verdict"), false, title);
  }

  private binding(read: (expressions: Expressions) => Term): { term: Term; reads: Set<string> } {
    const binding = this.guarded((expressions) => ({ term: read(expressions), reads: expressions.reads }));
    if (binding.term.kind === "claim") this.require(binding.term.needs, true);
    return binding.term.kind === "name" || binding.reads.has(CHANGING) ? refuse() : binding;
  }

  private declaration({ declarations, kind }: VariableDeclaration): void {
    for (const { id, init } of declarations) {
      const value = (expressions: Expressions): Term => (init ? expressions.term(init) : { kind: "undefined" });
      if (!init && kind === "var" && id.type === "Identifier" && this.locals.has(id.name)) continue;
      if (id.type === "Identifier") this.locals.declare(id.name, kind === "var", this.binding(value));
      else if (id.type !== "ObjectPattern") refuse();
      else
        for (const part of id.properties) {
          if (part.type !== "Property" || part.computed || part.key.type !== "Identifier") refuse();
          if (part.value.type !== "Identifier") refuse();
          const key = part.key.name;
          const binding = this.binding((expressions) => expressions.member(value(expressions), key));
          this.locals.declare(part.value.name, kind === "var", binding);
        }
    }
  }

  private assignment({ left, right, operator }: AssignmentExpression): void {
    if (operator !== "=") refuse();
    const binding = this.binding((expressions) => expressions.term(right));
    if (left.type === "Identifier") {
      this.locals.assign(left.name, binding);
      return;
    }
    const expressions = new Expressions(this.setting, this.locals);
    if (left.type !== "MemberExpression" || expressions.nameOf(left.object) !== "tests") refuse();
    if (!this.setting.hasResponse) refuse();
    const title = titleOf(() => String(expressions.key(left)));
    this.assert(claimOf(binding.term), title);
    if (title !== undefined) this.locals.declare(`tests ${title}`, false, binding);
  }

  private expression(node: AnyNode): void {
    const reader = new Expressions(this.setting, this.locals);
    const call = node.type === "CallExpression" && this.setting.dialect.calls.get(reader.nameOf(node.callee) ?? "");
    if (node.type === "AssignmentExpression") this.assignment(node);
    else if (call && call.does === "test") this.test(node, reader);
    else if (call && call.does === "log") this.guarded((expressions) => logged(node, expressions));
    else if (call && call.does === "set") {
      const { written, effect } = this.guarded((expressions) => stored(node, call, expressions, this.setting));
      this.effects.push(effect);
      this.locals.forgetReaders(written);
    } else {
      const { claims = [], schema } = this.guarded((expressions) => assertionOf(node, expressions, this.setting));
      for (const claim of claims) this.assert(claim);
      if (schema) this.effects.push({ kind: "schema", schema });
    }
  }

  private test({ arguments: [name, work] }: CallExpression, expressions: Expressions): void {
    if (!name || (work?.type !== "ArrowFunctionExpression" && work?.type !== "FunctionExpression")) refuse();
    if (work.async || work.generator || work.params.length > 0) refuse("This test ends later than its script");
    const outer = this.title;
    this.title = titleOf(() => {
      const term = expressions.term(name);
      return term.kind === "literal" ? String(term.value) : refuse();
    });
    this.locals.within(true, () => this.read(work.body.type === "BlockStatement" ? work.body.body : [work.body]));
    this.title = outer;
  }

  private branch({ test, consequent, alternate }: IfStatement): void {
    const { term, reads } = this.binding((expressions) => expressions.term(test));
    const { needs, holds, fails } = claimOf(term);
    this.require(needs, true);
    const [condition, more] = holds ?? [];
    // Where the script has asserted the condition, the other branch belongs to a run that has failed already.
    const isAsserted = (one: Test): boolean =>
      this.effects.some((effect) => effect.kind === "test" && isDeepStrictEqual(effect.test, one));
    if (reads.size === 0 && holds?.every(isAsserted)) {
      this.effects.push(...this.apart(consequent));
      return;
    }
    if (!condition || more || !fails) refuse();
    const [effects, otherwise] = [consequent, alternate].map((node) => {
      const inner = node ? this.apart(node) : [];
      if (node) this.locals.forget(namesSetIn(node));
      return inner;
    });
    this.effects.push({ kind: "if", condition, effects: effects ?? [], otherwise: otherwise ?? [] });
  }

  /** A branch is translated whole or not at all. */
  private apart(node: AnyNode): Effect[] {
    const outer = this.effects;
    const inner: Effect[] = [];
    this.effects = inner;
    try {
      this.block(node);
    } finally {
      this.effects = outer;
    }
    return inner.some(({ kind }) => kind === "todo") ? refuse() : inner;
  }
}

/** A title that is worked out as the script runs is left out. */
function titleOf(read: () => string): string | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Untranslatable) return undefined;
    throw error;
  }
}
