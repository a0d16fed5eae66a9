import { LangError } from "../../lang/error.js";
import { Unfit } from "../../lang/functions/definition.js";
import { parseJson, toJson } from "../../lang/json.js";
import { evaluate } from "../../lang/path/evaluate.js";
import { explainMiss } from "../../lang/path/explain.js";
import { type Found, foundValue } from "../../lang/path/match.js";
import { parseDocumentPath, parsePath } from "../../lang/path/parse.js";
import type { Explanation } from "../../lang/sentence.js";
import type { Json } from "../../lang/value.js";
import { printable } from "../../report/terminal/text.js";
import { decodeFile } from "../../source/encoding.js";
import { parseJsonFile } from "../../source/json.js";
import { placeWithin, SourceFile } from "../../source/place.js";
import { at, problem } from "../../source/problem.js";
import { endingOf, parseSource, readSource, unpack } from "../../source/read.js";
import { plainValue } from "../../source/tree.js";
import { type Call, printProblems } from "../command.js";
import { readStandardInput } from "../standard-input.js";

const INPUT = "standard input";

export async function queryCommand({
  operands: [text, file = "-", extra],
  settings: { encoding },
  terminal,
}: Call): Promise<number> {
  if (text === undefined || extra !== undefined) {
    throw problem(
      undefined,
      "query takes a path, and at most one file.",
      "Quote the path: restest query 'items.[price>100].name' shop.json",
    );
  }
  const place = { file: new SourceFile("path", text), start: 0, end: text.length };
  const path = at(place, () => (/^#?rt:body\b/.test(text) ? parsePath : parseDocumentPath)(text), text);
  const source = file === "-" ? await readInput(encoding) : readSource(file, encoding);
  const [first] = path.steps;
  const readsText = path.source === "body" || (first?.kind === "call" && first.definition.takes === "search");
  const document = readsText ? source.text : documentOf(source);
  const fail = ({ message, hint, span }: Explanation): number => {
    printProblems([{ message, hint, place: placeWithin(place, text, span) }], terminal);
    return 1;
  };
  const found = at(place, (): Found | Unfit => {
    try {
      return evaluate(path, document);
    } catch (error) {
      if (error instanceof Unfit) return error;
      throw error;
    }
  });
  if (found instanceof Unfit) return fail(found);
  if (found.kind === "none") return fail(explainMiss(path, found.miss, [], "the document"));
  terminal.print(printable(toJson(foundValue(found) ?? null, 2)));
  return 0;
}

async function readInput(encoding: string | undefined): Promise<SourceFile> {
  if (process.stdin.isTTY) throw new LangError("There is no JSON to read.", "Name a file, or pipe JSON in.");
  return decodeFile(INPUT, unpack(await readStandardInput(), INPUT), encoding);
}

/** Positions are only worked out if the quick parse fails. */
function documentOf(file: SourceFile): Json {
  const value = parseJson(file.text);
  if (value !== undefined) return value;
  return plainValue(
    (/^ya?ml$/.test(endingOf(file.path)) || file.text.trim() === "" ? parseSource : parseJsonFile)(file).tree,
  );
}
