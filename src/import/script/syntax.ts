// Questions about a statement's syntax alone.
import type { AnyNode, MemberExpression } from "acorn";

const MUTATORS = /^(?:push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|assign|defineProperty|remove|merge)$/;
const ACTIONS = /^(?:(?:set|unset|clear|send|add|upsert|skip)\w*|test|expect|assert)$/;
const PURE = /^(?:atob|btoa|parseInt|parseFloat|String|Number|Boolean|(?:de|en)codeURI(?:Component)?)$/;

function isNode(value: unknown): value is AnyNode {
  return typeof value === "object" && value !== null && "type" in value && "start" in value;
}

/** The node and all that is in it. It does not recurse, as a script may be of any depth. */
export function nodesIn(root: AnyNode, enters: (node: AnyNode) => boolean = () => true): AnyNode[] {
  const nodes = [root];
  for (const node of nodes) {
    if (enters(node)) for (const inner of Object.values(node).flat()) if (isNode(inner)) nodes.push(inner);
  }
  return nodes;
}

export function wordOf({ computed, property }: MemberExpression): string | undefined {
  return !computed && property.type === "Identifier" ? property.name : undefined;
}

function targetOf(node: AnyNode): AnyNode | undefined {
  if (node.type === "AssignmentExpression" || node.type === "ForInStatement" || node.type === "ForOfStatement")
    return node.left;
  if (node.type === "UpdateExpression" || (node.type === "UnaryExpression" && node.operator === "delete"))
    return node.argument;
  return node.type === "VariableDeclarator" || node.type === "FunctionDeclaration" ? (node.id ?? undefined) : undefined;
}

export function namesIn(root: AnyNode): string[] {
  return nodesIn(root).flatMap((node) => (node.type === "Identifier" ? [node.name] : []));
}

/** The names that it declares or assigns. */
export function namesSetIn(root: AnyNode): string[] {
  return nodesIn(root).flatMap((node) => {
    const target = targetOf(node);
    return target && target.type !== "MemberExpression" ? namesIn(target) : [];
  });
}

function calls(node: AnyNode, methods: RegExp): boolean {
  if (node.type !== "CallExpression") return false;
  const { callee } = node;
  if (callee.type === "Identifier") return !PURE.test(callee.name);
  return callee.type !== "MemberExpression" || callee.computed || methods.test(wordOf(callee) ?? "");
}

/** Whether it may change a list or an object in place. */
export function mayMutate(root: AnyNode): boolean {
  return nodesIn(root).some((node) => {
    const target = targetOf(node);
    if (target?.type !== "MemberExpression") return calls(node, MUTATORS);
    return target.object.type !== "Identifier" || target.object.name !== "tests";
  });
}

export function mayAct(root: AnyNode): boolean {
  return mayMutate(root) || nodesIn(root).some((node) => targetOf(node) || calls(node, ACTIONS));
}

/** Whether it may end the script or the test that it is in, with no failure. */
export function mayReturn(root: AnyNode): boolean {
  return nodesIn(root, ({ type }) => !type.includes("Function")).some(({ type }) => type === "ReturnStatement");
}
