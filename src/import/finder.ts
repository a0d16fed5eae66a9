// Finds credentials by where they stand, and puts placeholders in their place.
import { isNumeric } from "../lang/number.js";
import { secretsInCredential } from "../secrets/exposed.js";
import { keyedValues, urlPasswords } from "../secrets/keyed.js";
import { valuesOf } from "../secrets/labelled.js";
import { isSecretHeader, isSecretName, SECRET_ENDING } from "../secrets/names.js";
import type { Pair, Value } from "./draft.js";
import { IN_ARGUMENT, IN_MULTIPART } from "./spots.js";
import {
  after,
  concat,
  isPlaceholder,
  isText,
  nameIn,
  piecesOf,
  sketchOf,
  startOf,
  type Text,
  typed,
  variable,
} from "./text.js";
import { isValueList, isValueObject, mapEntries } from "./value.js";
import { replaced, type Vault } from "./vault.js";

const LEADS_TO_SECRET = new RegExp(String.raw`(?:${SECRET_ENDING}\]?["']?\s*[=:>]\s*["']?|://[^/:@]*:(?=$))$`, "i");
const KEY = new RegExp(String.raw`[\w.-]*${SECRET_ENDING}|bearer|authorization`, "gi");
/** Beside a variable: what is neither punctuation, a cookie's name nor a word such as Bearer. */
const LITERAL_PART = /(?<![^\s;,=:"])(?!(?:Bearer|Basic|Token|Digest|ApiKey) )[^\s;,=:"]{4,}(?![^\s;,:"]|=[^=])=*/gi;

export class Finder {
  /** The variables that are used where a credential stands. */
  readonly carriers = new Set<string>();

  /** `values` are those of the source's variables, since one may hold the name of a header or a field. */
  constructor(
    private readonly vault: Vault,
    private readonly values: ReadonlyMap<string, Value>,
  ) {}

  /** A text that is a credential. */
  secret(text: Text, key: string): Text {
    if (typeof text === "string") return text.trim() === "" ? text : variable(this.vault.nameFor(text, key));
    return concat(
      text.pieces.map((piece, index) => {
        if (isPlaceholder(piece)) this.carriers.add(nameIn(piece));
        if (typeof piece !== "string") return this.text(concat([piece]));
        const isName = (end: number): boolean =>
          end === piece.length && piece.endsWith("=") && index < text.pieces.length - 1;
        const spans = Array.from(piece.matchAll(LITERAL_PART), ({ 0: found, index: start }) => ({
          start,
          end: start + found.length,
        }));
        return replaced(
          piece,
          spans.filter(({ end }) => !isName(end)),
          (found) => this.secret(found, key),
        );
      }),
    );
  }

  /** Any text, which may hold a URL, a form, JSON or XML with credentials in it. */
  text(text: Text): Text {
    const pieces = piecesOf(text);
    return concat(
      pieces.map((piece, index) => {
        if (typeof piece === "string") return this.literal(piece);
        if (!isPlaceholder(piece))
          return piece.secret === ""
            ? variable(this.vault.nameFor("", piece.key))
            : this.secret(piece.secret, piece.key);
        const [before, next] = [pieces[index - 1], pieces[index + 1]];
        const lead = typeof before === "string" ? LEADS_TO_SECRET.exec(before.slice(-200))?.[0] : undefined;
        const isPort = lead?.startsWith("://") && !(typeof next === "string" && next.startsWith("@"));
        if (lead && !isPort) this.carriers.add(nameIn(piece));
        return piece;
      }),
    );
  }

  /** `key` is the secret key that the value stands under, at any depth. */
  value(value: Value, key?: string): Value {
    if (isValueList(value)) return value.map((item) => this.value(item, key));
    if (isValueObject(value))
      return mapEntries(value, (item, name) =>
        isText(item) && /authorization$/i.test(name) && /^(?:Bearer|Basic|Token) /.test(startOf(item))
          ? this.header([name, item])[1]
          : this.value(item, isSecretName(name) ? name : key),
      );
    if (isText(value)) return key === undefined ? this.text(value) : this.secret(value, key);
    return key !== undefined && isNumeric(value) ? typed(`${this.vault.nameFor(String(value), key)}|number`) : value;
  }

  field([name, value]: Pair): Pair {
    const key = this.keyOf(name);
    return [this.text(name), isSecretName(key) ? this.secret(value, key) : this.text(value)];
  }

  header([name, value]: Pair): Pair {
    const key = this.keyOf(name);
    const scheme = /^Bearer +/i.exec(startOf(value))?.[0];
    if (scheme && /authorization$/i.test(key))
      return [
        name,
        concat([scheme, this.secret(after(value, scheme.length), /^authorization$/i.test(key) ? "token" : key)]),
      ];
    if (!isSecretHeader(key)) return [this.text(name), this.text(value)];
    if (typeof value === "string")
      for (const part of secretsInCredential(key.toLowerCase(), value)) this.vault.hide(part);
    return [name, this.secret(value, key)];
  }

  private keyOf(name: Text): string {
    const filled = piecesOf(name).map((piece) => {
      const value = isPlaceholder(piece) ? this.values.get(piece.name) : undefined;
      return typeof value === "string" && value !== "" ? value : piece;
    });
    return sketchOf(concat(filled));
  }

  private literal(text: string): Text {
    const passwords = urlPasswords(text);
    const labelled = [IN_MULTIPART, IN_ARGUMENT].flatMap((pattern) => valuesOf(pattern, text, 0));
    return replaced(text, [...keyedValues(text), ...passwords, ...labelled], (found, start) => {
      const before = text
        .slice(Math.max(0, start - 200), start)
        .replace(/%3D/gi, "=")
        .replace(/%[\dA-F]{2}/gi, "/");
      const isPassword = passwords.some((span) => span.start === start);
      const written = isPassword ? "password" : (before.match(KEY)?.at(-1) ?? "secret");
      const key = /^bearer$/i.test(written) ? "token" : written;
      if (isPassword || /\S=$/.test(before)) return variable(`${this.vault.nameFor(unescaped(found), key)}|url`);
      const filter = /:\s*"$/.test(before) ? "|json" : before.endsWith(">") ? "|xml" : "";
      return variable(this.vault.nameFor(found, key) + filter);
    });
  }
}

export function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
