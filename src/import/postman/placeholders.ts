// Postman's `{{name}}`, and its dynamic variables.
import { splitText } from "../../formats/text.js";
import type { Todo, Value, Variable } from "../draft.js";
import { ISO_FORMAT, now } from "../script/drawn.js";
import { concat, credential, type Text, variableName } from "../text.js";

const REFERENCE = /\{\{([^{}]+)\}\}/g;
const BUILT_IN = new Map(Object.entries({ $guid: "UUID", $randomUUID: "UUID" }));

const drawn = (rule: Value): Value => ({ $generate: rule });
const like = (pattern: string): Value => drawn({ type: "string", pattern: `^${pattern}$` });
const among = (words: string): Value => drawn({ type: "string", one_of: words.split(" ") });
const SENTENCES = like(String.raw`[A-Z][a-z]{4}( [a-z]{3,8}){6}\.`);

const COMPUTED: ReadonlyMap<string, Value> = new Map(
  Object.entries({
    $randomInt: drawn({ type: "int", min: 0, max: 1000 }),
    $randomBoolean: drawn({ type: "bool" }),
    $randomEmail: drawn({ type: "email" }),
    $randomExampleEmail: like(String.raw`[a-z]{10}@example\.com`),
    $randomFullName: drawn({ type: "name" }),
    $randomFirstName: like("[A-Z][aeiou][lmnrst][aeiou][lmnrst]a"),
    $randomLastName: like("[A-Z][aeiou][lmnrst][aeiou][lmnrst]son"),
    $randomUserName: like(String.raw`[a-z]{8}\d{2}`),
    $randomPassword: like("[A-Za-z0-9]{15}"),
    $randomAlphaNumeric: like("[a-z0-9]"),
    $randomWord: like("[a-z]{4,9}"),
    $randomLoremWord: like("[a-z]{4,9}"),
    $randomWords: like("[a-z]{4,9} [a-z]{4,9}"),
    $randomLoremSentence: SENTENCES,
    $randomLoremSentences: SENTENCES,
    $randomLoremParagraph: SENTENCES,
    $randomStreetName: like("[A-Z][a-z]{5} Street"),
    $randomPhoneNumber: like(String.raw`[2-9]\d{2}-\d{3}-\d{4}`),
    $randomPrice: like(String.raw`[1-9]\d{0,2}\.\d{2}`),
    $randomHexColor: like("#[0-9a-f]{6}"),
    $randomColor: among("red green blue yellow orange purple black white"),
    $randomCity: among("Lisbon Nairobi Osaka Quito Tartu Perth"),
  }),
);
const NOW = new Map(Object.entries({ $timestamp: "%s", $isoTimestamp: ISO_FORMAT }));

/** Reads the texts of one request, or of the collection's variables. */
export class Placeholders {
  /** To be worked out before the texts are used. Each use of a random value has its own. */
  readonly computed: Variable[] = [];
  readonly todos: Todo[] = [];
  private readonly credentials = new Map<string, Text>();
  private readonly counts = new Map<string, number>();

  /** `taken` are the collection's own names. */
  constructor(
    private readonly taken: ReadonlySet<string>,
    private readonly prefix = "",
  ) {}

  text(written: string): Text {
    if (/\{\{[^{}]*\{\{[^{}]+\}\}[^{}]*\}\}/.test(written))
      this.todos.push({ kind: "todo", text: written, reason: "A variable's name is made of another variable" });
    const pieces = splitText(written, REFERENCE, (name) => ({ name, conversion: "s" }));
    return concat(
      pieces.map((piece) =>
        typeof piece === "string"
          ? piece
          : (this.credentials.get(piece.name) ?? { ...piece, name: this.nameFor(piece.name) }),
      ),
    );
  }

  /** A reference that `text` reads as this credential. */
  marked(secret: string, key: string): string {
    const name = `:${variableName(key)}`;
    this.credentials.set(name, credential(this.text(secret), key));
    return `{{${name}}}`;
  }

  private nameFor(written: string): string {
    if (!written.startsWith("$") || this.taken.has(written)) return variableName(written);
    const builtIn = BUILT_IN.get(written);
    if (builtIn) return builtIn;
    const base =
      this.prefix +
      variableName(written.slice(1))
        .replace(/([a-z])([A-Z])/g, "$1_$2")
        .toLowerCase();
    const format = NOW.get(written);
    const value = format ? now(format) : COMPUTED.get(written);
    if (value === undefined) {
      this.todos.push({
        kind: "todo",
        text: `{{${written}}}`,
        reason: `Set ${base} in place of this dynamic variable`,
      });
      return base;
    }
    let [name, count] = [base, this.counts.get(base) ?? 0];
    do name = ++count === 1 ? base : `${base}_${count}`;
    while (this.taken.has(name));
    this.counts.set(base, count);
    this.computed.push({ name, value, isComputed: true });
    return name;
  }
}
