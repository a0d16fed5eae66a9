// JSON Schema ignores what it does not know, so a misspelt keyword would let everything pass.
import type { Ajv } from "ajv";
import { LangError } from "../../error.js";
import { type Json, type JsonObject, typeOf } from "../../value.js";
import { nearest } from "../../wording.js";

type IsUsed = (schema: object) => boolean;
export type Warn = (message: string, hint: string) => void;

/** Words of OpenAPI, of older drafts and of editors. */
const OTHER_WORDS = new Set(["id", "example", "xml", "discriminator", "externalDocs", "enumNames", "name", "in"]);

/**
 * Watches the unknown words of a schema. One is an error only if it is a slip of the hand from a keyword that is
 * absent, and has a value for it. Any other may be meant, and gets a warning. `isUsed` leaves out mere containers.
 */
export function spellingWatcher(ajv: Ajv, isUsed: IsUsed, warn: Warn): (schema: JsonObject) => void {
  const keywords = Object.keys(ajv.RULES.all).filter((name) => name !== "$comment");
  return (schema) => {
    watchKeywords(ajv, schema, keywords, isUsed, warn);
    checkFormat(ajv, schema, warn);
  };
}

function watchKeywords(ajv: Ajv, schema: JsonObject, keywords: string[], isUsed: IsUsed, warn: Warn): void {
  for (const word of Object.keys(schema)) {
    if (word in ajv.RULES.keywords || OTHER_WORDS.has(word) || !/^(?!x-)[a-z$][\w$-]*$/i.test(word)) continue;
    const near = nearest(word, keywords);
    if (near === undefined) continue;
    // The validator calls this only for the schemas that a body is checked against.
    const code = ({ parentSchema, schema: value }: { parentSchema: object; schema: Json }): void => {
      if (!isUsed(parentSchema)) return;
      const [message, hint] = [`The schema has the unknown keyword "${word}".`, `Did you mean "${near}"?`];
      if (isSlip(word, near) && takes(ajv, near, value) && !(near in parentSchema)) throw new LangError(message, hint);
      warn(message, hint);
    };
    ajv.addKeyword({ keyword: word, code });
  }
}

function checkFormat(ajv: Ajv, { format }: JsonObject, warn: Warn): void {
  if (typeof format !== "string" || format in ajv.formats) return;
  const near = nearest(format, Object.keys(ajv.formats));
  if (near && isSlip(format, near))
    warn(`The schema has the unknown format "${format}", which is not checked.`, `Did you mean "${near}"?`);
}

function takes(ajv: Ajv, keyword: string, value: Json): boolean {
  const definition = ajv.getKeyword(keyword);
  const kinds: readonly string[] = typeof definition === "object" ? definition.schemaType : [];
  return kinds.length === 0 || kinds.includes(typeOf(value));
}

/** Whether two words differ only in case and dashes, and in at most two letters that stand together. */
function isSlip(word: string, meant: string): boolean {
  const [one = "", other = ""] = [word, meant].map((text) => text.toLowerCase().replace(/[-_$]/g, ""));
  const shared = (left: string[], right: string[]): number => [...left, ""].findIndex((sign, at) => sign !== right[at]);
  const same = shared([...one], [...other]) + shared([...one].reverse(), [...other].reverse());
  const isSwap = [...one].sort().join() === [...other].sort().join();
  return Math.max(one.length, other.length) - same <= (isSwap || other.length > 7 ? 2 : 1);
}
