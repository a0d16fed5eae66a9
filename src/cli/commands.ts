import { type Flag, flagsOf, RUN_FLAGS } from "../options/flags.js";
import { GATES } from "../report/gates.js";
import type { Call } from "./command.js";
import { runCommand } from "./commands/run.js";

export interface Command {
  readonly name: string;
  /** As sade writes them. */
  readonly operands?: string;
  readonly about: string;
  readonly flags: readonly Flag[];
  readonly readsConfig?: boolean;
  /** A file or folder of this name is meant, if there is one: scripts named it before there was such a command. */
  readonly yieldsToPath?: boolean;
  readonly examples?: readonly string[];
  perform(call: Call): Promise<number>;
}

const PATHS = "[paths...]";

export const RUN: Command = {
  name: "run",
  operands: PATHS,
  about: "Runs files and folders. The word run may be left out.",
  flags: RUN_FLAGS,
  readsConfig: true,
  examples: [
    "--key user:ada --base-url http://localhost:4000 login.json",
    "login.json --env-save state.json",
    "orders.json --env-load state.json",
    "tests --tag smoke --jobs 4 --junit report.xml",
  ],
  perform: runCommand,
};

/** All but `run` load when they are called. */
export const COMMANDS: readonly Command[] = [
  RUN,
  {
    name: "check",
    operands: PATHS,
    about: "Validates files, and sends nothing.",
    flags: RUN_FLAGS,
    readsConfig: true,
    perform: async (call) => (await import("./commands/check.js")).checkCommand(call),
  },
  {
    name: "list",
    operands: PATHS,
    about: "Shows what a selection would run.",
    flags: RUN_FLAGS,
    readsConfig: true,
    examples: ["list tests --tag smoke"],
    perform: async (call) => (await import("./commands/check.js")).listCommand(call),
  },
  {
    name: "dryrun",
    operands: PATHS,
    about: "The same as run --dry.",
    flags: RUN_FLAGS,
    readsConfig: true,
    perform: (call) => runCommand({ ...call, settings: { ...call.settings, dry: true } }),
  },
  {
    name: "merge",
    operands: "[reports...]",
    about: "Joins the JSON reports of shards into one verdict.",
    flags: flagsOf("json", "junit", "html", ...GATES.map(({ option }) => option), "encoding", "quiet", "noColors"),
    yieldsToPath: true,
    examples: ["merge shard-*.json --html report.html --min-coverage 80"],
    perform: async (call) => (await import("./commands/merge.js")).mergeCommand(call),
  },
  {
    name: "query",
    operands: "[path] [file]",
    about: "Applies a path to a file or standard input.",
    flags: flagsOf("encoding", "noColors"),
    examples: ["query 'items.[price>100].name' shop.json"],
    perform: async (call) => (await import("./commands/query.js")).queryCommand(call),
  },
  {
    name: "demo",
    about: "Starts a small API, and runs the example workflows against it.",
    flags: [...flagsOf("serve", "port"), ...RUN_FLAGS.filter(({ setting }) => setting !== "watch")],
    examples: ["demo", "demo --serve --port 4000"],
    perform: async (call) => (await import("./commands/demo.js")).demoCommand(call),
  },
  {
    name: "init",
    operands: "[folder]",
    about: "Writes a first workflow and a config file.",
    flags: flagsOf("noColors"),
    perform: async (call) => (await import("./commands/init.js")).initCommand(call),
  },
  {
    name: "convert",
    operands: PATHS,
    about: "Makes action files of curl, HAR, Postman, .http, OpenAPI and more.",
    flags: flagsOf("out", "yaml", "encoding", "noColors"),
    examples: [
      "convert calls.sh",
      "convert visit.har --out tests",
      "convert shop.postman_collection.json --yaml --out tests",
      "convert --out native tests",
    ],
    perform: async (call) => (await import("./commands/convert.js")).convertCommand(call),
  },
  {
    name: "schema",
    about: "Prints the JSON Schema of action files, for editors.",
    flags: [],
    perform: async (call) => (await import("./commands/schema.js")).schemaCommand(call),
  },
];
