// The JSON Schema of action files, made from the tables that validation reads.
import { type Key, type KeyTable, NOTE_KEYS, requiredIn, type Shape } from "../keys.js";
import { ACTION_TABLE, COMMON_KEYS } from "./actions.js";
import { COMPUTED_KEYS } from "./computed.js";
import { FILE_KEYS } from "./file.js";

type Schema = Readonly<Record<string, unknown>>;

const NOTE = { description: "A note. It changes nothing." };
const ref = (name: string): Schema => ({ $ref: `#/definitions/${name}` });
const having = (...keys: string[]): Schema => ({ anyOf: keys.map((key) => ({ required: [key] })) });

/** Offers the words for completion, and takes them in any case, as restest does. */
function wordsOf(words: readonly string[], orElse: readonly Schema[] = []): Schema {
  const anyCase = (word: string): string =>
    [...word]
      .map((sign) =>
        /[a-z]/i.test(sign) ? `[${sign.toLowerCase()}${sign.toUpperCase()}]` : sign.replace(/[()]/, "\\$&"),
      )
      .join("");
  return { anyOf: [{ enum: words }, { type: "string", pattern: `^(?:${words.map(anyCase).join("|")})$` }, ...orElse] };
}

function shapeSchema({ kinds, keys, items, words, takesOtherWords, computed }: Shape): Schema {
  const placeholder = { type: "string", pattern: String.raw`%\(|\$\{` };
  return {
    ...(kinds && { type: kinds.length === 1 ? kinds[0] : kinds }),
    ...(keys && tableSchema(keys)),
    ...(items && { items: items === "action" ? ref("action") : shapeSchema(items) }),
    ...(words && wordsOf(words, [takesOtherWords ? {} : placeholder])),
    ...(computed === "itself" && { allOf: [ref("computed")] }),
    ...(computed === "entries" && { additionalProperties: ref("computed") }),
  };
}

function propertiesOf(table: KeyTable): Record<string, Schema> {
  return Object.fromEntries(
    Object.entries<Key>(table).map(([name, key]) => [name, { description: key.about, ...shapeSchema(key) }]),
  );
}

function tableSchema(table: KeyTable): Schema {
  const required = requiredIn(table);
  return {
    properties: { ...Object.fromEntries(NOTE_KEYS.map((key) => [key, NOTE])), ...propertiesOf(table) },
    patternProperties: { "^(?:_|x-)": NOTE },
    additionalProperties: false,
    ...(required.length > 0 && { required }),
  };
}

function actionSchema(): Schema {
  const actions = Object.entries(ACTION_TABLE);
  const stated = actions.map(([kind, { names }]) =>
    conditional({ required: ["action"], properties: { action: wordsOf(names) } }, ref(kind)),
  );
  const implied = conditional(
    having("url", "method"),
    ref("request"),
    conditional(
      having("actions"),
      ref("section"),
      conditional(having("fields", "tests", "dumps"), ref("checks"), ref("heading")),
    ),
  );
  return {
    type: "object",
    properties: {
      action: { description: COMMON_KEYS.action.about, ...wordsOf(actions.flatMap(([, { names }]) => names)) },
    },
    allOf: [...stated, conditional({ not: having("action") }, implied)],
  };
}

function conditional(condition: Schema, consequence: Schema, otherwise?: Schema): Schema {
  // biome-ignore lint/suspicious/noThenProperty: it is a keyword of JSON Schema.
  return { if: condition, then: consequence, ...(otherwise && { else: otherwise }) };
}

export function actionFileSchema(): Schema {
  const actions = Object.entries(ACTION_TABLE).map(([kind, { about, keys }]) => [
    kind,
    { description: about, ...(kind !== "rem" && tableSchema(keys)) },
  ]);
  const isOneAction = {
    anyOf: [having("action"), { ...having("url", "method", "fields", "tests"), not: having("actions") }],
  };
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "A restest action file",
    type: ["object", "array"],
    ...conditional(
      { type: "array" },
      { items: ref("action") },
      conditional(isOneAction, ref("action"), tableSchema(FILE_KEYS)),
    ),
    definitions: {
      action: actionSchema(),
      ...Object.fromEntries(actions),
      heading: { ...tableSchema(COMMON_KEYS), minProperties: 1 },
      computed: { properties: propertiesOf(COMPUTED_KEYS) },
    },
  };
}
