import { MODE_NAMES } from "../../lang/check/predicates.js";
import { ANY, BOOLEAN, ENTRIES, key, LABEL, required, TEXT, TEXTS, wordOf } from "./shapes.js";

export const FIELD_MODES = ["value", "length", "type", "keys"] as const;

export const FIELD_KEYS = {
  path: required(TEXT, "The path of the value to capture."),
  save: key(TEXT, "The variable's name; by default the path."),
  mode: key(wordOf(FIELD_MODES), "Saves the value, its length, its type or its keys."),
  optional: key(BOOLEAN, "A path that finds nothing unsets the variable and is no failure."),
  secret: key(BOOLEAN, "Masks the value in all output."),
  append: key(BOOLEAN, "Adds the value, or the items of a list, to a list variable."),
  regex: key(TEXT, "Saves the first group that this regular expression finds in the value."),
  from: key(TEXT, "A path whose value is the root for `path`."),
  through_lists: key(BOOLEAN, "A key on a list applies to every item."),
  each: key(BOOLEAN, "Applies the path to every item of the root, and keeps null where it finds nothing."),
  unwrap: key(BOOLEAN, "A list path with one match gives that match, and with none finds nothing."),
};

export const CONDITION_KEYS = {
  field: key(TEXT, "The path of the value to check."),
  mode: key(wordOf([...MODE_NAMES, "EXPR", "EXPRESSION"]), "How to check it; EQUALS by default."),
  value: key(ANY, "The expected value."),
  each: key(BOOLEAN, "Applies the mode to every item of a list."),
  if_exists: key(BOOLEAN, "A missing value passes."),
  nullable: key(BOOLEAN, "A null passes."),
};

export const TEST_KEYS = {
  ...CONDITION_KEYS,
  title: key(LABEL, "Shown when the test fails."),
  save: key(TEXT, "Also saves the value under this name."),
  key: key(TEXT, "With mode EXPR: the path, or arithmetic."),
  op: key(wordOf(MODE_NAMES), "With mode EXPR: the mode."),
  expr: key(ANY, "With mode EXPR: the expected value."),
};

export const EXPECT_KEYS = {
  headers: key(ENTRIES, "A pattern for each header, by its name in any case."),
  body: key(ANY, "A pattern that the body must match."),
  strict: key(BOOLEAN, "Objects may have no other keys than the pattern's."),
  open_lists: key(BOOLEAN, "Lists may have more items at their end than the pattern's."),
  ignore: key(TEXTS, "Paths that are left out of the comparison."),
  schema: key(
    { kinds: ["object", "string", "boolean"] },
    "A JSON Schema for the body, or where one is: FILE or FILE#/POINTER.",
  ),
};

export const AUDIT_KEYS = {
  ignore: key(TEXTS, "Places that the audit leaves out, with all below them."),
};

export const TIME_KEYS = {
  format: key(TEXT, "The format, in strftime's tokens; by default ISO 8601."),
  min: key(TEXT, "The earliest time."),
  max: key(TEXT, "The latest time."),
};

export const CHECK_KEYS = {
  fields: key(
    { kinds: ["array"], items: { kinds: ["string", "array", "object"], items: TEXT, keys: FIELD_KEYS } },
    'Captures values: "path", ["path", "name"] or an object.',
  ),
  tests: key({ kinds: ["array"], items: { kinds: ["object"], keys: TEST_KEYS } }, "Checks values."),
  dumps: key(TEXTS, "Paths whose values are printed."),
};
