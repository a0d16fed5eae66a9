import { compareNumber } from "lossless-json";

/** A number whose digits or spelling a double would change, kept as it was written. */
export class ExactNumber {
  constructor(
    /** By JSON's grammar. */
    readonly text: string,
    /** As text, where YAML allows more: +5 or 0x1F. */
    readonly spelling: string = text,
  ) {}

  toString(): string {
    return this.spelling;
  }
}

export type Numeric = number | ExactNumber;

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

export function spellsNumber(text: string): boolean {
  return JSON_NUMBER.test(text);
}

/** The number that `text` spells by JSON's grammar, to be written again in the same way. */
export function numberAsWritten(text: string, spelling = text): Numeric {
  const double = Number(text);
  return String(double) === spelling ? double : new ExactNumber(text, spelling);
}

/** A double holds any number with fewer digits than this. */
export const LONG_NUMBER = 16;

/** The number that `text` spells by JSON's grammar, to calculate with: a double, if that loses no digit. */
export function numberFrom(text: string): Numeric {
  const double = Number(text);
  if ((text.length < LONG_NUMBER && !/e/i.test(text)) || String(double) === text) return double;
  const isInteger = !/[.eE]/.test(text);
  const survives = !isInteger && Number.isFinite(double) && compareNumber(String(double), text) === 0;
  return survives ? double : new ExactNumber(text);
}

export function isNumeric(value: unknown): value is Numeric {
  return typeof value === "number" || value instanceof ExactNumber;
}

export function withoutSpelling(number: Numeric): Numeric {
  return typeof number === "number" ? number : numberFrom(number.text);
}

/** The number that a value is or spells, without its spelling. */
export function asNumber(value: unknown): Numeric | undefined {
  if (isNumeric(value)) return withoutSpelling(value);
  return typeof value === "string" && spellsNumber(value) ? numberFrom(value) : undefined;
}

export function compareNumbers(left: Numeric, right: Numeric): number {
  const [a, b] = [withoutSpelling(left), withoutSpelling(right)];
  if (typeof a === "number" && typeof b === "number") return a < b ? -1 : a > b ? 1 : 0;
  return compareNumber(String(a), String(b));
}

export function isInteger(value: Numeric): boolean {
  if (typeof value === "number") return Number.isInteger(value);
  if (!/[.eE]/.test(value.text)) return true;
  const [, whole = "", fraction = "", exponent = "0"] = /(\d+)(?:\.(\d+))?(?:e(.+))?/i.exec(value.text) ?? [];
  return !/[1-9]/.test((whole + fraction).slice(Math.max(0, whole.length + Number(exponent))));
}
