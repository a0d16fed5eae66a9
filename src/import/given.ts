// Tells the sources among the paths of a command line from the rest.
import { decodeFile } from "../source/encoding.js";
import { identityOf } from "../source/output.js";
import { SourceFile } from "../source/place.js";
import { type Problem, ProblemError, problem } from "../source/problem.js";
import { readSource, statOf, unpack } from "../source/read.js";
import { Input, STANDARD_INPUT } from "./input.js";
import { type Source, sourceOf } from "./sources.js";

export interface Given {
  readonly input: Input;
  readonly source: Source;
}

/** A file that cannot be read is no source. Whoever reads it next says why. `known` is its text, if that has been read. */
function sourceAt(path: string, encoding: string | undefined, known: SourceFile | undefined): Given | undefined {
  try {
    const file = known ?? (statOf(path)?.isFile() ? readSource(path, encoding) : undefined);
    const input = file && new Input(file, encoding);
    const source = input && sourceOf(input);
    return input && source && { input, source };
  } catch (error) {
    if (error instanceof ProblemError) return undefined;
    throw error;
  }
}

export async function readGiven(
  paths: readonly string[],
  encoding: string | undefined,
  readStandardInput: () => Promise<Buffer>,
): Promise<{ sources: Given[]; others: string[]; pipes: SourceFile[] }> {
  const [sources, others, pipes]: [Given[], string[], SourceFile[]] = [[], [], []];
  for (const path of new Map(paths.map((path) => [identityOf(path), path])).values()) {
    const pipe = path !== "-" && isPipe(path) ? readSource(path, encoding) : undefined;
    if (pipe) pipes.push(pipe);
    const known = pipe && path === "/dev/stdin" ? new SourceFile(STANDARD_INPUT, pipe.text) : pipe;
    const given = path === "-" ? piped(await readStandardInput(), encoding) : sourceAt(path, encoding, known);
    if (given) sources.push(given);
    else others.push(path);
  }
  return { sources, others, pipes };
}

function isPipe(path: string): boolean {
  const found = statOf(path);
  return found !== undefined && !found.isFile() && !found.isDirectory();
}

function piped(bytes: Buffer, encoding: string | undefined): Given {
  const input = new Input(decodeFile(STANDARD_INPUT, unpack(bytes, STANDARD_INPUT), encoding), encoding);
  const source = sourceOf(input);
  if (source) return { input, source };
  if (input.file.text.trim() === "") throw problem(undefined, "Standard input is empty.");
  throw problem(
    undefined,
    "Standard input holds no curl command, HAR recording, Postman collection, .http file or OpenAPI document.",
    "Give a Jikken, Capti or Qapir file by its name.",
  );
}

/** A broken source's credentials are not known, so a fault names its line and does not show it. */
export function withoutExcerpts(error: unknown): unknown {
  if (!(error instanceof ProblemError)) return error;
  return new ProblemError(
    error.problems.map(({ place, message, hint }): Problem => {
      if (!place) return { message, hint };
      const { line, lineStart } = place.file.locate(place.start);
      return { message: `${place.file.path}:${line}:${place.start - lineStart + 1}: ${message}`, hint };
    }),
  );
}

/** The faults of a run, where those of a source give way to one that says how to convert it. */
export function namingConvert(
  faults: readonly Problem[],
  paths: readonly string[],
  encoding: string | undefined,
): Problem[] {
  const faulty = new Map(faults.map(({ place }) => [place?.file.path, place?.file]));
  const suspects = [...new Set(paths)].filter((path) => faulty.has(path));
  const sources = new Map(
    suspects.map((path) => [path, sourceAt(path, encoding, isPipe(path) ? faulty.get(path) : undefined)?.source]),
  );
  const advice = [...sources].flatMap(([path, source]): Problem[] => {
    const hint = `Make an action file of it with: restest convert ${/^[\w./-]+$/.test(path) ? path : `"${path}"`} --out tests`;
    return source ? [{ message: `${path} is ${source.what}, which cannot be run as it is.`, hint }] : [];
  });
  return [...advice, ...faults.filter(({ place }) => !place || !sources.get(place.file.path))];
}
