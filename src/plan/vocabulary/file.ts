import { AUTH_KEYS } from "./auth.js";
import {
  ACTIONS,
  BOOLEAN,
  COUNT,
  ENTRIES,
  key,
  LABEL,
  OBJECT,
  objectOf,
  RETRY_KEYS,
  STATUS,
  SWITCH,
  TEXT,
  TEXTS,
  VARIABLES,
  wordOf,
} from "./shapes.js";

export const FAILURE_POLICIES = ["stop", "next_file", "next_step"] as const;

export const SYSTEM_KEYS = {
  base_url: key(TEXT, "Relative URLs are joined to this."),
  headers: key(ENTRIES, "Headers for every request."),
  global_headers: key(ENTRIES, "Headers for every request, under `headers`."),
  cookies: key(ENTRIES, "Cookies for every request."),
  log_file: key(TEXT, "A file that each exchange is appended to."),
  output_file_name: key(TEXT, "An older name for `log_file`."),
  status: key(STATUS, "The expected status of a request that states none, in place of 200."),
  stop_on_error: key(SWITCH, "false goes on with the next step after a failure."),
  auth: key(objectOf(AUTH_KEYS), "Credentials in place of the token, for steps that state none."),
  authorization_header: key(TEXT, "The header that carries the token; Authorization by default."),
  authorization_template: key(TEXT, 'Its value; "Bearer %(token)s" by default.'),
  insecure: key(SWITCH, "Accepts any TLS certificate."),
};

export const CLEANUP_KEYS = {
  on_success: key(ACTIONS, "Runs if nothing failed."),
  on_failure: key(ACTIONS, "Runs after a failure or an interrupt."),
  always: key(ACTIONS, "Runs last, whatever happened."),
};

export const FILE_KEYS = {
  actions: key(ACTIONS, "The steps of the workflow."),
  system: key(objectOf(SYSTEM_KEYS), "Settings for this file and those after it."),
  name: key(LABEL, "The file's name in reports."),
  id: key(LABEL, "The handle by which other files require this one."),
  tags: key(TEXTS, "Tags for --tag: a list, or text with spaces between them."),
  disabled: key(BOOLEAN, "true reports the file as skipped."),
  requires: key(
    { ...TEXTS, kinds: ["string", "number", "array"], items: LABEL },
    "The ids of files that run first, once.",
  ),
  vars: key(VARIABLES, "Variables that belong to this file and end with it."),
  locals: key(TEXTS, "More names that belong to this file, and start unset."),
  defaults: key(VARIABLES, "Values that hold in this file for variables that are not set."),
  workflows: key(TEXTS, "Files that each run as a file of their own, between `setup` and `cleanup`."),
  setup: key(ACTIONS, "Runs first. If it fails, `actions` is skipped."),
  cleanup: key(
    { kinds: ["array", "object"], items: "action", keys: CLEANUP_KEYS },
    "Runs last, also after a failure or an interrupt.",
  ),
  iterate: key(COUNT, "Runs the file this many times."),
  parameters: key(OBJECT, "Lists of one length; the file runs once for each position."),
  on_failure: key(wordOf(FAILURE_POLICIES), "After a failure: stop (the default), next_file or next_step."),
  isolated: key(BOOLEAN, "Runs on a copy of the variables, with its own cookies."),
  parallel: key(BOOLEAN, "Runs isolated, beside the other files."),
  "run-once": key(BOOLEAN, "The file is included once at most."),
  ...RETRY_KEYS,
};
