import { LangError } from "../../lang/error.js";
import { parseJson, toJson } from "../../lang/json.js";
import { MAX_FILE_BYTES } from "../../lang/limits.js";
import { evaluate } from "../../lang/path/evaluate.js";
import { explainMiss } from "../../lang/path/explain.js";
import { foundValue } from "../../lang/path/match.js";
import { parseDocumentPath } from "../../lang/path/parse.js";
import type { Json } from "../../lang/value.js";
import { printable } from "../../report/terminal/text.js";
import { decodeFile } from "../../source/encoding.js";
import { parseJsonFile } from "../../source/json.js";
import { placeWithin, SourceFile } from "../../source/place.js";
import { at, problem } from "../../source/problem.js";
import { endingOf, parseSource, readSource, tooLarge, unpack } from "../../source/read.js";
import { plainValue } from "../../source/tree.js";
import { type Call, printProblems } from "../command.js";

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
  const path = at(place, () => parseDocumentPath(text), text);
  const document = documentOf(file === "-" ? await readInput(encoding) : readSource(file, encoding));
  const found = at(place, () => evaluate(path, document));
  if (found.kind === "none") {
    const { message, hint, span } = explainMiss(path, found.miss, [], "the document");
    printProblems([{ message, hint, place: placeWithin(place, text, span) }], terminal);
    return 1;
  }
  terminal.print(printable(toJson(foundValue(found) ?? null, 2)));
  return 0;
}

async function readInput(encoding: string | undefined): Promise<SourceFile> {
  if (process.stdin.isTTY) throw new LangError("There is no JSON to read.", "Name a file, or pipe JSON in.");
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    if (size > MAX_FILE_BYTES) throw tooLarge(INPUT);
    chunks.push(chunk);
  }
  return decodeFile(INPUT, unpack(Buffer.concat(chunks), INPUT), encoding);
}

/** Positions are only worked out if the quick parse fails. */
function documentOf(file: SourceFile): Json {
  const value = parseJson(file.text);
  if (value !== undefined) return value;
  return plainValue(
    (/^ya?ml$/.test(endingOf(file.path)) || file.text.trim() === "" ? parseSource : parseJsonFile)(file).tree,
  );
}
