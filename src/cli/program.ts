import sade from "sade";
import { LangError } from "../lang/error.js";
import { didYouMean } from "../lang/wording.js";
import { type Flag, flagsOf, withFlag } from "../options/flags.js";
import type { Settings } from "../options/option.js";
import { VERSION } from "../package.js";
import { Problems } from "../source/problem.js";
import { statOf } from "../source/read.js";
import { splitWords, type Words } from "./arguments.js";
import { type Call, printProblems, refuse } from "./command.js";
import { COMMANDS, type Command, RUN } from "./commands.js";
import { withConfig } from "./config.js";
import { underHeadings } from "./help.js";
import { Terminal } from "./screen.js";

function programFor(
  commands: readonly Command[],
  isOverview: boolean,
  arrange = (flags: readonly Flag[]) => flags,
): sade.Sade {
  const program = sade("restest").version(VERSION);
  const describeFlag = ({ name, short, takes, about }: Flag): void => {
    // sade would read a space as the start of a second name.
    program.option(`${short ? `-${short}, ` : ""}--${name}`, takes ? `${takes}: ${about}` : about);
  };
  if (isOverview) {
    // Given as a list, or sade would break the line at the bar.
    program.describe(["Runs API workflows that are written as JSON or YAML: restest [options] FILE|FOLDER..."]);
    arrange(RUN.flags).forEach(describeFlag);
    for (const example of commands.flatMap(({ examples = [] }) => examples)) program.example(example);
  }
  for (const command of commands) {
    program.command(`${command.name} ${command.operands ?? ""}`.trim(), command.about).action(command.perform);
    if (isOverview) continue;
    arrange(command.flags).forEach(describeFlag);
    for (const example of command.examples ?? []) program.example(example);
  }
  return program;
}

/** Runs a command line, and gives its exit code. */
export async function main(argv: readonly string[]): Promise<number> {
  const problems = new Problems();
  const words = splitWords(argv, problems);
  const named = COMMANDS.find(
    ({ name, yieldsToPath }) => name === words.operands[0] && !(yieldsToPath && statOf(name)),
  );
  const asks = argv.length === 0 || (words.operands[0] === "help" && !statOf("help")) ? "help" : words.asks;
  if (asks) {
    const terminal = new Terminal();
    programFor(named ? [named] : COMMANDS, !named, underHeadings).parse([
      "node",
      "restest",
      ...(named ? [named.name] : []),
      `--${asks}`,
    ]);
    return unlessOutputFailed(0, terminal);
  }

  const command = named ?? RUN;
  const { perform, operands, given } = parse(
    command,
    { ...words, operands: words.operands.slice(named ? 1 : 0) },
    problems,
  );
  if (!named) refuseMissingCommand(operands, problems);
  // No change to a file can mend the command line.
  const canWatch = problems.errors.length === 0;
  const settings = command.readsConfig ? withConfig(given, problems) : given;
  if (!command.operands && operands.length > 0) problems.add(undefined, `${command.name} takes no paths.`);

  const terminal = new Terminal(settings.noColors);
  const call = { operands, settings, problems, terminal };
  if (!(settings.watch && canWatch)) return carryOut({ ...command, perform }, call);
  const { watch } = await import("./watch/watch.js");
  return watch(async () => {
    const faults = new Problems();
    const current = withConfig(given, faults);
    await carryOut({ ...command, perform }, { ...call, settings: current, problems: faults });
    return current;
  }, terminal);
}

async function carryOut(command: Command, call: Call): Promise<number> {
  const { problems, terminal } = call;
  const performed = async (): Promise<number> => {
    if (!command.readsConfig) problems.throwIfAny();
    return command.perform(call);
  };
  const exitCode = await performed()
    .catch((error: unknown) => {
      if (error instanceof LangError) return refuse([error], terminal);
      const faults = new Problems();
      faults.note(error);
      return refuse(faults.errors, terminal);
    })
    .finally(() => terminal.flush());
  return unlessOutputFailed(exitCode, terminal);
}

async function unlessOutputFailed(exitCode: number, terminal: Terminal): Promise<number> {
  const failure = await terminal.drain();
  if (!failure) return exitCode;
  printProblems([failure], terminal);
  return exitCode || 3;
}

function refuseMissingCommand([first]: readonly string[], problems: Problems): void {
  if (problems.errors.length > 0) return;
  if (first === undefined)
    problems.add(undefined, "No file or folder is given.", "Name one, or write restest run for the working folder.");
  const hint =
    first !== undefined &&
    !statOf(first) &&
    didYouMean(
      first,
      COMMANDS.map(({ name }) => name),
    );
  if (hint) problems.add(undefined, `There is no command or file "${first}".`, hint);
}

interface Parsed {
  readonly perform: Command["perform"];
  readonly operands: string[];
  readonly given: Settings;
}

/** sade gets each flag with its value attached and declared as text, and the operands after `--`. */
function parse(command: Command, words: Words, problems: Problems): Parsed {
  const accepted = [...command.flags, ...flagsOf(...command.flags.flatMap(({ fileGoesTo }) => fileGoesTo ?? []))];
  const argv = words.flags.flatMap(([flag, value]) => {
    if (!accepted.includes(flag)) {
      return (
        problems.add(
          undefined,
          `${command.name} has no flag --${flag.name}.`,
          `restest ${command.name} --help lists its flags.`,
        ) ?? []
      );
    }
    return !flag.name.startsWith("no-") ? `--${flag.name}=${value}` : value === "false" ? [] : `--${flag.name}`;
  });
  const options = { lazy: true, string: accepted.map(({ name }) => name) } as const;
  const { args, handler } = programFor([command], false).parse(
    ["node", "restest", command.name, ...argv, "--", ...words.operands],
    options,
  );
  const parsed = new Map(Object.entries(Object(args.at(-1))));
  const texts = (value: unknown): string[] => [value].flat().filter((one) => typeof one === "string");

  let given: Settings = {};
  for (const flag of accepted) {
    // sade reads --no-colors as colors: false.
    const values = parsed.get(flag.name.replace(/^no-/, "")) === false ? ["true"] : texts(parsed.get(flag.name));
    for (const value of flag.kind.join ? values : values.slice(-1)) {
      try {
        given = withFlag(given, flag, value);
      } catch (error) {
        if (!(error instanceof LangError)) throw error;
        problems.add(undefined, `--${flag.name}: ${error.message}`, error.hint);
      }
    }
  }
  return { perform: handler, operands: [...texts(args), ...texts(parsed.get("_"))], given };
}
