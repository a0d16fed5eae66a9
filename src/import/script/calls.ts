// The calls that are statements: assertions, setting a variable, and logging.
import type { AnyNode, CallExpression } from "acorn";
import type { JsonObject } from "../../lang/value.js";
import { claimsOfChain, type Link } from "./chai.js";
import { claimOf, valueIn } from "./claims.js";
import type { Call } from "./dialects.js";
import type { Expressions, Setting } from "./expressions.js";
import { schemaOf } from "./response.js";
import { mayAct, nodesIn, wordOf } from "./syntax.js";
import { type Claim, type Effect, refuse, textIn, Untranslatable } from "./terms.js";

export function assertionOf(
  statement: AnyNode,
  expressions: Expressions,
  { dialect, hasResponse }: Setting,
): { claims?: Claim[]; schema?: JsonObject } {
  const links: Link[] = [];
  for (let node = statement; ; ) {
    if (expressions.nameOf(node) === "pm.response" && hasResponse && links[0]?.word === "to") {
      const schema = links.at(-1)?.given;
      if (schema && links.map(({ word }) => word).join(".") === "to.have.jsonSchema")
        return { schema: schemaOf(schema) };
      return { claims: claimsOfChain({ kind: "name", name: "pm.response" }, links) };
    }
    const member = node.type === "CallExpression" ? node.callee : node;
    const given = node.type === "CallExpression" ? node.arguments : undefined;
    const does = given && dialect.calls.get(expressions.nameOf(member) ?? "")?.does;
    if (does === "expect" || does === "assert") {
      const target = expressions.term(given?.[0] ?? refuse());
      if (target.kind === "name" && !hasResponse) refuse();
      return { claims: does === "expect" ? claimsOfChain(target, links) : [claimOf(target)] };
    }
    if (member.type !== "MemberExpression") return refuse();
    links.unshift({ word: wordOf(member) ?? refuse(), given: given?.map((one) => expressions.term(one)) });
    node = member.object;
  }
}

/** `written` is the variable's name in the script. */
export function stored(
  { arguments: [key, value, more] }: CallExpression,
  { scope, asText }: Extract<Call, { scope: string }>,
  expressions: Expressions,
  { stores }: Setting,
): { written: string; effect: Effect } {
  if (!key || !value || more) return refuse();
  const [written, term] = [textIn(expressions.term(key)), expressions.term(value)];
  if (term.kind === "literal" && /\{\{.*\}\}/.test(JSON.stringify(term.value).slice(0, 10_000)))
    refuse("This value names a variable that is read only when it is used");
  if (term.kind === "subject" && term.variable === undefined) {
    const save = stores.write(written, scope, asText);
    return { written, effect: { kind: "capture", field: { path: term.path, save } } };
  }
  const effect = { kind: "set", value: valueIn(term), name: stores.write(written, scope, asText) } as const;
  return { written, effect };
}

/** Logging is dropped, but for the exceptions that its arguments may throw. */
export function logged({ arguments: given }: CallExpression, expressions: Expressions): void {
  if (given.some(mayAct)) refuse();
  const isPlain = ({ type }: AnyNode): boolean => /^(?:Binary|Call)Expression$|^TemplateLiteral$/.test(type);
  const nodes = given.flatMap((one) => nodesIn(one, isPlain));
  const callees = new Set<AnyNode>(nodes.flatMap((node) => (node.type === "CallExpression" ? [node.callee] : [])));
  for (const node of nodes) {
    try {
      if (node.type === "MemberExpression") expressions.term(callees.has(node) ? node.object : node);
      else if (node.type === "CallExpression") expressions.term(node);
    } catch (error) {
      if (!(error instanceof Untranslatable)) throw error;
    }
  }
}
