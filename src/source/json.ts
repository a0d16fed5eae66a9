import { TOO_DEEP } from "../lang/json.js";
import { MAX_NESTING } from "../lang/limits.js";
import { numberAsWritten, spellsNumber } from "../lang/number.js";
import { visitCommentedJson } from "./commented-json.js";
import type { SourceFile } from "./place.js";
import { isPlainJson, type Visitor, visitPlainJson } from "./plain-json.js";
import { type Problem, problem } from "./problem.js";
import { type Entry, type Parsed, repeatedKey, type ScalarTree, type Tree } from "./tree.js";

interface Open {
  readonly start: number;
  readonly content: Tree[] | Map<string, Entry>;
  key?: ScalarTree;
}

/** JSON, with comments and trailing commas. */
export function parseJsonFile(file: SourceFile): Parsed {
  const top: Tree[] = [];
  const faults: Problem[] = [];
  const open: Open[] = [{ start: 0, content: top }];

  const add = (value: Tree): void => {
    const { content, key } = open.at(-1) ?? {};
    if (Array.isArray(content)) content.push(value);
    else if (content && key) {
      const first = content.get(String(key.value));
      if (first) faults.push(repeatedKey(key, first));
      content.set(String(key.value), { key, value });
    }
  };
  const begin = (start: number, content: Open["content"]): void => {
    if (open.push({ start, content }) > MAX_NESTING + 1) throw problem({ file, start, end: start + 1 }, TOO_DEEP);
  };
  const finish = (last: number): void => {
    const { start = 0, content = [] } = open.pop() ?? {};
    const end = last + 1;
    add(
      Array.isArray(content)
        ? { kind: "list", items: content, file, start, end }
        : { kind: "map", entries: content, file, start, end },
    );
  };

  const visitor: Visitor = {
    onObjectBegin: (start) => begin(start, new Map()),
    onArrayBegin: (start) => begin(start, []),
    onObjectEnd: finish,
    onArrayEnd: finish,
    onObjectProperty(value, start, length) {
      const parent = open.at(-1);
      if (parent) parent.key = { kind: "scalar", value, file, start, end: start + length };
    },
    onLiteralValue(literal, start, length) {
      const end = start + length;
      const written = typeof literal === "number" ? file.text.slice(start, end) : "";
      const value = spellsNumber(written) ? numberAsWritten(written) : literal;
      add({ kind: "scalar", value, file, start, end });
    },
  };
  if (isPlainJson(file.text)) visitPlainJson(file.text, visitor);
  else visitCommentedJson(file, visitor);
  const [tree] = top;
  if (!tree) throw problem({ file, start: 0, end: 0 }, "The file holds no value.");
  return { tree, faults };
}
