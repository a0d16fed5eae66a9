import type { Document, Node } from "slimdom";
import { LangError, messageOf } from "../error.js";
import { MAX_SEARCH_MS } from "../limits.js";
import { spellsNumber } from "../number.js";
import { loadPackage } from "../packages.js";
import { limitingTime } from "../regex.js";
import type { Json } from "../value.js";
import { suggest } from "../wording.js";
import { type Arguments, Memo, unfit } from "./definition.js";
import { parseXml, placesIn, prefixesIn } from "./xml.js";
import { IN_ORDER, SIFTED, xpathTree } from "./xpath-tree.js";

function run(xpath: string, document: Document, memo: Memo, resolve: (prefix: string) => string): unknown[] {
  const { evaluateXPath, registerCustomXPathFunction } = loadPackage("fontoxpath");
  // Registering again replaces nothing that differs: the document's order comes with each evaluation.
  registerCustomXPathFunction(IN_ORDER, ["node()*"], "node()*", ({ currentContext }, nodes: Node[]) =>
    typeof currentContext === "function" ? currentContext(nodes) : nodes,
  );
  registerCustomXPathFunction(
    SIFTED,
    ["node()*", "node()*", "xs:string"],
    "node()*",
    (_, nodes: Node[], others: Node[], operator: string) => {
      const among = new Set(others);
      return nodes.filter((node) => among.has(node) === (operator === "intersectOp"));
    },
  );
  const inOrder = (nodes: Node[]): Node[] => {
    if (nodes.length < 2) return nodes;
    const places = memo.of(placesIn, document);
    return [...new Set(nodes)].sort((left, right) => (places.get(left) ?? 0) - (places.get(right) ?? 0));
  };
  return evaluateXPath(xpathTree(xpath), document, null, null, evaluateXPath.ALL_RESULTS_TYPE, {
    namespaceResolver: (prefix) => (prefix ? resolve(prefix) : null),
    currentContext: inOrder,
    logger: { trace: () => {} },
  });
}

/** The library's message without its code, its drawing of the place and its namespaces. */
function causeOf(error: unknown): string {
  const cause = /\b[A-Z]{4}\d{4}[:,]? (.*)/.exec(messageOf(error))?.[1] ?? messageOf(error);
  return cause
    .replace(/Q\{[^}]*\}/g, "")
    .replace(/^Failed to parse script.*/, "it cannot be read to its end")
    .replace(/\.$/, "");
}

/** What is wrong whatever the document shows in an empty one, as an error of the standard's static kind. */
export function checkXpath(xpath: string): void {
  if (/^\s*(?:"[^"]*"|'[^']*'|\(\d\))\s*$/.test(xpath))
    throw new LangError("This XPath is only a value.", "A placeholder may stand in an XPath, but cannot supply one.");
  try {
    const empty = new (loadPackage("slimdom").Document)();
    limitingTime("This XPath", () => run(xpath, empty, new Memo(), (prefix) => `urn:${prefix}`), MAX_SEARCH_MS);
  } catch (error) {
    if (error instanceof LangError) throw error;
    if (!/\b(?:FO[A-Z]{2}|XPTY|XPDY)\d{4}/.test(messageOf(error)))
      throw new LangError(`This is not valid XPath: ${causeOf(error)}${/\?$/.test(causeOf(error)) ? "" : "."}`);
  }
}

/** Between quotes a value is text, and where a name belongs it must be one. Elsewhere it is a number or a text. */
export function insertInXpath(value: string, before: string): string {
  const quote = /["']/.exec(before.replace(/"[^"]*"|'[^']*'|(["']).*/gs, "$1"))?.[0];
  if (quote) return value.replaceAll(quote, quote + quote);
  if (!/[/@:\w]$/.test(before)) return spellsNumber(value) ? `(${value})` : `"${value.replaceAll('"', '""')}"`;
  if (/^[\w\u00c0-\ud7ff][\w.\u00c0-\ud7ff-]*$/.test(value) && !/[/@:][\d]/.test(before.slice(-1) + value[0]))
    return value;
  throw new LangError("A placeholder stands for a name in this XPath, and its value is not a name.");
}

function valueOfItem(item: unknown): Json {
  const { Document, Node } = loadPackage("slimdom");
  if (item instanceof Node) return (item instanceof Document ? item.documentElement : item)?.textContent ?? "";
  if (typeof item === "string" || typeof item === "boolean") return item;
  if (typeof item === "number" && Number.isFinite(item)) return item;
  return unfit("XML in which this XPath gives no node, text, number or boolean");
}

export function findByXpath(text: string, [xpath = ""]: Arguments, memo: Memo, all: boolean): Json[] {
  const document = memo.of(parseXml, text);
  const resolve = (prefix: string): string => {
    const prefixes = memo.of(prefixesIn, document);
    const hint = prefixes.size
      ? suggest(prefix, [...prefixes.keys()])
      : "A name with no prefix matches in any namespace.";
    return prefixes.get(prefix) ?? unfit(`XML that declares no prefix "${prefix}"`, hint);
  };
  try {
    const items = limitingTime("This XPath", () => run(xpath, document, memo, resolve), MAX_SEARCH_MS);
    return (all ? items : items.slice(0, 1)).map(valueOfItem);
  } catch (error) {
    if (error instanceof LangError) throw error;
    return unfit(`XML in which this XPath fails (${causeOf(error)})`);
  }
}
