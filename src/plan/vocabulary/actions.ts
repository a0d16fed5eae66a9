// The one table of actions. Validation, "did you mean" and the editor schema all read it.
import type { KeyTable } from "../keys.js";
import { CHECK_KEYS, CONDITION_KEYS } from "./checks.js";
import { METHODS, REQUEST_KEYS } from "./request.js";
import {
  ACTIONS,
  BOOLEAN,
  COUNT,
  DURATION,
  key,
  LABEL,
  RETRY_KEYS,
  required,
  SWITCH,
  TEXT,
  TEXTS,
  VARIABLES,
  wordOf,
} from "./shapes.js";

export const COMMON_KEYS = {
  action: key(TEXT, "What the step does. A request, checks and a section may leave it out."),
  title: key(LABEL, "The step's name in reports."),
  skip: key(SWITCH, "true leaves the step out."),
  break: key(SWITCH, "On a terminal, pauses before the step."),
};

interface Action<Name extends string> {
  /** What `"action"` may be, in any case. */
  readonly names: readonly string[];
  readonly about: string;
  readonly keys: KeyTable<Name | keyof typeof COMMON_KEYS>;
}

function action<Name extends string>(names: readonly string[], about: string, keys: KeyTable<Name>): Action<Name> {
  return { names, about, keys: Object.assign({}, keys, COMMON_KEYS) };
}

const NESTED = required(ACTIONS, "The nested actions.");
const WITH = key(VARIABLES, "Variables that hold for this call only.");
const CONDITION = { ...CONDITION_KEYS, field: required(TEXT, "A variable, a path into one, or an rt: path.") };

export const ACTION_TABLE = {
  request: action(["request", ...METHODS], "Sends a request and checks the response.", REQUEST_KEYS),
  checks: action(["fields", "tests"], "Captures from and checks the last response.", CHECK_KEYS),
  set: action(["set"], "Sets a variable.", {
    key: required(TEXT, "The variable's name."),
    value: required({ computed: "itself" }, "Any JSON, or a computed value such as $file or $generate."),
    secret: key(BOOLEAN, "Masks the value in all output."),
    append: key(BOOLEAN, "Adds the value, or the items of a list, to a list variable."),
  }),
  copy: action(["copy"], "Copies a variable.", {
    from: required(TEXT, "The variable to read."),
    to: required(TEXT, "The variable to set."),
  }),
  dump: action(["dump"], "Prints variables.", {
    fields: key(TEXTS, "The variables to print; by default all but the process environment."),
    print: key(SWITCH, "false writes them to the log only."),
  }),
  section: action(["section"], "Groups actions under a heading.", {
    name: key(LABEL, "Another name for `title`."),
    actions: NESTED,
    vars: key(VARIABLES, "Variables that belong to this section and end with it."),
    parallel: key(BOOLEAN, "Runs its steps at once."),
    audit: key(BOOLEAN, "With false, the audit leaves out all that it runs."),
    openapi: key(SWITCH, "false exempts all that it runs from the checks and coverage of --openapi."),
    ...RETRY_KEYS,
  }),
  include: action(["include"], "Runs another file's actions, or keeps them as a batch.", {
    filename: required(TEXT, "The file, relative to this one."),
    exec: key(SWITCH, "Runs it now."),
    name: key(TEXT, "Keeps it as a batch of this name."),
    show_filename: key(SWITCH, "Prints the file's name."),
    with: WITH,
  }),
  batch_set: action(["batch_set"], "Defines a batch, without running it.", {
    name: required(TEXT, "The batch's name, in any case."),
    actions: NESTED,
  }),
  batch_exec: action(["batch_exec"], "Runs a batch.", {
    name: required(TEXT, "The batch's name, in any case."),
    with: WITH,
  }),
  if: action(["if"], "Runs actions if a condition holds.", {
    ...CONDITION,
    actions: NESTED,
    else: key(ACTIONS, "The actions to run if it does not hold."),
  }),
  each: action(["each"], "Runs actions once for each item of a list.", {
    in: required(
      { kinds: ["array", "string", "object"], computed: "itself" },
      "A list, a placeholder for one, or a $file.",
    ),
    as: required(TEXT, "The item's name inside the loop."),
    actions: NESTED,
  }),
  while: action(["while"], "Runs actions for as long as a condition holds.", {
    ...CONDITION,
    actions: NESTED,
    max: key(COUNT, "More rounds than this are an error; 1000 by default."),
  }),
  sleep: action(["sleep"], "Waits.", { ms: required(DURATION, "How long to wait.") }),
  code: action(["code"], "Runs Python or JavaScript, with --allow-exec.", {
    code: required(TEXTS, "The program, as text or a list of lines."),
    lang: key(wordOf(["python", "js", "javascript"]), "python (the default) or js."),
    timeout: key(DURATION, "How long it may run."),
  }),
  shell: action(["shell"], "Runs a shell command, with --allow-exec.", {
    run: required(TEXT, "The command."),
    save: key(TEXT, "Saves its trimmed output under this name."),
    wait_until: key(
      { ...DURATION, words: ["finished", "none"], takesOtherWords: true, label: "text or a duration" },
      'finished (the default), none, "port N", "output TEXT", or a duration.',
    ),
    timeout: key(DURATION, "How long to wait at most."),
    ignore_error: key(SWITCH, "Accepts any exit code."),
  }),
  todo: action(["todo"], "Stands for work that is not done. It is an error when it is reached.", {
    text: required(TEXT, "What is left to do. It is plain text, with no placeholders."),
  }),
  rem: action(["rem", "comment", "remark"], "Does nothing.", {}),
};

export type ActionKind = keyof typeof ACTION_TABLE;
export type KeyOf<Kind extends ActionKind> = keyof (typeof ACTION_TABLE)[Kind]["keys"] & string;
