import { GENERATED_TYPES, JWT_ALGORITHMS } from "../../lang/generate/choices.js";
import { DATA_KINDS } from "../../source/data-file.js";
import { ANY, BOOLEAN, COUNT, key, LABEL, LIST, OBJECT, required, TEXT, wordOf } from "./shapes.js";

export const DATA_FILE_KEYS = {
  $file: required(TEXT, "A JSON, YAML, CSV, text or binary file, relative to this one."),
  as: key(wordOf(DATA_KINDS), "How to read it, whatever its name ends in."),
  trim: key(BOOLEAN, "Drops the white space around a text."),
};

export const ENV_KEYS = {
  $env: required(TEXT, "A variable of the process environment."),
  file: key(TEXT, "An env file to look in next, relative to this one."),
  default: key(ANY, "The value if neither has it."),
  secret: key(BOOLEAN, "Masks the value in all output."),
};

export const CYCLE_KEYS = {
  $cycle: required(LIST, "The next of these values in each iteration."),
};

export const GENERATE_KEYS = {
  type: required(wordOf(GENERATED_TYPES), `One of ${GENERATED_TYPES.join(", ")}.`),
  min: key(LABEL, "The least number, or the earliest date."),
  max: key(LABEL, "The greatest number, or the latest date."),
  length: key(COUNT, "The exact length."),
  min_length: key(COUNT, "The least length."),
  max_length: key(COUNT, "The greatest length."),
  one_of: key({ kinds: ["array", "string"], label: "a list" }, "The values to pick from."),
  none_of: key({ kinds: ["array", "string"], label: "a list" }, "Values that are never given."),
  pattern: key(TEXT, "A regular expression that the text matches."),
  format: key(TEXT, "The format of a date, in strftime's tokens."),
  schema: key(ANY, "For a list, the item; for an object, each key's value. An object with `type` is drawn."),
};

export const DATE_KEYS = {
  from: key(TEXT, "The date to start from; today by default."),
  add: key(TEXT, 'A span such as "3 days" or "-1 month".'),
  format: key(TEXT, "The format of the result, in strftime's tokens; by default that of `from`."),
};

export const JWT_KEYS = {
  payload: required({ kinds: ["object", "string"], label: "an object" }, "The claims."),
  key: required(
    { kinds: ["string", "number", "object"], label: "text" },
    "A shared secret, or a private key in PEM form.",
  ),
  alg: key(wordOf(JWT_ALGORITHMS), "HS256, the default, RS256 or ES256."),
};

export const COMPUTED_KEYS = {
  $file: DATA_FILE_KEYS.$file,
  $env: ENV_KEYS.$env,
  ...CYCLE_KEYS,
  $generate: key({ ...OBJECT, keys: GENERATE_KEYS }, "A random value; --seed repeats it."),
  $date: key({ keys: DATE_KEYS }, "Date arithmetic."),
  $jwt: key({ ...OBJECT, keys: JWT_KEYS }, "A signed JSON Web Token."),
  $literal: key(ANY, "This value, with no key in it read as a computed value."),
};
