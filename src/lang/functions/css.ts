import type { Htmlparser2TreeAdapterMap as Tree } from "parse5-htmlparser2-tree-adapter";
import { LangError, messageOf } from "../error.js";
import { MAX_SEARCH_MS } from "../limits.js";
import { loadPackage } from "../packages.js";
import { limitingTime } from "../regex.js";
import type { Arguments, Memo } from "./definition.js";

function parseHtml(text: string): Tree["document"] {
  const { adapter } = loadPackage("parse5-htmlparser2-tree-adapter");
  return loadPackage("parse5").parse<Tree>(text, { treeAdapter: adapter, scriptingEnabled: false });
}

export function checkSelector(selector: string): void {
  if (selector.trim() === "") throw new LangError("The CSS selector is empty.");
  if (/(?<!\\)[>+~,]\s*$/.test(selector)) throw new LangError("This CSS selector ends too soon.");
  try {
    loadPackage("css-select").compile(selector);
  } catch (error) {
    throw new LangError(
      `This is not a CSS selector: ${messageOf(error)
        .trim()
        .replace(/found$/, "found its end")}.`,
    );
  }
}

/** An escape means its character both in a name and between quotes. */
export function insertInSelector(value: string): string {
  return value.replace(
    /[^\w\u00a1-\uffff]/g,
    (sign) => `\\${sign < " " ? sign.charCodeAt(0).toString(16).padStart(6, "0") : sign}`,
  );
}

function textIn(node: Tree["node"]): string {
  if ("children" in node) return node.children.map(textIn).join("");
  return node.nodeType === 3 ? node.data : "";
}

export function findByCss(text: string, [selector = "", attribute]: Arguments, memo: Memo, all: boolean): string[] {
  const { selectAll, selectOne } = loadPackage("css-select");
  const select = (): (Tree["element"] | null)[] => {
    const document = memo.of(parseHtml, text);
    return all
      ? selectAll<Tree["node"], Tree["element"]>(selector, document)
      : [selectOne<Tree["node"], Tree["element"]>(selector, document)];
  };
  return limitingTime("Searching this HTML", select, MAX_SEARCH_MS).flatMap((element) => {
    if (!element) return [];
    if (attribute === undefined) return textIn(element).trim();
    return element.attributes.find(({ name }) => name.toLowerCase() === attribute.toLowerCase())?.value ?? [];
  });
}
