// A function with its arguments: checked when it is parsed, and applied to values later.
import { LangError } from "../error.js";
import { textOf } from "../json.js";
import { isNumeric } from "../number.js";
import { isList, isObject, type Json } from "../value.js";
import { plural, suggest } from "../wording.js";
import { type Definition, Memo, type Parameter, Unfit, unfit } from "./definition.js";
import { FUNCTIONS } from "./table.js";

/** Literal pieces, and the numbers of placeholders. Their values come with each evaluation, never through the parser. */
export type Pieces = readonly (string | number)[];

export interface Call {
  readonly name: string;
  readonly definition: Definition;
  readonly given: readonly Pieces[];
}

/** One use of a function, for those who keep secrets. */
export interface Derivation {
  readonly from: Json;
  readonly result: Json;
  readonly shows: Definition["shows"];
  readonly keys: readonly string[];
}

/** What the surroundings offer to functions. */
export interface Calling {
  readonly memo?: Memo | undefined;
  noteDerivation?(derivation: Derivation): void;
}

/** `others` are the further names that the caller knows. */
export function callOf(name: string, given: readonly Pieces[], others: readonly string[]): Call {
  const definition = Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name] : undefined;
  if (!definition) {
    const isLength = /^(?:len|length|size|count)$/.test(name);
    const hint = isLength ? "For a length, write #path." : suggest(name, [...Object.keys(FUNCTIONS), ...others]);
    throw new LangError(`There is no function "${name}".`, hint);
  }
  const { parameters = [] } = definition;
  const least = parameters.filter(({ isOptional }) => !isOptional).length;
  if (given.length < least || given.length > parameters.length) {
    const count = `${least < parameters.length ? `${least} or ` : ""}${plural(parameters.length, "argument")}`;
    throw new LangError(
      `${name}() takes ${parameters.length ? count : "no argument"}, and has ${given.length || "none"} here.`,
      `Write ${name}(${parameters.map((parameter) => `'${parameter.name}'`).join(", ")}).`,
    );
  }
  for (const [index, parameter] of parameters.entries()) checkEarly(parameter, given[index] ?? []);
  return { name, definition, given };
}

const isLiteral = (pieces: Pieces): boolean => pieces.every((piece) => typeof piece === "string");

/** With placeholders, a language is at fault if neither a word nor a number in their places would do. */
function checkEarly(parameter: Parameter, pieces: Pieces): void {
  if (!isLiteral(pieces) && !parameter.insert) return;
  try {
    parameter.check?.(spelled(parameter, pieces, () => "1"));
  } catch (error) {
    if (isLiteral(pieces)) throw error;
    parameter.check?.(spelled(parameter, pieces, () => "x"));
  }
}

function spelled(parameter: Parameter | undefined, pieces: Pieces, textAt: (hole: number) => string): string {
  let text = "";
  for (const piece of pieces)
    text += typeof piece === "string" ? piece : (parameter?.insert?.(textAt(piece), text) ?? textAt(piece));
  return text;
}

/** The keys that a call spells out. */
export function literalKeysOf({ definition, given }: Call): string[] {
  return given.flatMap((pieces, index) =>
    definition.parameters?.[index]?.isSecret && isLiteral(pieces) ? pieces.join("") : [],
  );
}

export interface Application {
  readonly values: readonly Json[];
  readonly calling?: Calling | undefined;
  /** A search gives every match. */
  readonly all?: boolean | undefined;
}

/** Gives a function from a value to the results: none, one, or a search's matches. `subject` names the value. */
export function applying(call: Call, how: Application): (value: Json, subject: () => string) => readonly Json[] {
  const { name, definition } = call;
  const { parameters = [], shows } = definition;
  const { values, calling, all = false } = how;
  const given = call.given.map((pieces, index) => {
    const argument = spelled(parameters[index], pieces, (hole) => textOf(values[hole] ?? null));
    if (!isLiteral(pieces)) parameters[index]?.check?.(argument);
    return argument;
  });
  const keys = given.filter((_, index) => parameters[index]?.isSecret);
  if (keys.length) calling?.noteDerivation?.({ from: null, result: null, shows: "nothing", keys });
  const memo = calling?.memo ?? new Memo();
  return (from, subject) => {
    try {
      const result = resultsOf(definition, from, given, memo, all);
      if (shows !== "nothing") calling?.noteDerivation?.({ from, result, shows, keys });
      return result;
    } catch (error) {
      if (!(error instanceof Unfit)) throw error;
      throw new Unfit(`${name}() cannot read ${subject()}: it is ${error.message}.`, error.hint);
    }
  };
}

function resultsOf(definition: Definition, value: Json, given: string[], memo: Memo, all: boolean): readonly Json[] {
  if (definition.takes === "list") {
    const result = definition.apply(isList(value) ? value : unfit(`${kindOf(value)}, not a list`), given);
    return result === undefined ? [] : [result];
  }
  if (definition.takes === "any") {
    const result = definition.apply(value);
    return result === undefined ? [] : [result];
  }
  if (definition.takes === "object")
    return [definition.apply(isObject(value) ? value : unfit(`${kindOf(value)}, not an object`))];
  if (definition.takes === "number" && isNumeric(value)) return [value];
  if (typeof value !== "string")
    return unfit(
      `${kindOf(value)}, not text`,
      isList(value) ? "For each item, put [*] before the function." : undefined,
    );
  return definition.takes === "search"
    ? definition.apply(value, given, memo, all)
    : [definition.apply(value, given, memo)];
}

function kindOf(value: Json): string {
  if (value === null) return "null";
  if (isList(value) || isObject(value)) return isList(value) ? "a list" : "an object";
  return isNumeric(value) ? "a number" : typeof value === "string" ? "text" : "a boolean";
}
