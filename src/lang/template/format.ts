import printf from "sprintf-js";
import { decimalFrom, decimalText, round, truncate } from "../decimal.js";
import { LangError } from "../error.js";
import { textOf, toJson } from "../json.js";
import { asNumber, type Numeric } from "../number.js";
import { describe, type Json } from "../value.js";

/** What follows `%(name)`, such as `05.2f`. */
export interface Format {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  readonly conversion: string;
}

// A lone "-" before a letter is far more often a forgotten "s" and then text, as in %(id)-draft.
const FORMAT = /(?!-\D)([-+0]*)(\d{0,4})(?:\.(\d\d?))?([sjdifeEgxXo])/y;

export function parseFormat(text: string, at: number): { format: Format; end: number } | undefined {
  FORMAT.lastIndex = at;
  const [written, flags = "", width, precision, conversion = "s"] = FORMAT.exec(text) ?? [];
  if (written === undefined) return undefined;
  const format = { flags, width: Number(width), precision: precision ? Number(precision) : undefined, conversion };
  return { format, end: at + written.length };
}

export function isPlain({ width, precision }: Format): boolean {
  return width === 0 && precision === undefined;
}

export function applyFormat(format: Format, value: Json, name: string): string {
  const { flags, width, precision, conversion } = format;
  const left = flags.includes("-") ? "-" : "";
  if (conversion === "s" || conversion === "j") {
    const text = conversion === "s" ? textOf(value) : toJson(value);
    if (isPlain(format)) return text;
    return printf.sprintf(`%${left}${width || ""}${precision === undefined ? "" : `.${precision}`}s`, text);
  }
  const number = asNumber(value);
  if (number === undefined) {
    throw new LangError(`"${name}" is ${describe(value)}, and %${conversion} needs a number.`, `Write %(${name})s.`);
  }
  const written = digitsOf(number, format);
  const sign = written.startsWith("-") ? "-" : flags.includes("+") ? "+" : "";
  const digits = written.replace("-", "");
  if (left || !flags.includes("0")) return printf.sprintf(`%${left}${width || ""}s`, sign + digits);
  return sign + printf.sprintf(`%0${Math.max(1, width - sign.length)}s`, digits);
}

/** sprintf-js rounds integers past 2^53 and keeps 32 bits of hex, so those digits come from BigInt. */
function digitsOf(number: Numeric, { precision, conversion }: Format): string {
  const places = precision ?? 6;
  if (conversion === "g") return printf.sprintf(`%.${places || 1}g`, Number(String(number)));
  if (conversion === "e" || conversion === "E") {
    const text = printf.sprintf(`%.${places}e`, Number(String(number))).replace(/(?<=e[+-])\d$/, "0$&");
    return conversion === "E" ? text.toUpperCase() : text;
  }
  if (conversion === "f") {
    const fitsDouble = typeof number === "number" && Math.abs(number) < 1e15;
    return fitsDouble
      ? printf.sprintf(`%.${places}f`, number)
      : decimalText(round(decimalFrom(String(number)), places));
  }
  const radix = conversion === "o" ? 8 : conversion.toLowerCase() === "x" ? 16 : 10;
  const whole = truncate(decimalFrom(String(number))).toString(radix);
  const padded = whole.replace(/\w+/, (digits) => digits.padStart(precision ?? 0, "0"));
  return conversion === "X" ? padded.toUpperCase() : padded;
}
