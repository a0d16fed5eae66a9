// Most action files are JSON without comments. Once JSON.parse has vouched for one, its tokens can be found
// with regular expressions, in place of jsonc-parser's scan of each character.
import { endOfString } from "../lang/json.js";

/** The part of jsonc-parser's visitor that is used. */
export interface Visitor {
  onObjectBegin(start: number): void;
  onArrayBegin(start: number): void;
  onObjectEnd(last: number): void;
  onArrayEnd(last: number): void;
  onObjectProperty(name: string, start: number, length: number): void;
  onLiteralValue(value: string | number | boolean | null, start: number, length: number): void;
}

export function isPlainJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

export function visitPlainJson(text: string, visitor: Visitor): void {
  const gap = /[\s,:]*/y;
  const colon = /\s*:/y;
  const word = /[^\s,\]}]+/y;
  const past = (pattern: RegExp, from: number): number => {
    pattern.lastIndex = from;
    return pattern.test(text) ? pattern.lastIndex : -1;
  };
  for (let start = past(gap, 0), end = 0; start < text.length; start = past(gap, end)) {
    const sign = text[start];
    end = start + 1;
    if (sign === '"') {
      end = endOfString(text, start);
      const inside = text.slice(start + 1, end - 1);
      const value: string = inside.includes("\\") ? JSON.parse(`"${inside}"`) : inside;
      if (past(colon, end) < 0) visitor.onLiteralValue(value, start, end - start);
      else visitor.onObjectProperty(value, start, end - start);
    } else if (sign === "{") visitor.onObjectBegin(start);
    else if (sign === "}") visitor.onObjectEnd(start);
    else if (sign === "[") visitor.onArrayBegin(start);
    else if (sign === "]") visitor.onArrayEnd(start);
    else {
      end = past(word, start);
      visitor.onLiteralValue(JSON.parse(text.slice(start, end)), start, end - start);
    }
  }
}
