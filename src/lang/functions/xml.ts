import type { Document, Node } from "slimdom";
import { messageOf } from "../error.js";
import { MAX_ENTITY_GROWTH } from "../limits.js";
import { loadPackage } from "../packages.js";
import { unfit } from "./definition.js";

/** slimdom reads no external entity or DTD: a reference to one stands for nothing. */
export function parseXml(text: string): Document {
  const options = { entityExpansionMaxAmplification: MAX_ENTITY_GROWTH, treatCDataAsText: true };
  try {
    return loadPackage("slimdom").parseXmlDocument(text, options);
  } catch (error) {
    // The rest of the library's message is a line of the document, cut where a secret could be.
    const [cause = "", place = ""] = messageOf(error).split("\n");
    const hint = /^\s*<(?:!doctype )?html/i.test(text) ? "For HTML, use css()." : undefined;
    const where = /^At (.*):$/.exec(place)?.[1];
    return unfit(`not XML that can be read (${where ? `${where}: ` : ""}${cause})`, hint);
  }
}

/** Every node with its place in document order. */
export function placesIn(document: Document): Map<Node, number> {
  const { Element } = loadPackage("slimdom");
  const places = new Map<Node, number>();
  const waiting: Node[] = [document];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    places.set(node, places.size);
    if (node instanceof Element) for (const attribute of node.attributes) places.set(attribute, places.size);
    for (let child = node.lastChild; child; child = child.previousSibling) waiting.push(child);
  }
  return places;
}

/** The prefixes that a document declares anywhere. The first declaration of each counts. */
export function prefixesIn(document: Document): Map<string, string> {
  const { Attr } = loadPackage("slimdom");
  const prefixes = new Map<string, string>();
  for (const node of placesIn(document).keys()) {
    if (node instanceof Attr && node.prefix === "xmlns" && !prefixes.has(node.localName))
      prefixes.set(node.localName, node.value);
  }
  return prefixes;
}
