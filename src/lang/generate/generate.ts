import { equal } from "../compare.js";
import { LangError } from "../error.js";
import { MAX_GENERATED_LENGTH } from "../limits.js";
import { asNumber, isInteger, isNumeric } from "../number.js";
import { loadPackage } from "../packages.js";
import { compileRegex, search } from "../regex.js";
import { describe, type Json, lengthOf } from "../value.js";
import { DATE_FORMAT, DATETIME_FORMAT, type GENERATED_TYPES } from "./choices.js";
import type { Random } from "./random.js";
import { boundOf, localBoundOf } from "./time.js";
import { DAY_MS, fixesInstant, instantOf, localTimeAt, onLocalClock, writeTime } from "./time-format.js";

export interface Recipe {
  readonly type: (typeof GENERATED_TYPES)[number];
  readonly min?: Json | undefined;
  readonly max?: Json | undefined;
  readonly minLength?: number | undefined;
  readonly maxLength?: number | undefined;
  readonly oneOf?: readonly Json[] | undefined;
  readonly noneOf?: readonly Json[] | undefined;
  readonly pattern?: string | undefined;
  readonly format?: string | undefined;
  /** Draws an item of a list, or the whole of an object. */
  readonly draw?: (() => Json) | undefined;
}

const TRIES = 1000;
const LETTERS = "abcdefghijklmnopqrstuvwxyz";
const ALPHANUMERIC = `${LETTERS}${LETTERS.toUpperCase()}0123456789`;
const NOTHING_FITS = "No value meets these constraints.";

export function generate(recipe: Recipe, random: Random): Json {
  const fits = acceptor(recipe);
  if (recipe.oneOf) {
    const choices = recipe.oneOf.filter(fits);
    if (choices.length === 0) throw new LangError(NOTHING_FITS);
    return random.pick(choices);
  }
  for (let tries = 0; tries < TRIES; tries++) {
    const value = draw(recipe, random);
    if (fits(value)) return value;
  }
  // Nearly every integer of the range is excluded, so one of the first few is free, if any is.
  const [min, max] = recipe.type === "int" ? rangeOf(recipe) : [1, 0];
  for (let value = Math.ceil(min); value <= Math.min(max, min + (recipe.noneOf?.length ?? 0) + 1); value++) {
    if (fits(value)) return value;
  }
  throw new LangError(NOTHING_FITS);
}

function acceptor(recipe: Recipe): (value: Json) => boolean {
  const { type, noneOf = [], minLength = 0, maxLength = Number.POSITIVE_INFINITY, pattern } = recipe;
  const regex = pattern === undefined ? undefined : compileRegex(pattern);
  const isNumber = type === "int" || type === "float";
  const [min, max] = isNumber ? boundsOf(recipe) : [];
  return (value) => {
    const length = lengthOf(value) ?? minLength;
    if (length < minLength || length > maxLength || noneOf.some((other) => equal(value, other, true))) return false;
    if (!isNumber) return !regex || search(regex, String(value)) !== null;
    if (!isNumeric(value) || (type === "int" && !isInteger(value))) return false;
    return !(Number(value) < (min ?? Number.NaN) || Number(value) > (max ?? Number.NaN));
  };
}

/** A date, and a time whose format has no offset, are drawn on this machine's clock. */
function isLocal({ type, format = DATETIME_FORMAT }: Recipe): boolean {
  return type === "date" || !fixesInstant(format);
}

function boundsOf(recipe: Recipe): (number | undefined)[] {
  const { type, min, max, format } = recipe;
  return [min, max].map((bound) => {
    if (bound === undefined) return undefined;
    if (type === "date" || type === "datetime")
      return (isLocal(recipe) ? localBoundOf : boundOf)(String(bound), format);
    const number = asNumber(bound);
    if (typeof number === "number" && Math.abs(number) <= Number.MAX_SAFE_INTEGER) return number;
    throw new LangError(`A bound must be a number between -2^53 and 2^53, and this is ${describe(bound)}.`);
  });
}

function rangeOf(recipe: Recipe): [min: number, max: number] {
  const isTime = recipe.type === "date" || recipe.type === "datetime";
  const [usual, width] = isTime ? [Date.UTC(2000, 0), 30 * 365 * DAY_MS] : [0, 1_000_000];
  const [min, max] = boundsOf(recipe);
  const from = min ?? (max === undefined || max > usual ? usual : max - width);
  const to = max ?? from + width;
  if (from > to) throw new LangError(`${NOTHING_FITS} "min" is above "max".`);
  return [from, to];
}

function drawLength({ minLength, maxLength }: Recipe, random: Random, least: number, most: number): number {
  const from = minLength ?? Math.min(least, maxLength ?? least);
  const to = maxLength ?? Math.max(most, from + most - least);
  if (from > to) throw new LangError(`${NOTHING_FITS} The least length is above the greatest.`);
  if (from > MAX_GENERATED_LENGTH) throw new LangError("A generated value may have a length of 1,000,000 at most.");
  return random.between(from, Math.min(to, MAX_GENERATED_LENGTH));
}

function draw(recipe: Recipe, random: Random): Json {
  if (recipe.pattern !== undefined) return drawMatching(recipe.pattern, recipe, random);
  switch (recipe.type) {
    case "int": {
      const [min, max] = rangeOf(recipe);
      return random.between(Math.ceil(min), Math.floor(max));
    }
    case "float": {
      const [min, max] = rangeOf(recipe);
      return min + random.fraction() * (max - min);
    }
    case "date":
    case "datetime": {
      const unit = recipe.type === "date" ? DAY_MS : 1000;
      const [min, max] = rangeOf(recipe);
      const clock = new Date(random.between(Math.ceil(min / unit), Math.floor(max / unit)) * unit);
      const time = isLocal(recipe) ? localTimeAt(instantOf(onLocalClock(clock))) : { clock, offset: 0 };
      return writeTime(time, recipe.format ?? (unit === DAY_MS ? DATE_FORMAT : DATETIME_FORMAT));
    }
    case "bool":
      return random.fraction() < 0.5;
    case "uuid":
      return random.uuid();
    case "string":
      return random.text(drawLength(recipe, random, 8, 16), ALPHANUMERIC);
    case "email": {
      const length = drawLength(recipe, random, 20, 26);
      const domain = length > 12 ? "@example.com" : "@a.test";
      return random.text(Math.max(1, length - domain.length), LETTERS) + domain;
    }
    case "name":
      return drawName(drawLength(recipe, random, 9, 14), random);
    case "list":
      return Array.from({ length: drawLength(recipe, random, 1, 5) }, recipe.draw ?? (() => random.between(0, 1000)));
    case "object":
      return recipe.draw?.() ?? {};
  }
}

function drawName(length: number, random: Random): string {
  const word = (letters: number): string =>
    Array.from({ length: letters }, (_, index) => random.pick(index % 2 ? "aeiou" : "bdklmnrstv"))
      .join("")
      .replace(/^./, (first) => first.toUpperCase());
  const first = Math.floor((length - 1) / 2);
  return length < 7 ? word(length) : `${word(first)} ${word(length - 1 - first)}`;
}

function drawMatching(pattern: string, { minLength = 0, maxLength }: Recipe, random: Random): string {
  const regex = compileRegex(pattern);
  const source = new (loadPackage("randexp"))(regex.source, regex.flags.replace("u", ""));
  // `max` is how far an open repeat may go. Half the draws take every such repeat that far, to reach a long length.
  const isStretched = minLength > 0 && random.fraction() < 0.5;
  const stretched = Math.ceil(minLength / random.between(1, 3)) - random.between(0, Math.min(minLength, 12));
  source.max = isStretched ? Math.max(1, stretched) : random.between(1, maxLength ?? minLength + 10);
  source.randInt = (min, max) => {
    if (max > MAX_GENERATED_LENGTH) throw new LangError("A generated value may have a length of 1,000,000 at most.");
    return isStretched && max - min === source.max ? max : random.between(min, max);
  };
  const text = source.gen();
  // Where the pattern has no $, anything may follow; the caller checks the result.
  return pattern.endsWith("$") ? text : text + random.text(Math.max(0, minLength - text.length), LETTERS);
}
