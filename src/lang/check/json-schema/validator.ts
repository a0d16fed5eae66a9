// Sets up the validator, with what the drafts ask for and it lacks.
import { domainToASCII } from "node:url";
import type { Ajv, Options } from "ajv";
import { loadPackage } from "../../packages.js";
import { compileRegex } from "../../regex.js";

export function validatorOf(Draft: typeof Ajv, options: Options = {}): Ajv {
  const regExp = Object.assign((source: string) => compileRegex(source), { code: "compileRegex" });
  const ajv = new Draft({
    allErrors: true,
    ownProperties: true,
    strict: false,
    validateSchema: false,
    logger: false,
    code: { regExp },
    ...options,
  });
  loadPackage("ajv-formats").default(ajv);
  addInternationalFormats(ajv);
  ajv.addFormat("byte", isBase64);
  ajv.removeKeyword("id").removeKeyword("multipleOf");
  return ajv.addKeyword({
    keyword: "multipleOf",
    type: "number",
    schemaType: "number",
    errors: false,
    error: { message: ({ schema }) => `must be multiple of ${schema}` },
    validate: (step: number, value: number) => isMultiple(value, step),
  });
}

/** The validator's own is content with any one line, even an empty one. */
function isBase64(text: string): boolean {
  const joined = text.replace(/[\r\n]/g, "");
  return joined.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(joined);
}

/** In decimal digits, since 19.99 / 0.01 is no whole number in binary ones. */
function isMultiple(value: number, step: number): boolean {
  if (!Number.isFinite(value) || !Number.isFinite(step) || step <= 0) return false;
  const decimal = (number: number): [digits: bigint, exponent: number] => {
    const [, whole = "0", fraction = "", exponent] = /(\d)\.?(\d*)e(.*)/.exec(number.toExponential()) ?? [];
    return [BigInt(whole + fraction), Number(exponent) - fraction.length];
  };
  const [[digits, exponent], [stepDigits, stepExponent]] = [decimal(value), decimal(step)];
  const scale = 10n ** BigInt(Math.abs(exponent - stepExponent));
  return (exponent > stepExponent ? (digits * scale) % stepDigits : digits % (stepDigits * scale)) === 0n;
}

/** Each is its ASCII format, once the other characters are written as that one would have them. */
function addInternationalFormats(ajv: Ajv): void {
  const pastAscii = /[^\0-\x9f]/gu;
  const host = (text: string): string => (/^[\0-\x7f]*$/.test(text) ? text : domainToASCII(text));
  const add = (name: string, format: string, toAscii: (text: string) => string): void => {
    const fits = ajv.formats[format];
    const test = (text: string): boolean =>
      fits instanceof RegExp ? fits.test(text) : typeof fits === "function" && fits(text);
    ajv.addFormat(name, (text: string) => test(toAscii(text)));
  };
  add("iri", "uri", (text) => text.replace(pastAscii, "%41"));
  add("iri-reference", "uri-reference", (text) => text.replace(pastAscii, "%41"));
  add("idn-hostname", "hostname", host);
  add("idn-email", "email", (text) => {
    const domainStart = text.lastIndexOf("@") + 1;
    return text.slice(0, domainStart).replace(pastAscii, "a") + host(text.slice(domainStart));
  });
}
