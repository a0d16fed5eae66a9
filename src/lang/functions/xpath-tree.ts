// Parses an XPath to XQueryX, the standard's syntax tree, and rewrites that tree into the one that is evaluated.
import type { Element } from "slimdom";
import { loadPackage } from "../packages.js";

const XQUERYX = "http://www.w3.org/2005/XQueryX";

/** Sorts nodes into document order, each once. */
export const IN_ORDER = { namespaceURI: "urn:restest", localName: "in-order" } as const;

/** The nodes of one list that are in another, or that are not. */
export const SIFTED = { namespaceURI: "urn:restest", localName: "sifted" } as const;

/** The axes that never give an attribute, which a function of ours cannot be given. */
const PLAIN_AXIS = /^(?:child|descendant|parent|ancestor|\w+-sibling)$/;
const SET_OPERATORS = ["unionOp", "intersectOp", "exceptOp"];

const childNamed = (parent: Element | undefined, name: string): Element | undefined =>
  parent?.children.find(({ localName }) => localName === name);
const axisOf = (step: Element | undefined): Element | undefined => childNamed(step, "xpathAxis");
const below = (parent: Element, name: string): Element[] => parent.getElementsByTagNameNS(XQUERYX, name);

type Make = (name: string, ...children: (Element | string)[]) => Element;

export function xpathTree(xpath: string): Element {
  const { parseScript, evaluateXPath } = loadPackage("fontoxpath");
  const factory = new (loadPackage("slimdom").Document)();
  const options = { language: evaluateXPath.XPATH_3_1_LANGUAGE, annotateAst: false };
  const tree = parseScript<Element>(xpath, options, factory);
  const make: Make = (name, ...children) => {
    const element = factory.createElementNS(XQUERYX, `xqx:${name}`);
    element.append(...children);
    return element;
  };
  for (const test of below(tree, "nameTest")) {
    if (test.getAttributeNS(XQUERYX, "prefix") || test.hasAttributeNS(XQUERYX, "URI")) continue;
    test.replaceWith(make("Wildcard", make("star"), make("NCName", test.textContent ?? "")));
  }
  const operations = SET_OPERATORS.flatMap((name) => below(tree, name)).filter(isPlain);
  const plainSteps = new Set(below(tree, "stepExpr").filter(isPlain));
  for (const path of below(tree, "pathExpr").reverse()) {
    joinDescents(path);
    sortOnce(path, plainSteps, make);
  }
  for (const operation of operations) operation.replaceWith(asCall(operation, make));
  return tree;
}

/** Whether an expression is sure to give nodes that are not attributes. */
function isPlain(expression: Element | null): boolean {
  if (!expression) return false;
  const { localName, children } = expression;
  if (localName === "pathExpr") return isPlain(expression.lastElementChild);
  if (localName === "stepExpr")
    return PLAIN_AXIS.test(axisOf(expression)?.textContent ?? "") || isPlain(expression.firstElementChild);
  const joins = SET_OPERATORS.includes(localName) || /^(?:filterExpr|sequenceExpr|\w+Operand)$/.test(localName);
  return joins && children.every(isPlain);
}

function callOf({ localName, namespaceURI }: typeof IN_ORDER | typeof SIFTED, given: Element[], make: Make): Element {
  const name = make("functionName", localName);
  name.setAttributeNS(XQUERYX, "xqx:URI", namespaceURI);
  return make("functionCallExpr", name, make("arguments", ...given));
}

/** fontoxpath's own operators sort as slowly as its paths do, so `a | b` becomes `in-order((a, b))`. */
function asCall({ localName, children }: Element, make: Make): Element {
  const operands = children.flatMap((operand) => operand.children);
  const nodes =
    localName === "unionOp"
      ? make("sequenceExpr", ...operands)
      : callOf(SIFTED, [...operands, make("stringConstantExpr", make("value", localName))], make);
  return callOf(IN_ORDER, [nodes], make);
}

/** `//a` is `/descendant::a`, unless a predicate may ask for a position. */
function joinDescents(path: Element): void {
  for (const step of path.children) {
    const next = step.nextElementSibling ?? undefined;
    const axis = axisOf(next);
    const isDescent =
      axisOf(step)?.textContent === "descendant-or-self" && step.lastElementChild?.localName === "anyKindTest";
    if (!isDescent || axis?.textContent !== "child") continue;
    if (childNamed(next, "predicates")?.children.some(mayAskPosition)) continue;
    axis.textContent = "descendant";
    step.remove();
  }
}

function mayAskPosition(predicate: Element): boolean {
  const isTest = /^(?:equal|notEqual|(?:less|greater)Than(?:OrEqual)?|and|or)Op$/.test(predicate.localName);
  return (
    !isTest || below(predicate, "functionName").some(({ textContent }) => /^(?:position|last)$/.test(`${textContent}`))
  );
}

/**
 * After a descent fontoxpath sorts nodes by searching their parent's children, which takes half a minute for 40,000
 * siblings. So `a/b` becomes `in-order(a ! b)`, which means the same.
 */
function sortOnce(path: Element, plainSteps: ReadonlySet<Element>, make: Make): void {
  const steps = path.children;
  const descent = steps.findIndex((step) => axisOf(step)?.textContent?.startsWith("descendant"));
  const axes = steps.map((step) => axisOf(step)?.textContent ?? "");
  const plain = steps.map((step) => plainSteps.has(step));
  const canSort = (index: number): boolean | undefined =>
    plain[index] || (axes[index] === "descendant-or-self" && plain[index - 1]);
  let next = descent + 1;
  if (descent < 0 || !(canSort(next) || axes[next] === "attribute")) return;
  let nodes = make("pathExpr", ...steps.slice(0, next));
  const mapped = (): Element => make("simpleMapExpr", nodes, make("pathExpr", ...steps.slice(next, next + 1)));
  for (; canSort(next); next++) nodes = callOf(IN_ORDER, [mapped()], make);
  // The attributes of ordered elements are in order as they come.
  path.prepend(make("stepExpr", make("filterExpr", axes[next] === "attribute" ? mapped() : nodes)));
}
