import { compareNumber } from "lossless-json";

/** A number that a double would change, kept as it was written. */
export class ExactNumber {
  constructor(readonly text: string) {}

  toString(): string {
    return this.text;
  }
}

export type Numeric = number | ExactNumber;

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

export function spellsNumber(text: string): boolean {
  return JSON_NUMBER.test(text);
}

/** The number that `text` spells by JSON's grammar. */
export function numberFrom(text: string): Numeric {
  const double = Number(text);
  if (String(double) === text || text === "-0") return double;
  const isInteger = !/[.eE]/.test(text);
  const survives = !isInteger && Number.isFinite(double) && compareNumber(String(double), text) === 0;
  return survives ? double : new ExactNumber(text);
}

export function isNumeric(value: unknown): value is Numeric {
  return typeof value === "number" || value instanceof ExactNumber;
}

/** The number that a value is or spells. */
export function asNumber(value: unknown): Numeric | undefined {
  if (isNumeric(value)) return value;
  return typeof value === "string" && spellsNumber(value) ? numberFrom(value) : undefined;
}

export function compareNumbers(left: Numeric, right: Numeric): number {
  if (typeof left === "number" && typeof right === "number") return left < right ? -1 : left > right ? 1 : 0;
  return compareNumber(String(left), String(right));
}

export function isInteger(value: Numeric): boolean {
  if (typeof value === "number") return Number.isInteger(value);
  const [, whole = "", fraction = "", exponent = "0"] = /(\d+)(?:\.(\d+))?(?:e(.+))?/i.exec(value.text) ?? [];
  return !/[1-9]/.test((whole + fraction).slice(Math.max(0, whole.length + Number(exponent))));
}
