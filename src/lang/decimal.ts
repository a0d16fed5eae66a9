import { LangError } from "./error.js";
import { MAX_DIGITS } from "./limits.js";
import { type Numeric, numberFrom } from "./number.js";

/** `units` / 10^`scale`, exactly. A scale of 0 is an integer, so `2.0` divides as a fraction does. */
export interface Decimal {
  readonly units: bigint;
  readonly scale: number;
}

const TOO_LONG = `A number in arithmetic or a format may have ${MAX_DIGITS} digits at most.`;
const tenTo = (power: number): bigint => 10n ** BigInt(power);

export function decimalFrom(text: string): Decimal {
  const [, whole = "0", fraction = "", exponent = "0"] = /^(-?\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(text) ?? [];
  const scale = fraction.length - Number(exponent);
  if (whole.length + fraction.length > MAX_DIGITS || Math.abs(scale) > MAX_DIGITS) throw new LangError(TOO_LONG);
  const units = BigInt(whole + fraction);
  return scale < 0 ? { units: units * tenTo(-scale), scale: 0 } : { units, scale };
}

export function decimalText({ units, scale }: Decimal): string {
  const digits = (units < 0n ? -units : units).toString().padStart(scale + 1, "0");
  if (digits.length > MAX_DIGITS) throw new LangError(TOO_LONG);
  const point = digits.length - scale;
  return `${units < 0n ? "-" : ""}${digits.slice(0, point)}${scale ? "." : ""}${digits.slice(point)}`;
}

export function toNumber(decimal: Decimal): Numeric {
  let { units, scale } = decimal;
  for (; scale > 0 && units % 10n === 0n; scale--) units /= 10n;
  return numberFrom(decimalText({ units, scale }));
}

/** Both numbers in units of one scale. */
export function align(left: Decimal, right: Decimal): [left: bigint, right: bigint, scale: number] {
  const scale = Math.max(left.scale, right.scale);
  return [left.units * tenTo(scale - left.scale), right.units * tenTo(scale - right.scale), scale];
}

export function truncate({ units, scale }: Decimal): bigint {
  return units / tenTo(scale);
}

/** Rounds half away from zero. */
export function round({ units, scale }: Decimal, places: number): Decimal {
  if (places >= scale) return { units: units * tenTo(places - scale), scale: places };
  const step = tenTo(scale - places);
  return { units: (units + (units < 0n ? -step : step) / 2n) / step, scale: places };
}

export function multiply(left: Decimal, right: Decimal): Decimal {
  const product = { units: left.units * right.units, scale: left.scale + right.scale };
  if (product.scale > MAX_DIGITS || product.units.toString(16).length > MAX_DIGITS) throw new LangError(TOO_LONG);
  return product;
}

function floorDivide(dividend: bigint, divisor: bigint): bigint {
  if (divisor === 0n) throw new LangError("This divides by zero.");
  const quotient = dividend / divisor;
  return dividend % divisor !== 0n && dividend < 0n !== divisor < 0n ? quotient - 1n : quotient;
}

/** Two integers round down. A quotient that never ends gets the digits of a double. */
export function divide(left: Decimal, right: Decimal): Decimal {
  const [dividend, divisor, scale] = align(left, right);
  if (scale === 0) return { units: floorDivide(dividend, divisor), scale };
  const places = 20 + divisor.toString().length;
  const quotient = { units: floorDivide(dividend * tenTo(places), divisor), scale: places };
  if (quotient.units * divisor === dividend * tenTo(places)) return quotient;
  const double = Number(decimalText(quotient));
  if (!Number.isFinite(double)) return quotient;
  const rounded = decimalFrom(String(double));
  return round(rounded, Math.max(1, rounded.scale));
}

export function remainder(left: Decimal, right: Decimal): Decimal {
  const [dividend, divisor, scale] = align(left, right);
  return { units: dividend - divisor * floorDivide(dividend, divisor), scale };
}
