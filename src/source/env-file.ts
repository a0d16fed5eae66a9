import type { Json } from "../lang/value.js";
import type { SourceFile } from "./place.js";
import { type OnSecret, postmanVariables } from "./postman-environment.js";
import { ProblemError, problem } from "./problem.js";
import { endingOf, faultless, parseEither, readSource } from "./read.js";
import { child, entriesOf, type MapTree, plainValue, type Tree } from "./tree.js";
import { withheld } from "./withheld.js";

const CONTENT = /^[^\S\r\n]*(?=[^\s#])/gm;
const ASSIGNMENT =
  /(?:export[ \t]+)?([^\s=:#"'{}[\],]+)[ \t]*=[ \t]*(?:(?:"([^"\\]*(?:\\[\s\S][^"\\]*)*)"|'([^']*)')[ \t]*(?:#.*)?$|(?!["'])(.*))/my;
const ESCAPES = new Map(Object.entries({ n: "\n", r: "\r", t: "\t", '"': '"', "\\": "\\", $: "$" }));

/** The variables of a file of `NAME=value` lines, JSON or YAML, whichever it holds. */
export function readEnvFile(path: string, encoding: string | undefined, onSecret?: OnSecret): Map<string, Json> {
  return parseEnvFile(readSource(path, encoding), onSecret);
}

/** A fault shows where it is, and nothing of what its line holds. */
export function parseEnvFile(file: SourceFile, onSecret: OnSecret = () => {}): Map<string, Json> {
  try {
    return parseVariables(file, onSecret);
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    throw new ProblemError(error.problems.map((one) => ({ ...one, place: one.place && withheld(one.place, `="'`) })));
  }
}

function parseVariables(file: SourceFile, onSecret: OnSecret): Map<string, Json> {
  const { variables, stoppedAt } = parseAssignments(file);
  if (stoppedAt === undefined) return variables;
  const line = { file, start: stoppedAt, end: stoppedAt + file.text.slice(stoppedAt).search(/$/m) };
  const hint = /^[^=]*\xa0/.test(file.text.slice(line.start, line.end))
    ? "It has a no-break space. Type a plain space instead."
    : "Close its quotes, or start a comment with #.";
  const notAssignment = problem(line, "This line is not NAME=value.", hint);
  if (variables.size > 0) throw notAssignment;
  const tree = faultless(parseEither(file));
  if (tree.kind === "scalar" && !/^(?:jsonc?|ya?ml)$/.test(endingOf(file.path))) throw notAssignment;
  if (tree.kind !== "map") {
    throw problem(
      tree,
      `A file of variables must hold an object, and this is ${tree.kind === "list" ? "a list" : "a single value"}.`,
    );
  }
  if (tree.entries.has("_postman_variable_scope")) return postmanVariables(tree, onSecret);
  return new Map(entriesOf(unwrap(tree)).map(([name, { value }]) => [name, plainValue(value)]));
}

/** Some tools keep the variables under this one key. */
function unwrap(tree: MapTree): Tree {
  const inner = child(tree, "environment_variables");
  return inner?.kind === "map" && tree.entries.size === 1 ? inner : tree;
}

function parseAssignments(file: SourceFile): { variables: Map<string, Json>; stoppedAt?: number } {
  const variables = new Map<string, Json>();
  for (let at = 0; ; at = ASSIGNMENT.lastIndex) {
    CONTENT.lastIndex = at;
    if (!CONTENT.test(file.text)) return { variables };
    const start = CONTENT.lastIndex;
    ASSIGNMENT.lastIndex = start;
    const [line, name, doubleQuoted, singleQuoted, bare] = ASSIGNMENT.exec(file.text) ?? [];
    if (line === undefined || name === undefined) return { variables, stoppedAt: start };
    const place = { file, start, end: start + line.length };
    if (bare?.startsWith("\xa0") && bare.trim() !== "")
      throw problem(
        place,
        `The value of ${name} starts with a no-break space.`,
        "Delete it, or put the value in quotes.",
      );
    if (/^[“‘„].*[”’“]\s*$/.test(bare ?? "")) {
      throw problem(place, `The value of ${name} is in curly quotes.`, "Use straight quotes, or none.");
    }
    const quoted = doubleQuoted?.replace(/\\(.)/g, (written, letter: string) => ESCAPES.get(letter) ?? written);
    const unquoted = /=[ \t]+#/.test(line.slice(0, line.length - (bare?.length ?? 0) + 1))
      ? ""
      : bare?.split(/[ \t]#/)[0];
    variables.set(name, (quoted ?? singleQuoted)?.replace(/\r\n?/g, "\n") ?? unquoted?.trimEnd() ?? "");
  }
}
