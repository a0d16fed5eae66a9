import { didYouMean } from "../lang/wording.js";
import { isEncoding } from "../source/encoding.js";
import type { Problem } from "../source/problem.js";
import type { RunOptions } from "./run-options.js";

type Rule = readonly [what: string, holds: (value: unknown) => boolean];

const isCount = (value: unknown, least: number): value is number =>
  Number.isSafeInteger(value) && Number(value) >= least;
const TEXT: Rule = ["text", (value) => typeof value === "string"];
const SWITCH: Rule = ["true or false", (value) => typeof value === "boolean"];
const TEXTS: Rule = ["a list of texts", (value) => Array.isArray(value) && value.every(TEXT[1])];
const OBJECT: Rule = ["an object", (value) => typeof value === "object" && value !== null && !Array.isArray(value)];
const POSITIVE: Rule = ["a whole number of 1 or more", (value) => isCount(value, 1)];
const MS = (least: number): Rule => [
  `milliseconds, ${least} or more`,
  (value) => typeof value === "number" && value >= least && value < 2 ** 31,
];

const RULES: Readonly<Record<keyof RunOptions, Rule>> = {
  files: TEXTS,
  keys: OBJECT,
  secrets: OBJECT,
  vars: OBJECT,
  showSecrets: SWITCH,
  env: SWITCH,
  envLoad: TEXTS,
  envFiles: TEXTS,
  envSave: TEXT,
  encoding: ['the name of an encoding, such as "windows-1251"', isEncoding],
  baseUrl: TEXT,
  prefix: TEXT,
  authMode: ['"auth" or "no"', (value) => value === "auth" || value === "no"],
  dontStopOnError: SWITCH,
  keepGoing: SWITCH,
  delay: MS(0),
  timeout: MS(1),
  maxBody: POSITIVE,
  dry: SWITCH,
  allowExec: SWITCH,
  seed: ["a whole number", (value) => isCount(value, 0)],
  tags: TEXTS,
  tagsOr: SWITCH,
  excludeTags: TEXTS,
  jobs: POSITIVE,
  shard: [
    "{index, of}, with index from 1 to of",
    (value) => isCount(Object(value).index, 1) && isCount(Object(value).of, Object(value).index),
  ],
  cacert: TEXT,
  cert: TEXT,
  certKey: TEXT,
  insecure: SWITCH,
  proxy: TEXT,
  junit: TEXT,
  json: TEXT,
  html: TEXT,
  log: TEXT,
  logClean: SWITCH,
  csv: TEXT,
  postman: TEXT,
  postmanName: TEXT,
  postmanBaseUrl: TEXT,
  postmanAuthName: TEXT,
  postmanAuthValue: TEXT,
  signal: ["an AbortSignal", (value) => value instanceof AbortSignal],
};

/** A program in JavaScript has no types to catch a misspelt option, which would otherwise be ignored. */
export function checkOptions(options: unknown): Problem[] {
  if (!OBJECT[1](options))
    return [{ message: "The options must be an object.", hint: 'Write run({ files: ["a.json"] }).' }];
  const rules = new Map(Object.entries(RULES));
  return Object.entries(Object(options)).flatMap(([name, value]): Problem[] => {
    const [what, holds] = rules.get(name) ?? [];
    if (!holds) return [{ message: `There is no option "${name}".`, hint: didYouMean(name, rules.keys()) }];
    return value === undefined || holds(value) ? [] : [{ message: `The option "${name}" must be ${what}.` }];
  });
}
