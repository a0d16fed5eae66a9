// Makes a command line fit for sade, which would accept an unknown flag, let it swallow a file, and read 007 as 7.
import { didYouMean, nearest } from "../lang/wording.js";
import { ALL_FLAGS, type Flag, flagsOf } from "../options/flags.js";
import { looksLikeBareActions } from "../plan/workflow.js";
import { isWorkflow } from "../prepare/load.js";
import { parseEnvFile } from "../source/env-file.js";
import { Problems } from "../source/problem.js";
import { parseSource, skimSource, statOf } from "../source/read.js";
import { child, stringOf } from "../source/tree.js";

export interface Words {
  readonly flags: readonly (readonly [Flag, string])[];
  readonly operands: readonly string[];
  readonly asks?: "help" | "version" | undefined;
}

const isFlag = (word: string | undefined): boolean =>
  word !== undefined && /^(?:--?[^\d\s-]|--$|[–—]-?[a-z])/.test(word);

function findFlag(written: string): Flag | undefined {
  if (!written.startsWith("--")) return ALL_FLAGS.find(({ short }) => `-${short}` === written);
  const name = written.slice(2);
  // A synonym becomes the first name, which keeps the values of both in the order in which they were given.
  return ALL_FLAGS.find((flag) => flag.name === name || flag.synonym === name || flag.alias === name);
}

export function splitWords(argv: readonly string[], problems: Problems): Words {
  const rest = [...argv];
  const flags: [Flag, string][] = [];
  const operands: string[] = [];
  let asks: Words["asks"];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const [written = "", attached] = word.split(/=(.*)/s);
    if (word === "--") operands.push(...rest.splice(0));
    else if (!isFlag(word)) operands.push(word);
    else if (word === "--help" || word === "-h") asks = "help";
    // With files, -v is far more likely meant as "verbose", and must not pass for a run that succeeded.
    else if (word === "--version" || (word === "-v" && argv.length === 1)) asks ??= "version";
    else {
      const flag = findFlag(written);
      const meant = flag ?? unknown(written, problems);
      const values = meant ? valuesOf(meant, attached, rest, operands, flag ? problems : new Problems()) : [];
      if (flag) flags.push(...values);
    }
  }
  return { flags, operands, asks };
}

/** Reports a flag that does not exist, and gives the one that was meant, so that its value is not read as a file. */
function unknown(written: string, problems: Problems): Flag | undefined {
  const names = ALL_FLAGS.map(({ name }) => `--${name}`);
  const bare = written.replace(/^[-–—]+/, "");
  const meant = names.includes(`--${bare}`)
    ? `--${bare}`
    : (nearest(`--${bare}`, names) ??
      (bare.length > 2 ? names.find((name) => name.startsWith(`--${bare}`)) : undefined));
  const hint = meant
    ? `Did you mean ${meant}?`
    : (didYouMean(written, ["--help", "--version"]) ?? "restest --help lists the flags.");
  problems.add(undefined, `There is no flag ${written}.`, hint);
  return meant ? findFlag(meant) : undefined;
}

function valuesOf(
  flag: Flag,
  attached: string | undefined,
  rest: string[],
  operands: readonly string[],
  problems: Problems,
): [Flag, string][] {
  const [fileFlag] = flag.fileGoesTo ? flagsOf(flag.fileGoesTo) : [];
  if (fileFlag) {
    if (attached !== undefined && !/^(?:true|false|)$/.test(attached)) return [[fileFlag, attached]];
    const hasOtherPaths = operands.length > 0 || rest.slice(1).some((word) => statOf(word) !== undefined);
    if (attached === undefined && holdsVariables(rest[0], hasOtherPaths)) return [[fileFlag, rest.shift() ?? ""]];
  }
  if (!flag.takes) return [[flag, attached || "true"]];
  const value = attached ?? (isFlag(rest[0]) ? undefined : rest.shift());
  if (value === undefined || (value === "" && !flag.mayBeEmpty)) {
    return problems.add(undefined, `--${flag.name} needs a value.`, `Write --${flag.name} ${flag.takes}.`) ?? [];
  }
  const values = [value];
  const isPair = (word = ""): boolean => word.includes(":") && !isFlag(word) && !statOf(word);
  while (flag.kind.isPairs && isPair(rest[0])) values.push(rest.shift() ?? "");
  return values.map((one) => [flag, one]);
}

function holdsVariables(path: string | undefined, hasOtherPaths: boolean): boolean {
  if (path === undefined || !statOf(path)?.isFile()) return false;
  const quietly = new Problems();
  const file = quietly.attempt(undefined, () => skimSource(path));
  if (!file) return false;
  const parsed = quietly.attempt(undefined, () => parseSource(file));
  if (parsed?.tree.kind !== "map")
    return parsed?.tree.kind === "scalar" || quietly.attempt(undefined, () => parseEnvFile(file)) !== undefined;
  if (isWorkflow(parsed)) return false;
  // {"url": ...} could be either. It is the workflow if nothing else is, or if more of it looks like a request.
  const { tree } = parsed;
  const isSurelyAction =
    ["action", "method", "tests", "fields"].some((key) => child(tree, key)) ||
    stringOf(child(tree, "url"))?.startsWith("/");
  return !(looksLikeBareActions(tree) && (isSurelyAction || !hasOtherPaths));
}
